#include <iostream>

#include <absl/cleanup/cleanup.h>
#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "audio-node/device/device_selection.h"
#include "audio-node/device/driver_process.h"
#include "audio-node/device/port_audio.h"
#include "clients/cli/node_service.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"

namespace temblor::cli {
namespace {

struct ListedDevice {
  node::DeviceInfo info;
  absl::StatusOr<node::Capabilities> takes;
  bool is_default = false;
};

absl::StatusOr<std::vector<ListedDevice>> ListDevices() {
  // ALSA and JACK print a page of complaints about every device that is not there.
  const int standard_error = dup(STDERR_FILENO);
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  dup2(nowhere, STDERR_FILENO);
  close(nowhere);
  const absl::Cleanup unmute = [standard_error] {
    dup2(standard_error, STDERR_FILENO);
    close(standard_error);
  };

  ASSIGN_OR_RETURN(const auto library, node::PortAudio::Start("temblor-devices"));
  const std::vector<node::DeviceInfo> devices = library->Devices();
  const auto probe = [&](const node::DeviceInfo& device) {
    return library->Probe(device, std::nullopt);
  };
  const std::optional<node::DeviceInfo> usual =
      node::DefaultDevice(devices, [&](const auto& device) { return probe(device).status(); });
  std::vector<ListedDevice> listed;
  for (const node::DeviceInfo& device : devices) {
    ListedDevice entry{device, probe(device), usual && usual->id == device.id};
    if (entry.takes.ok() || entry.is_default || device.kind != node::DeviceInfo::Kind::kPlugin) {
      listed.push_back(std::move(entry));
    }
  }
  return listed;
}

void PrintDevicesAsJson(const std::vector<ListedDevice>& devices) {
  nlohmann::json list = nlohmann::json::array();
  for (const auto& [info, takes, is_default] : devices) {
    list.push_back({{"name", info.name},
                    {"id", info.id},
                    {"system", info.system},
                    {"outputs", takes.ok() ? takes->widths.back() : 0},
                    {"rate", takes.ok() ? takes->rate : 0},
                    {"default", is_default},
                    {"problem", std::string(takes.status().message())}});
  }
  std::cout << list.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) << "\n";
}

void PrintDevices(const std::vector<ListedDevice>& devices) {
  if (devices.empty()) {
    std::cout << "No sound device was found. Plug one in or start JACK, and check that this user "
                 "is in the group `audio`.\n";
    return;
  }
  std::vector<std::vector<std::string>> rows = {{"NAME", "ID", "SYSTEM", "OUTPUTS", "RATE", ""}};
  std::string problems;
  for (const auto& [info, takes, is_default] : devices) {
    std::string outputs = node::IsBusy(takes.status()) ? "busy" : "-";
    if (takes.ok()) outputs = takes->hides_outputs ? "unknown" : absl::StrCat(takes->widths.back());
    if (!takes.ok()) absl::StrAppend(&problems, takes.status().message(), ".\n");
    rows.push_back({info.name, info.id, info.system, outputs,
                    takes.ok() ? absl::StrCat(takes->rate) : "-", is_default ? "default" : ""});
  }
  PrintTable(rows);
  if (!problems.empty()) std::cout << "\n" << problems;
}

struct DevicesCommand {
  bool json = false;
  bool drive = false;

  absl::Status Run() const {
    if (drive) return node::RunDriverProcess();
    RETURN_IF_ERROR(BecomeNodeUser());
    ASSIGN_OR_RETURN(const std::vector<ListedDevice> devices, ListDevices());
    (json ? PrintDevicesAsJson : PrintDevices)(devices);
    return absl::OkStatus();
  }
};

void DefineDevices(Command& command) {
  auto& options = command.Keep<DevicesCommand>();
  AddJsonOption(command, options.json);
  command.Flag(node::kDriverOption, options.drive, "For a node's own use")
      .Internal()
      .Example("temblor devices", "Show the names and ids that `temblor node --device` takes")
      .Run([&options] { return options.Run(); });
}

const Registration kDevicesCommand(Registration::Group::kSetUp, "devices",
                                   "List this computer's sound devices", DefineDevices);

}  // namespace
}  // namespace temblor::cli

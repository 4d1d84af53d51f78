#include <iostream>

#include <nlohmann/json.hpp>

#include "audio-node/device/driver_process.h"
#include "audio-node/device/port_audio.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"

namespace temblor::cli {
namespace {

void PrintDevicesAsJson(const std::vector<node::DeviceInfo>& devices) {
  nlohmann::json list = nlohmann::json::array();
  for (const node::DeviceInfo& device : devices) {
    list.push_back({{"name", device.name},
                    {"system", device.system},
                    {"outputs", device.outputs},
                    {"rate", device.rate},
                    {"default", device.is_default}});
  }
  std::cout << list.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) << "\n";
}

void PrintDevices(const std::vector<node::DeviceInfo>& devices) {
  if (devices.empty()) {
    std::cout << "No sound device was found. Plug one in or start JACK, and check that this user "
                 "is in the group `audio`.\nA device that another program holds is not listed.\n";
    return;
  }
  std::vector<std::vector<std::string>> rows = {{"NAME", "SYSTEM", "OUTPUTS", "RATE", ""}};
  for (const node::DeviceInfo& device : devices) {
    rows.push_back({device.name, device.system, absl::StrCat(device.outputs),
                    absl::StrCat(device.rate), device.is_default ? "default" : ""});
  }
  PrintTable(rows);
}

struct DevicesCommand {
  bool json = false;
  bool drive = false;

  absl::Status Run() const {
    if (drive) return node::RunDriverProcess();
    ASSIGN_OR_RETURN(const auto library, node::PortAudio::Start("temblor-devices"));
    (json ? PrintDevicesAsJson : PrintDevices)(library->Devices());
    return absl::OkStatus();
  }
};

void DefineDevices(Command& command) {
  auto& options = command.Keep<DevicesCommand>();
  AddJsonOption(command, options.json);
  command.Flag(node::kDriverOption, options.drive, "For a node's own use")
      .Example("temblor devices", "Show the names that `temblor node --device` takes")
      .Run([&options] { return options.Run(); });
}

const Registration kDevicesCommand(Registration::Group::kSetUp, "devices",
                                   "List this computer's sound devices", DefineDevices);

}  // namespace
}  // namespace temblor::cli

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include <absl/strings/str_format.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "base/clock.h"
#include "clients/cli/data_folder.h"
#include "clients/cli/device_options.h"
#include "clients/cli/doctor/computer.h"
#include "clients/cli/doctor/device.h"
#include "clients/cli/node_service.h"
#include "clients/cli/options.h"
#include "engine/timeline/engine.h"
#include "proto/connection.h"
#include "proto/invitation.h"
#include "temblor/v1/access.grpc.pb.h"

namespace temblor::cli {
namespace {

using CheckResults = std::vector<std::pair<std::string, Finding>>;

constexpr std::chrono::seconds kDoctorTimeout{5};
constexpr const char* kOutcomeNames[] = {"ok", "skipped", "warning", "failed"};

absl::StatusOr<v1::Caller> AskWhoIsCalling(const Endpoint& server) {
  ASSIGN_OR_RETURN(const auto channel, Connect(server));
  grpc::ClientContext context;
  SetTimeout(context, kDoctorTimeout);
  v1::Caller caller;
  RETURN_IF_ERROR(FromGrpc(v1::Access::NewStub(channel)->GetCaller(&context, {}, &caller), server));
  return caller;
}

Finding CheckServer(const Endpoint& server, const absl::StatusOr<v1::Caller>& caller) {
  if (absl::IsUnauthenticated(caller.status())) return {.found = server.address + " answers"};
  if (!caller.ok()) {
    return {Finding::Outcome::kFailed, std::string(caller.status().message()),
            "On the server's computer, see `systemctl status temblor-server`. Check the address, "
            "the cable and any firewall."};
  }
  const std::string found =
      absl::StrCat(server.address, " runs Temblor ", caller->server_version());
  if (CanPlayRevision(std::max(caller->engine_revision(), caller->newest_revision())))
    return {.found = found};
  return {Finding::Outcome::kFailed,
          found + ", whose engine is newer than this one's, so a node here cannot play every scene",
          "Update Temblor on this computer."};
}

Finding CheckCredentials(const absl::StatusOr<v1::Caller>& caller) {
  if (absl::IsUnauthenticated(caller.status())) {
    return {Finding::Outcome::kFailed, std::string(caller.status().message()),
            "On the server's computer, run `sudo temblor invite ROLE`, and bring that line here."};
  }
  if (!caller.ok()) return {Finding::Outcome::kSkipped, "they cannot be tried without the server"};
  if (caller->name().empty()) return {.found = "this server needs none"};
  return {.found = absl::StrCat("accepted over TLS: ", caller->name(), ", with the role ",
                                caller->role())};
}

// Under sudo, that of the services on this computer is the one to try, unless another is named.
absl::Status PreferInstalledInvitation() {
  for (const char* path : {kNodeInvitation, "/etc/temblor/gateway.invitation"}) {
    if (access(path, R_OK) == 0) setenv(kInvitationVariable, path, /*replace=*/0);
  }
  return absl::OkStatus();
}

void PrintCheckResultsAsJson(const CheckResults& findings) {
  nlohmann::json list = nlohmann::json::array();
  for (const auto& [check, finding] : findings) {
    list.push_back({{"check", check},
                    {"verdict", kOutcomeNames[static_cast<int>(finding.outcome)]},
                    {"found", finding.found},
                    {"fix", finding.fix}});
  }
  std::cout << list.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) << "\n";
}

void PrintCheckResults(const CheckResults& findings) {
  const auto print = [](string_view outcome, string_view check, string_view text) {
    std::cout << absl::StrFormat("%-8s %-12s %s\n", outcome, check, text);
  };
  for (const auto& [check, finding] : findings) {
    print(kOutcomeNames[static_cast<int>(finding.outcome)], check, finding.found);
    if (!finding.fix.empty()) print("", "", finding.fix);
  }
}

struct DoctorCommand {
  Endpoint server;
  node::DeviceOptions device;
  std::string database;
  bool json = false;

  absl::Status Run() const {
    const absl::StatusOr<v1::Caller> caller = AskWhoIsCalling(server);
    std::optional<absl::Duration> ahead;
    if (caller.ok())
      ahead = SystemClock().WallTime() - absl::FromUnixMillis(caller->server_unix_ms());
    CheckResults findings = {{"priority", CheckPriority()},
                             {"server", CheckServer(server, caller)},
                             {"credentials", CheckCredentials(caller)},
                             {"clock", CheckClock(ahead)},
                             {"disk", CheckDisk(database)}};
    // Made last, because it may give up being root.
    findings.emplace(findings.begin(), "device",
                     CheckDevice(device, /*needed=*/caller.ok() && caller->role() == "node"));
    (json ? PrintCheckResultsAsJson : PrintCheckResults)(findings);
    std::cout.flush();
    const auto failed = std::count_if(findings.begin(), findings.end(), [](const auto& entry) {
      return entry.second.outcome == Finding::Outcome::kFailed;
    });
    if (failed == 0) return absl::OkStatus();
    return absl::FailedPreconditionError(
        absl::StrCat(failed, " of ", findings.size(), " checks failed"));
  }
};

void DefineDoctor(Command& command) {
  auto& options = command.Keep<DoctorCommand>();
  command.Prepare(PreferInstalledInvitation);
  AddServerOptions(command, options.server);
  AddDeviceOptions(command, options.device);
  AddDatabaseOption(command, options.database);
  options.database = DefaultAccessFolder().parent_path() / "temblor.db";
  AddJsonOption(command, options.json);
  command.Example("sudo temblor doctor", "Check a computer that runs the packaged services")
      .Example("temblor doctor --invitation-file hall.invitation --device Scarlett --outputs 1-9",
               "Check what a node would use")
      .Run([&options] { return options.Run(); });
}

const Registration kDoctorCommand(
    Registration::Group::kSetUp, "doctor",
    "Check this computer and its way to the server, and say what to fix", DefineDoctor);

}  // namespace
}  // namespace temblor::cli

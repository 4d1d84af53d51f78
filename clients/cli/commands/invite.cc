#include <iostream>

#include <nlohmann/json.hpp>
#include <unistd.h>

#include "base/clock.h"
#include "clients/cli/access_options.h"
#include "clients/cli/options.h"
#include "engine/core/names.h"
#include "proto/invitation.h"
#include "server/access/server_identity.h"
#include "server/access/tokens.h"

namespace temblor::cli {
namespace {

struct InviteCommand {
  std::string role;
  std::optional<std::string> name;
  std::optional<std::string> address;
  std::string access;
  bool token_only = false;
  bool json = false;

  absl::StatusOr<HostPort> GivenAddress(int usual_port) const {
    absl::StatusOr<HostPort> given = ParseHostPort(*address);
    if (!given.ok()) {
      const absl::StatusOr<HostPort> with_port =
          ParseHostPort(absl::StrCat(*address, ":", usual_port));
      if (!with_port.ok()) return Within("--address", given.status());
      given = with_port;
    }
    if (given->IsWildcard() || given->port == 0) {
      return Invalid("--address: give one that others can connect to, not ", given->ToString());
    }
    return given;
  }

  // Where the holder will find the server.
  absl::StatusOr<HostPort> ChooseAddress(const server::AccessFolder& folder) const {
    ASSIGN_OR_RETURN(const std::optional<HostPort> noted, server::NotedAddress(folder));
    if (address) {
      ASSIGN_OR_RETURN(const HostPort usual, ParseHostPort(Endpoint().address));
      return GivenAddress(noted.value_or(usual).port);
    }
    if (!noted) {
      return absl::FailedPreconditionError(
          absl::StrCat("no server has used the tokens in ", access,
                       " yet. Start one with --listen 0.0.0.0:7440, or say where it will be "
                       "with --address HOST:PORT. For the packaged service, run this with sudo"));
    }
    if (!noted->IsWildcard()) return *noted;
    const std::vector<std::string> hosts = server::NetworkAddresses();
    return HostPort{hosts.empty() ? "127.0.0.1" : hosts.front(), noted->port};
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const int index, FindName("role", role, server::RoleNames()));
    const auto chosen = static_cast<server::Role>(index);
    if (token_only && json)
      return Invalid("--token does not go with --json, which includes the token");
    ASSIGN_OR_RETURN(const auto folder, server::AccessFolder::Lock(access));
    Endpoint invited;
    if (!token_only) {
      ASSIGN_OR_RETURN(const HostPort where, ChooseAddress(*folder));
      invited.address = where.ToString();
      ASSIGN_OR_RETURN(const KeyPair own, server::OwnCertificate(*folder));
      ASSIGN_OR_RETURN(invited.fingerprint, CertificateFingerprint(own.certificate));
    }
    ASSIGN_OR_RETURN(invited.token,
                     server::IssueToken(*folder, chosen, name, SystemClock().WallTime()));
    Print(invited, chosen);
    return absl::OkStatus();
  }

  void Print(const Endpoint& invited, server::Role chosen) const {
    const std::string holder(NameInToken(invited.token));
    if (json) {
      const nlohmann::json report = {{"name", holder},
                                     {"role", RoleName(chosen)},
                                     {"address", invited.address},
                                     {"fingerprint", invited.fingerprint},
                                     {"token", invited.token},
                                     {"invitation", FormatInvitation(invited)}};
      std::cout << report.dump(2) << "\n";
      return;
    }
    std::cout << (token_only ? invited.token : FormatInvitation(invited)) << "\n" << std::flush;
    if (isatty(STDERR_FILENO) == 0) return;
    std::cerr << "\nThis lets " << holder << " in as " << RoleName(chosen)
              << ". Keep it secret; it cannot be shown again.\n"
              << "To withdraw it: temblor tokens revoke " << holder << "\n";
  }
};

void DefineInvite(Command& command) {
  auto& options = command.Keep<InviteCommand>();
  command
      .Text("ROLE", "", options.role,
            "node, gateway, viewer (watches and listens) or operator (does everything)")
      .Required()
      .Text("--name", "NAME", options.name,
            "Who it is for, as the log will say (default: the role and a number)")
      .Text("--address", "HOST[:PORT]", options.address,
            "Where they will find the server (default: where it last listened)")
      .Flag("--token", options.token_only, "Print only the token, for Prometheus or curl");
  AddAccessFolderOption(command, options.access);
  AddJsonOption(command, options.json);
  command
      .Example("temblor invite node --name hall",
               "On the server: print a line for `temblor node --invitation`")
      .Example("temblor invite viewer --name curator",
               "Print a line to paste into the dashboard's sign-in")
      .Run([&options] { return options.Run(); });
}

const Registration kInviteCommand(Registration::Group::kSetUp, "invite",
                                  "Let a node, a gateway or a person join this computer's server",
                                  DefineInvite);

}  // namespace
}  // namespace temblor::cli

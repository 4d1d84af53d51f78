#include "server/access/tokens.h"

#include <iostream>

#include <nlohmann/json.hpp>

#include "base/clock.h"
#include "clients/cli/access_options.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"

namespace temblor::cli {
namespace {

void PrintTokensAsJson(const std::vector<server::TokenRecord>& records) {
  const auto written = [](absl::Time time) {
    return absl::FormatTime(absl::RFC3339_sec, time, absl::UTCTimeZone());
  };
  nlohmann::json list = nlohmann::json::array();
  for (const server::TokenRecord& record : records) {
    list.push_back({{"name", record.name},
                    {"role", RoleName(record.role)},
                    {"created", written(record.created)},
                    {"revoked", record.revoked ? nlohmann::json(written(*record.revoked))
                                               : nlohmann::json()}});
  }
  std::cout << list.dump(2) << "\n";
}

void PrintTokens(const std::vector<server::TokenRecord>& records) {
  const auto shown = [](absl::Time time) {
    return absl::FormatTime("%Y-%m-%d %H:%M", time, absl::LocalTimeZone());
  };
  std::vector<std::vector<std::string>> rows = {{"NAME", "ROLE", "CREATED", "REVOKED"}};
  for (const server::TokenRecord& record : records) {
    rows.push_back({record.name, RoleName(record.role), shown(record.created),
                    record.revoked ? shown(*record.revoked) : ""});
  }
  PrintTable(rows);
}

struct TokensCommand {
  std::string access;
  std::vector<std::string> names;
  bool json = false;

  absl::Status List() const {
    ASSIGN_OR_RETURN(const auto folder, server::AccessFolder::Lock(access));
    ASSIGN_OR_RETURN(const std::vector<server::TokenRecord> records, server::ListTokens(*folder));
    if (records.empty() && !json) {
      std::cout << "There are no tokens in " << access << ". `temblor invite` makes one.\n";
    } else {
      (json ? PrintTokensAsJson : PrintTokens)(records);
    }
    return absl::OkStatus();
  }

  absl::Status Revoke() const {
    ASSIGN_OR_RETURN(const auto folder, server::AccessFolder::Lock(access));
    RETURN_IF_ERROR(server::RevokeTokens(*folder, names, SystemClock().WallTime()));
    for (const std::string& name : names) std::cout << "Revoked " << name << ".\n";
    return absl::OkStatus();
  }
};

void DefineTokenList(Command& command) {
  auto& options = command.Keep<TokensCommand>();
  AddAccessFolderOption(command, options.access);
  AddJsonOption(command, options.json);
  command.Example("temblor tokens list", "On the server: show who has been invited")
      .Run([&options] { return options.List(); });
}

void DefineTokenRevoke(Command& command) {
  auto& options = command.Keep<TokensCommand>();
  command.Text("NAME", "", options.names, "From `temblor tokens list`; there may be several")
      .Required();
  AddAccessFolderOption(command, options.access);
  command.Example("temblor tokens revoke hall", "On the server: shut out a lost computer, at once")
      .Run([&options] { return options.Revoke(); });
}

void DefineTokens(Command& command) {
  Command list = command.Subcommand("list", "Show every token's name and role");
  DefineTokenList(list);
  Command revoke = command.Subcommand("revoke", "Withdraw tokens, and end the calls that use them");
  DefineTokenRevoke(revoke);
  command.Example("temblor tokens list", "On the server: show who has been invited").Run([] {
    return Invalid("say `temblor tokens list` or `temblor tokens revoke NAME`");
  });
}

const Registration kTokensCommand(Registration::Group::kSetUp, "tokens",
                                  "List and revoke the tokens of invitations", DefineTokens);

}  // namespace
}  // namespace temblor::cli

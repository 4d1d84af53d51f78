#include "server/access/tokens.h"

#include <algorithm>

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "proto/certificate.h"
#include "proto/invitation.h"

namespace temblor::server {
namespace {

constexpr char kTokenFileHeading[] =
    "# Change this file with `temblor invite` and `temblor tokens revoke`.\n"
    "# name role sha256 created revoked\n";
constexpr char kNotRevoked[] = "-";
constexpr char kTokenTimeFormat[] = "%Y-%m-%dT%H:%M:%SZ";
constexpr size_t kHashDigits = 64;

std::optional<absl::Time> ParseTokenTime(string_view text) {
  absl::Time time;
  return absl::ParseTime(kTokenTimeFormat, text, &time, nullptr) ? std::optional(time)
                                                                 : std::nullopt;
}

std::string FormatTokenTime(absl::Time time) {
  return absl::FormatTime(kTokenTimeFormat, time, absl::UTCTimeZone());
}

std::optional<TokenRecord> ParseTokenLine(const std::vector<string_view>& fields) {
  if (fields.size() != 5 || !IsTokenName(fields[0]) || fields[2].size() != kHashDigits)
    return std::nullopt;
  const absl::StatusOr<int> role = FindName("role", fields[1], RoleNames());
  const std::optional<absl::Time> created = ParseTokenTime(fields[3]);
  const std::optional<absl::Time> revoked = ParseTokenTime(fields[4]);
  if (!role.ok() || !created || (!revoked && fields[4] != kNotRevoked)) return std::nullopt;
  return TokenRecord{std::string(fields[0]), static_cast<Role>(*role), std::string(fields[2]),
                     *created, revoked};
}

absl::Status SaveTokens(const AccessFolder& folder, const std::vector<TokenRecord>& records) {
  std::string text = kTokenFileHeading;
  for (const TokenRecord& record : records) {
    absl::StrAppend(&text, record.name, " ", RoleName(record.role), " ", record.hash, " ",
                    FormatTokenTime(record.created), " ",
                    record.revoked ? FormatTokenTime(*record.revoked) : kNotRevoked, "\n");
  }
  return folder.Write(kTokenFile, text);
}

}  // namespace

TokenList ParseTokens(string_view text) {
  TokenList list;
  int number = 0;
  for (const string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    const std::vector<string_view> fields =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    if (fields.empty() || absl::StartsWith(fields[0], "#")) continue;
    if (std::optional<TokenRecord> record = ParseTokenLine(fields)) {
      list.records.push_back(*std::move(record));
    } else {
      list.damage.Update(absl::DataLossError(
          absl::StrCat("line ", number, " is damaged; remove it, and invite its holder again")));
    }
  }
  return list;
}

absl::StatusOr<std::vector<TokenRecord>> ListTokens(const AccessFolder& folder) {
  ASSIGN_OR_RETURN(const std::optional<std::string> text, folder.Read(kTokenFile));
  TokenList list = ParseTokens(text.value_or(""));
  RETURN_IF_ERROR(Within((folder.path() / kTokenFile).string(), list.damage));
  return std::move(list.records);
}

absl::StatusOr<std::string> IssueToken(const AccessFolder& folder, Role role,
                                       const std::optional<std::string>& name, absl::Time now) {
  ASSIGN_OR_RETURN(std::vector<TokenRecord> records, ListTokens(folder));
  std::string chosen = name.value_or("");
  // A number is not used again, so that it means one principal throughout the log.
  for (int number = 1; !name && (chosen.empty() || FindNamed("token", chosen, records).ok());
       ++number) {
    chosen = absl::StrCat(RoleName(role), "-", number);
  }
  if (!IsTokenName(chosen)) {
    return Invalid(Quoted(chosen), " cannot name a token: use 1 to ", kMaxTokenName,
                   " of a to z, digits, - and _");
  }
  const auto holds_name = [&](const TokenRecord& record) {
    return !record.revoked && SameName(record.name, chosen);
  };
  if (std::any_of(records.begin(), records.end(), holds_name)) {
    return Invalid("there is a token called ", Quoted(chosen),
                   "; choose another name, or first run `temblor tokens revoke ", chosen, "`");
  }
  ASSIGN_OR_RETURN(std::string token, MakeToken(chosen));
  records.push_back({chosen, role, Sha256(token), now});
  RETURN_IF_ERROR(SaveTokens(folder, records));
  return token;
}

absl::Status RevokeTokens(const AccessFolder& folder, const std::vector<std::string>& names,
                          absl::Time now) {
  ASSIGN_OR_RETURN(std::vector<TokenRecord> records, ListTokens(folder));
  if (records.empty()) return Invalid("there are no tokens in ", folder.path().string());
  for (const std::string& name : names) {
    // Someone may paste a whole token, which a message must not repeat.
    if (!IsTokenName(name))
      return Invalid("give a token's name, as `temblor tokens list` shows it");
    RETURN_IF_ERROR(FindNamed("token", name, records).status());
    for (TokenRecord& record : records) {
      if (SameName(record.name, name) && !record.revoked) record.revoked = now;
    }
  }
  return SaveTokens(folder, records);
}

absl::StatusOr<std::string> MakeToken(string_view name) {
  ASSIGN_OR_RETURN(const std::string secret, RandomDigits(kSecretDigits));
  return absl::StrCat(name, ".", secret);
}

}  // namespace temblor::server

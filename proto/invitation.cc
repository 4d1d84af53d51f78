#include "proto/invitation.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "base/files.h"
#include "base/text_decoding.h"

namespace temblor {
namespace {

constexpr string_view kInvitationScheme = "temblor://";
constexpr size_t kFingerprintDigits = 64;
constexpr size_t kMaxInvitationFileBytes = 1 << 16;

bool IsHexadecimal(string_view text, size_t digits) {
  return text.size() == digits && std::all_of(text.begin(), text.end(), absl::ascii_isxdigit);
}

std::string WithoutWrapping(string_view text) {
  std::string bare = absl::StrReplaceAll(
      text,
      {{"“", ""}, {"”", ""}, {"‘", ""}, {"’", ""}, {"\u00a0", ""}, {"\u200b", ""}, {"\ufeff", ""}});
  std::erase_if(bare,
                [](char c) { return absl::ascii_isspace(c) || absl::StrContains("\"'`<>", c); });
  return bare;
}

}  // namespace

std::string FormatInvitation(const Endpoint& server) {
  return absl::StrCat(kInvitationScheme, server.token, "@", server.address, "/",
                      server.fingerprint);
}

absl::StatusOr<Endpoint> ParseInvitation(string_view text) {
  const std::string bare = WithoutWrapping(text);
  if (bare.empty())
    return Invalid("the invitation is empty; `temblor invite` on the server makes one");
  if (!absl::StartsWithIgnoreCase(bare, kInvitationScheme)) {
    return Invalid("an invitation starts with ", kInvitationScheme,
                   "; `temblor invite` on the server makes one");
  }
  const string_view rest = string_view(bare).substr(kInvitationScheme.size());
  if (absl::StrContains(rest, kInvitationScheme))
    return Invalid("there is more than one invitation; keep one");
  const std::pair<string_view, string_view> login = absl::StrSplit(rest, absl::MaxSplits('@', 1));
  const std::pair<string_view, string_view> location =
      absl::StrSplit(login.second, absl::MaxSplits('/', 1));
  if (NameInToken(login.first).empty() || !IsHexadecimal(location.second, kFingerprintDigits)) {
    return Invalid(
        "the invitation is cut short or damaged; copy the whole line again. It ends with / and ",
        kFingerprintDigits, " letters and digits");
  }
  const absl::StatusOr<HostPort> address = ParseHostPort(location.first);
  if (!address.ok()) return Invalid("the invitation's address, between @ and /, must be HOST:PORT");
  return Endpoint{address->ToString(), absl::AsciiStrToLower(location.second),
                  std::string(login.first)};
}

absl::StatusOr<Endpoint> ReadInvitation(const std::filesystem::path& path) {
  // A path is shown in messages.
  if (absl::StrContains(absl::AsciiStrToLower(path.string()), kInvitationScheme)) {
    return Invalid("this takes the name of a file; give the invitation itself with --invitation");
  }
  ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path, kMaxInvitationFileBytes));
  const absl::StatusOr<std::string> text = DecodeText(bytes);
  RETURN_IF_ERROR(Within(path.string(), text.status()));
  std::string kept;
  for (const string_view line : absl::StrSplit(*text, '\n')) {
    absl::StrAppend(&kept, line.substr(0, line.find('#')));
  }
  absl::StatusOr<Endpoint> server = ParseInvitation(kept);
  RETURN_IF_ERROR(Within(path.string(), server.status()));
  return server;
}

bool IsTokenName(string_view name) {
  const auto allowed = [](char c) { return absl::ascii_isalnum(c) || c == '-' || c == '_'; };
  return !name.empty() && name.size() <= kMaxTokenName &&
         std::all_of(name.begin(), name.end(), allowed);
}

string_view NameInToken(string_view token) {
  const std::pair<string_view, string_view> parts = absl::StrSplit(token, absl::MaxSplits('.', 1));
  return IsTokenName(parts.first) && IsHexadecimal(parts.second, kSecretDigits) ? parts.first : "";
}

}  // namespace temblor

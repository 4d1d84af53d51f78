#include "clients/osc-bridge/query/requests.h"

#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <arpa/inet.h>

#include "base/host_name.h"
#include "clients/osc-bridge/query/attributes.h"
#include "engine/core/names.h"

namespace temblor::osc {
namespace {

constexpr std::array kAttributeNames = {"FULL_PATH", "CONTENTS", "TYPE",        "ACCESS",  "VALUE",
                                        "RANGE",     "UNIT",     "DESCRIPTION", "CLIPMODE"};

std::string FullComputerName() { return absl::AsciiStrToLower(HostName()); }

// A page can point a name of its own at this computer, and is then of the same origin as we are. It
// cannot do so with a numeric address, or with one of this computer's names.
bool IsOurs(string_view authority, const QueryHost& ours) {
  if (absl::StartsWith(authority, "[") || std::ranges::count(authority, ':') > 1) return true;
  const std::string name =
      absl::AsciiStrToLower(absl::StripSuffix(authority.substr(0, authority.find(':')), "."));
  in_addr numeric{};
  return inet_pton(AF_INET, name.c_str(), &numeric) == 1 || name == "localhost" ||
         name == FullComputerName() || name == ComputerName() ||
         name == ComputerName() + ".local" || absl::EqualsIgnoreCase(name, ours.listen_name);
}

// Some WebSocket libraries give the server itself as their origin. No page comes from there.
bool IsFromPage(const WebRequest& request) {
  return request.origin && !absl::EqualsIgnoreCase(*request.origin, "http://" + request.host) &&
         !absl::EqualsIgnoreCase(*request.origin, "ws://" + request.host);
}

Json HostInfo(const QueryHost& host) {
  Json info = {{"NAME", "Temblor"}, {"OSC_PORT", host.osc_port}, {"OSC_TRANSPORT", "UDP"}};
  for (const char* name : kAttributeNames) info["EXTENSIONS"][name] = true;
  for (const char* name : {"LISTEN", "PATH_CHANGED"}) info["EXTENSIONS"][name] = true;
  return info;
}

WebResponse Found(const Json& json) {
  return {200, json.dump(-1, ' ', false, Json::error_handler_t::replace)};
}

template <typename... Pieces>
WebResponse Refusal(int status, const Pieces&... pieces) {
  return {status, absl::StrCat(pieces..., "\n")};
}

}  // namespace

WebResponse AnswerQuery(const QueryHost& host, const TreeSource& source,
                        const WebRequest& request) {
  if (!IsOurs(request.host, host)) {
    return Refusal(403, "this bridge is not known as ", Quoted(request.host),
                   "; use its numeric address");
  }
  if (IsFromPage(request))
    return Refusal(403, "a page from ", Quoted(*request.origin), " may not use this bridge");
  if (request.method != "GET") return Refusal(405, "OSCQuery takes only GET");
  if (request.wants_socket) return {WebResponse::kOpenSocket};

  const string_view target = string_view(request.target).substr(0, request.target.find('#'));
  const std::pair<string_view, string_view> parts = absl::StrSplit(target, absl::MaxSplits('?', 1));
  // libossia writes "?HOST_INFO=1".
  const std::string attribute(parts.second.substr(0, parts.second.find('=')));
  if (attribute == "HOST_INFO") return Found(HostInfo(host));
  if (!attribute.empty() && std::ranges::count(kAttributeNames, attribute) == 0) {
    return Refusal(400, "unknown attribute ", Quoted(attribute), ". Choose from: HOST_INFO, ",
                   absl::StrJoin(kAttributeNames, ", "));
  }
  const std::string path = Unescape(parts.first, '%');
  const Json node = DescribeNode(source, path);
  if (node.is_null()) return Refusal(404, "there is nothing at ", Quoted(path));
  if (attribute.empty()) return Found(node);
  if (!node.contains(attribute)) return {204};
  return Found({{attribute, node[attribute]}});
}

std::string ComputerName() {
  const std::string name = FullComputerName();
  return name.substr(0, name.find('.'));
}

}  // namespace temblor::osc

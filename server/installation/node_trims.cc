#include "server/installation/node_trims.h"

#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include "engine/core/names.h"
#include "server/log/commit_wait.h"
#include "server/status/untrusted_text.h"

namespace temblor::server {
namespace {

constexpr const char* kTrimKind = "trim";
constexpr size_t kMaxTrims = 2 * kMaxNodes;

}  // namespace

void LoadTrims(const SettingsCache& settings, NodeRegistry& nodes) {
  for (const auto& [node, text] : settings.Kept(kTrimKind)) {
    double latency_ms = 0;
    if (absl::SimpleAtod(text, &latency_ms)) nodes.SetTrim(node, latency_ms);
  }
}

absl::Status SetTrim(const std::string& node, double latency_ms, NodeRegistry& nodes,
                     LogWriter& log) {
  RETURN_IF_ERROR(CheckLabel("the node's name", node));
  if (node.empty()) return Invalid("a trim needs the name of a node");
  if (std::isnan(latency_ms) || std::abs(latency_ms) > kMaxTrimMs) {
    return Invalid("a trim is from ", -kMaxTrimMs, " to ", kMaxTrimMs, " ms, not ", latency_ms);
  }
  const std::string key = absl::AsciiStrToLower(node);
  const KeptValues trims = log.settings().Kept(kTrimKind);
  if (trims.size() >= kMaxTrims && !trims.contains(key)) {
    return absl::ResourceExhaustedError("too many nodes have a trim; set some to 0");
  }
  nodes.SetTrim(node, latency_ms);
  log.settings().Keep(kTrimKind, key,
                      latency_ms == 0 ? std::nullopt : std::optional(FormatNumber(latency_ms)));
  return CommitWithin(log);
}

}  // namespace temblor::server

#include "server/log/background_pruner.h"

#include "base/log.h"
#include "server/log/retention.h"

namespace temblor::server {
namespace {

constexpr std::chrono::minutes kPruneInterval(10);

}  // namespace

void BackgroundPruner::Step(DiskWriter& disk) {
  if (!retention_ || !disk.file().connected() || clock_.Now() < next_) return;
  const absl::StatusOr<bool> more = TryStep(disk);
  if (!more.ok()) Log("log", "Cannot prune: ", more.status().message());
  if (!more.value_or(false)) next_ = clock_.Now() + kPruneInterval;
}

absl::StatusOr<bool> BackgroundPruner::TryStep(DiskWriter& disk) {
  ASSIGN_OR_RETURN(Database* const database, disk.Connect());
  ASSIGN_OR_RETURN(auto cuts, PlanPruning(*database, clock_.WallTime(), *retention_));
  // However the clock has jumped, the session that is playing stays.
  std::erase_if(cuts, [&](const Cut& cut) { return cut.whole && cut.session == disk.session(); });
  if (cuts.empty()) return false;
  ASSIGN_OR_RETURN(const bool more, PruneSome(*database, cuts.front()));
  return more || cuts.front().whole;
}

}  // namespace temblor::server

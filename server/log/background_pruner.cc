#include "server/log/background_pruner.h"

#include <utility>

#include "base/log.h"
#include "server/log/retention.h"
#include "server/log/session_lookup.h"

namespace temblor::server {
namespace {

constexpr std::chrono::minutes kPruneInterval(10);

std::string KeepDaysOption(absl::Duration retention) {
  return absl::StrCat("--keep-days ", absl::FDivDuration(retention, absl::Hours(24)));
}

absl::Status LogCut(Database& database, const Cut& cut, absl::Duration retention) {
  return database.Each("SELECT started_unix_ms FROM sessions WHERE id = ?", {cut.session},
                       [&](const SqlRow& row) {
                         Log("log", "Removing ", cut.whole ? "" : "the start of ", "session ",
                             cut.session, " for ", KeepDaysOption(retention), ": ",
                             absl::FormatDuration(absl::FromChrono(cut.span.length())),
                             " played from ", FormatMoment(row.Time(0)));
                       });
}

}  // namespace

void BackgroundPruner::Step(DiskWriter& disk) {
  // Until it has a session, the server may be about to resume or continue an old one.
  if (!retention_ || !disk.session() || !disk.file().connected() || clock_.Now() < next_) return;
  const absl::StatusOr<bool> more = TryStep(disk);
  if (!more.ok()) Log("log", "Cannot prune: ", more.status().message());
  if (more.value_or(false)) return;
  pruning_.reset();
  next_ = clock_.Now() + kPruneInterval;
}

absl::StatusOr<bool> BackgroundPruner::TryStep(DiskWriter& disk) {
  ASSIGN_OR_RETURN(Database* const database, disk.Connect());
  const absl::Time now = clock_.WallTime();
  ASSIGN_OR_RETURN(const CautiousPlan plan, PlanCautiousPruning(*database, now, *retention_));
  SetWarning(plan.held_from, now);
  if (plan.cuts.empty()) return false;

  const Cut& cut = plan.cuts.front();
  // However the clock has jumped, the session that is playing stays.
  if (cut.whole && cut.session == disk.session()) return false;
  if (std::exchange(pruning_, cut.session) != cut.session) {
    RETURN_IF_ERROR(LogCut(*database, cut, *retention_));
  }
  ASSIGN_OR_RETURN(const bool more, PruneSome(*database, cut));
  return more || cut.whole;
}

void BackgroundPruner::SetWarning(std::optional<absl::Time> held_from, absl::Time now) {
  if (!held_from) return warning_.reset();
  const bool is_new = !warning_;
  warning_ = absl::StrCat(
      "The log is kept back to ", FormatMoment(*held_from),
      ", since the clock has jumped or the server was off for over a week. If the date is not ",
      absl::FormatTime("%Y-%m-%d", now, absl::LocalTimeZone()),
      ", set the clock. If it is, wait, or stop the server and run `temblor sessions prune ",
      KeepDaysOption(*retention_), "`.");
  if (is_new) Log("log", *warning_);
}

}  // namespace temblor::server

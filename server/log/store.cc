#include "server/log/store.h"

#include "base/log.h"
#include "server/log/prune.h"

namespace temblor::server {
namespace {

// About ten days of the first instrument: time enough for someone to come by.
constexpr int64_t kLowDiskBytes = 250'000'000;
constexpr std::chrono::minutes kPruneInterval(10);
constexpr std::chrono::seconds kScrubInterval(10);

}  // namespace

absl::Status Store::Open() {
  absl::Status status = Connect().status();
  if (status.ok()) status = scrubber_.CheckIfSmall();
  if (absl::IsDataLoss(status)) status = SetAside(status);
  return absl::IsNotFound(status) ? Connect().status() : status;
}

absl::Status Store::Write(const std::vector<LogBatch>& batches) {
  absl::Status status = LookForDamage();
  if (status.ok()) status = TryWrite(batches);
  if (absl::IsDataLoss(status)) status = SetAside(status);
  if (absl::IsNotFound(status)) session_.reset();
  return status;
}

void Store::Prune() {
  if (!options_.retention || !file_.connected() || clock_.Now() < next_prune_) return;
  const absl::StatusOr<bool> more = TryPrune();
  if (!more.ok()) Log("log", "Cannot prune: ", more.status().message());
  if (!more.value_or(false)) next_prune_ = clock_.Now() + kPruneInterval;
}

absl::StatusOr<bool> Store::TryPrune() {
  ASSIGN_OR_RETURN(Database* const database, file_.Connect());
  ASSIGN_OR_RETURN(auto cuts, PlanPruning(*database, clock_.WallTime() - *options_.retention));
  // However the clock has jumped, the session that is playing stays.
  std::erase_if(cuts, [&](const Cut& cut) { return cut.whole && cut.session == session_; });
  if (cuts.empty()) return false;
  ASSIGN_OR_RETURN(const bool more, PruneSome(*database, cuts.front()));
  return more || cuts.front().whole;
}

LogHealth Store::Health() const {
  LogHealth health{.size_bytes = file_.SizeBytes()};
  std::error_code error;
  if (set_aside_ && std::filesystem::exists(*set_aside_, error)) {
    health.alarms.push_back(
        {"log_damaged", absl::StrCat("The session log was damaged, and a new one was started. "
                                     "Check the disk, and move or delete ",
                                     set_aside_->string(), ".")});
  }
  const auto space = std::filesystem::space(file_.path().parent_path(), error);
  if (error) return health;
  health.free_bytes = static_cast<int64_t>(space.available);
  if (health.free_bytes < kLowDiskBytes) {
    health.alarms.push_back(
        {"disk_filling", absl::StrCat("The session log's disk has ", health.free_bytes / 1'000'000,
                                      " MB left. Free some, or serve with --keep-days.")});
  }
  return health;
}

absl::StatusOr<Database*> Store::Connect() {
  loaded_ = loaded_ && file_.connected();
  ASSIGN_OR_RETURN(Database* const database, file_.Connect());
  if (!loaded_) RETURN_IF_ERROR(cache_.Load(*database));
  loaded_ = true;
  return database;
}

absl::Status Store::LookForDamage() {
  if (!file_.connected() || clock_.Now() < next_scrub_) return absl::OkStatus();
  next_scrub_ = clock_.Now() + kScrubInterval;
  const absl::Status status = scrubber_.Step();
  return absl::IsDataLoss(status) ? status : absl::OkStatus();
}

absl::Status Store::TryWrite(const std::vector<LogBatch>& batches) {
  ASSIGN_OR_RETURN(Database* const database, Connect());
  RETURN_IF_ERROR(file_.LimitWal(options_.max_wal_bytes));
  const SettingsCache::Settings settings = cache_.Unsaved();
  std::optional<int64_t> session = session_;
  RETURN_IF_ERROR(database->Transaction([&]() -> absl::Status {
    for (const LogBatch& batch : batches) {
      ASSIGN_OR_RETURN(session, WriteBatch(*database, batch, session));
    }
    return SettingsCache::Write(*database, settings);
  }));
  session_ = session;
  cache_.MarkSaved(settings);
  return absl::OkStatus();
}

absl::Status Store::SetAside(const absl::Status& damage) {
  const auto name = file_.SetAside(clock_.WallTime());
  if (!name.ok()) return Within(damage.message(), name.status());
  set_aside_ = *name;
  Log("log", damage.message(), ". It is now ", name->string());
  return absl::NotFoundError(damage.message());
}

}  // namespace temblor::server

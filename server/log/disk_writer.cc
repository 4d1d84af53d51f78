#include "server/log/disk_writer.h"

#include "base/log.h"

namespace temblor::server {
namespace {

constexpr std::chrono::seconds kScrubInterval(10);

}  // namespace

absl::Status DiskWriter::Open() {
  absl::Status status = Connect().status();
  if (status.ok()) status = scrubber_.CheckIfSmall();
  if (absl::IsDataLoss(status)) status = SetAside(status);
  return absl::IsNotFound(status) ? Connect().status() : status;
}

absl::Status DiskWriter::Write(const std::vector<LogBatch>& batches) {
  absl::Status status = LookForDamage();
  if (status.ok()) status = TryWrite(batches);
  if (absl::IsDataLoss(status)) status = SetAside(status);
  if (absl::IsNotFound(status)) session_.reset();
  return status;
}

absl::StatusOr<Database*> DiskWriter::Connect() {
  loaded_ = loaded_ && file_.connected();
  ASSIGN_OR_RETURN(Database* const database, file_.Connect());
  if (!loaded_) {
    RETURN_IF_ERROR(events_.Load(*database));
    RETURN_IF_ERROR(settings_.Load(*database));
  }
  loaded_ = true;
  return database;
}

absl::Status DiskWriter::LookForDamage() {
  if (!file_.connected() || clock_.Now() < next_scrub_) return absl::OkStatus();
  next_scrub_ = clock_.Now() + kScrubInterval;
  const absl::Status status = scrubber_.Step();
  return absl::IsDataLoss(status) ? status : absl::OkStatus();
}

absl::Status DiskWriter::TryWrite(const std::vector<LogBatch>& batches) {
  ASSIGN_OR_RETURN(Database* const database, Connect());
  RETURN_IF_ERROR(file_.LimitWal(max_wal_bytes_));
  const SettingsCache::Settings settings = settings_.Unsaved();
  std::optional<int64_t> session = session_;
  RETURN_IF_ERROR(database->Transaction([&]() -> absl::Status {
    for (const LogBatch& batch : batches) {
      ASSIGN_OR_RETURN(session, WriteBatch(*database, batch, session));
      if (batch.begins || batch.resumes || !batch.edits.empty())
        RETURN_IF_ERROR(backlog_.TakeUp(*database));
    }
    return SettingsCache::Write(*database, settings);
  }));
  session_ = session;
  settings_.MarkSaved(settings);
  return absl::OkStatus();
}

absl::Status DiskWriter::SetAside(const absl::Status& damage) {
  const auto name = file_.SetAside(clock_.WallTime());
  if (!name.ok()) return Within(damage.message(), name.status());
  damaged_file_ = *name;
  Log("log", damage.message(), ". It is now ", name->string());
  return absl::NotFoundError(damage.message());
}

}  // namespace temblor::server

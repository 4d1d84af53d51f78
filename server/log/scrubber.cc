#include "server/log/scrubber.h"

#include "server/log/records.h"
#include "server/log/schema.h"

namespace temblor::server {
namespace {

// About a second's reading from an SD card, which a restarting server can spare.
constexpr uintmax_t kSmallLogBytes = 16 << 20;
constexpr std::chrono::hours kScrubStep(1);

}  // namespace

absl::Status LogScrubber::CheckIfSmall() const {
  std::error_code error;
  if (std::filesystem::file_size(file_, error) > kSmallLogBytes) return absl::OkStatus();
  ASSIGN_OR_RETURN(const auto database, Database::Open(file_, Database::Access::kRead));
  return database->CheckIntegrity();
}

absl::Status LogScrubber::Step() {
  // A new connection has nothing in memory.
  ASSIGN_OR_RETURN(const auto database, Database::Open(file_, Database::Access::kRead));
  const int64_t wanted = std::exchange(session_, 0);
  const Tick from = std::exchange(next_, {});
  TickSpan span;
  int64_t session = 0;
  RETURN_IF_ERROR(database->Each(
      "SELECT id, first_tick, end_tick FROM sessions WHERE id >= ? ORDER BY id LIMIT 1", {wanted},
      [&](const SqlRow& row) {
        session = row.Integer(0);
        span = {std::max(row.TickIn(1), session == wanted ? from : Tick()), row.TickIn(2)};
      }));
  for (const char* table : kTimelineTables) {
    RETURN_IF_ERROR(database->Run(
        absl::StrCat("SELECT * FROM ", table, " WHERE session = ? AND tick >= ? AND tick < ?"),
        {session, span.from, span.from + kScrubStep}));
  }
  if (span.length() > kScrubStep) {
    session_ = session;
    next_ = span.from + kScrubStep;
  } else {
    ASSIGN_OR_RETURN(const auto later,
                     database->Integer("SELECT min(id) FROM sessions WHERE id > ?", {session}));
    session_ = later.value_or(0);
  }
  return absl::OkStatus();
}

}  // namespace temblor::server

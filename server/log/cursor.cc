#include "server/log/cursor.h"

#include "server/log/database.h"
#include "server/log/json_numbers.h"
#include "server/log/schema.h"

namespace temblor::server {
namespace {

std::optional<TimedInput> InputIn(const SqlRow& row) {
  const auto kind = KindNamed(row.Bytes(1));
  auto values = ParseNumbers(row.Bytes(5));
  const auto curve = CurveNamed(row.Bytes(7));
  if (!kind || !values || !curve.ok()) return std::nullopt;
  Input input{*kind, row.Text(2), row.Text(3), std::nullopt, *std::move(values)};
  input.fade = {Ticks(row.Integer(6)), *curve};
  if (!row.IsNull(4)) input.index = static_cast<int>(row.Integer(4));
  return TimedInput{row.TickIn(0), std::move(input)};
}

}  // namespace

absl::StatusOr<std::optional<Block>> LogCursor::Next() {
  std::optional<Block> block;
  RETURN_IF_ERROR(reader_.database().Transaction([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const SessionInfo session, reader_.Session(session_));
    if (next_ >= session.end) return absl::OkStatus();
    ASSIGN_OR_RETURN(const Tick begin, next_ ? *next_ : FindStart(session));
    if (begin < session.first) return absl::NotFoundError("this part of the session was pruned");
    block = {begin, std::min(begin + longest_, session.end)};
    return Fill(*block);
  }));
  if (block && block->state && scenes_) {
    ASSIGN_OR_RETURN(block->scene, scenes_->At(block->begin));
  }
  if (block) next_ = block->end;
  return block;
}

absl::StatusOr<Tick> LogCursor::FindStart(const SessionInfo& session) const {
  const Tick from = std::clamp(from_, session.first, session.end);
  ASSIGN_OR_RETURN(const auto tick,
                   reader_.database().Integer(
                       "SELECT max(tick) FROM states WHERE session = ? AND tick BETWEEN ? AND ?",
                       {session_, from - kMaxStateInterval, from}));
  if (tick) return TickAt(*tick);
  return reader_.database().Damaged(
      absl::StrCat("session ", session_, " has no state near tick ", Count(from)));
}

// Also ends the block where the next state stands.
absl::Status LogCursor::Fill(Block& block) const {
  Database& database = reader_.database();
  RETURN_IF_ERROR(
      database.Each("SELECT tick, state FROM states WHERE session = ? AND tick BETWEEN ? AND ?",
                    {session_, block.begin, block.end}, [&](const SqlRow& row) {
                      const Tick tick = row.TickIn(0);
                      if (tick == block.begin) block.state = row.Text(1);
                      if (tick > block.begin) block.end = std::min(block.end, tick);
                    }));
  bool sound = true;
  ASSIGN_OR_RETURN(const bool has_fades, HasEdits(database));
  RETURN_IF_ERROR(database.Each(
      absl::StrCat("SELECT tick, kind, target, name, item, numbers,",
                   has_fades
                       ? " ms, curve FROM inputs LEFT JOIN fades USING (session, tick, position)"
                       : " 0, '' FROM inputs",
                   " WHERE session = ? AND tick >= ? AND tick < ? AND unplayed IS NULL ORDER BY "
                   "tick, position"),
      {session_, block.begin, block.end}, [&](const SqlRow& row) {
        std::optional<TimedInput> input = InputIn(row);
        sound = sound && input;
        if (input) block.inputs.push_back(*std::move(input));
      }));
  if (sound) return absl::OkStatus();
  return database.Damaged(absl::StrCat("an input after tick ", Count(block.begin), " is garbled"));
}

}  // namespace temblor::server

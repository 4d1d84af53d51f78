#include "server/watch/log_feed.h"

#include "engine/synthesis/renderer.h"
#include "server/log/cursor.h"

namespace temblor::server {
namespace {

class LogFeed final : public Feed {
 public:
  LogFeed(const LogReader& reader, FeedInfo info, std::shared_ptr<LoggedScenes> scenes,
          TickSpan span, const Clock& clock)
      : info_(std::move(info)),
        span_(span),
        clock_(clock),
        cursor_(reader, info_.session, span.from - SettlingTime({})) {
    cursor_.GiveScenes(std::move(scenes));
  }

  const FeedInfo& info() const override { return info_; }

  TimelineTime Now() const override {
    const LocalTime now = clock_.Now();
    return span_.from + (now - started_.value_or(now));
  }

  absl::StatusOr<Block> Next(std::stop_token stop) override {
    if (stop.stop_requested()) return absl::CancelledError();
    ASSIGN_OR_RETURN(std::optional<Block> block, cursor_.Next());
    if (!block || block->begin >= span_.to) return absl::OutOfRangeError("the span has ended");
    block->end = std::min(block->end, span_.to);
    std::erase_if(block->inputs, [&](const TimedInput& input) { return input.tick >= span_.to; });
    if (!started_ && block->end > span_.from) started_ = clock_.Now();
    return *std::move(block);
  }

 private:
  const FeedInfo info_;
  const TickSpan span_;
  const Clock& clock_;
  LogCursor cursor_;
  std::optional<LocalTime> started_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Feed>> OpenLogFeed(const LogReader& reader,
                                                  const SessionInfo& session, TickSpan span,
                                                  const Clock& clock) {
  RETURN_IF_ERROR(CheckRevision(session));
  auto scenes = std::make_shared<LoggedScenes>(reader, session.id);
  ASSIGN_OR_RETURN(auto scene, scenes->At(span.from));
  FeedInfo info{session.id, session.timeline, /*replay=*/true, std::move(scene)};
  return std::make_unique<LogFeed>(reader, std::move(info), std::move(scenes), span, clock);
}

}  // namespace temblor::server

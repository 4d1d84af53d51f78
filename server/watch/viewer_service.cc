#include "server/watch/viewer_service.h"

#include "base/concurrency_limit.h"
#include "proto/connection.h"
#include "server/log/session_lookup.h"
#include "server/watch/log_feed.h"
#include "server/watch/watcher.h"
#include "temblor/v1/watch.grpc.pb.h"

namespace temblor::server {
namespace {

constexpr double kMaxFramesPerSecond = 200;
constexpr std::chrono::milliseconds kPauseBetweenFeeds(20);

class StreamSink final : public FrameSink {
 public:
  StreamSink(grpc::ServerContext& context, grpc::ServerWriter<v1::WatchFrame>& writer)
      : context_(context), writer_(writer) {}

  bool open() const override { return writable_ && !context_.IsCancelled(); }
  void Send(const v1::WatchFrame& frame) override { writable_ = writable_ && writer_.Write(frame); }

 private:
  grpc::ServerContext& context_;
  grpc::ServerWriter<v1::WatchFrame>& writer_;
  bool writable_ = true;
};

class ViewerService final : public v1::Viewer::Service {
 public:
  ViewerService(FeedOpener open_live, std::filesystem::path log_file, Clock& clock)
      : open_live_(std::move(open_live)), log_file_(std::move(log_file)), clock_(clock) {}

  grpc::Status Watch(grpc::ServerContext* context, const v1::WatchRequest* request,
                     grpc::ServerWriter<v1::WatchFrame>* writer) override {
    StreamSink sink(*context, *writer);
    return ToGrpc(Serve(*request, sink));
  }

 private:
  absl::Status Serve(const v1::WatchRequest& request, FrameSink& sink) {
    Watcher::Pace pace{.skip_when_late = !request.has_session()};
    if (request.has_frames_per_second()) pace.frames_per_second = request.frames_per_second();
    if (!(pace.frames_per_second >= 1 && pace.frames_per_second <= kMaxFramesPerSecond)) {
      return Invalid("frames_per_second must be from 1 to ", kMaxFramesPerSecond);
    }
    return limit_.While([&] {
      return request.has_session() ? WatchLog(request, pace, sink) : WatchLive(request, pace, sink);
    });
  }

  absl::Status WatchLive(const v1::WatchRequest& request, Watcher::Pace pace, FrameSink& sink) {
    for (bool first = true; sink.open(); first = false) {
      ASSIGN_OR_RETURN(const std::unique_ptr<Feed> feed, open_live_());
      FrameMaker frames(feed->info(), request, [&](Tick tick) {
        return clock_.WallTime() + absl::FromChrono(tick - feed->Now());
      });
      // A later scene, as in a replay, need not have all that was asked of the first.
      if (first) RETURN_IF_ERROR(frames.unmet());
      RETURN_IF_ERROR(Watcher(*feed, frames, sink, clock_, pace).Run());
      clock_.SleepFor(kPauseBetweenFeeds, {});
    }
    return absl::OkStatus();
  }

  absl::Status WatchLog(const v1::WatchRequest& request, Watcher::Pace pace, FrameSink& sink) {
    ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(log_file_));
    ASSIGN_OR_RETURN(const SessionInfo session, reader.Session(request.session()));
    ASSIGN_OR_RETURN(TickSpan span, RequestedSpan(session, request));
    if (!request.has_to_tick()) span.to = Tick::max();  // The session may still be growing.
    ASSIGN_OR_RETURN(const WallTimes times, reader.Times(session.id));
    ASSIGN_OR_RETURN(const std::unique_ptr<Feed> feed, OpenLogFeed(reader, session, span, clock_));
    FrameMaker frames(feed->info(), request, [&](Tick tick) { return times.At(tick); });
    RETURN_IF_ERROR(frames.unmet());
    return Watcher(*feed, frames, sink, clock_, pace).Run();
  }

  const FeedOpener open_live_;
  const std::filesystem::path log_file_;
  Clock& clock_;
  ConcurrencyLimit limit_{kMaxWatchers, "watchers"};
};

}  // namespace

std::unique_ptr<grpc::Service> MakeViewerService(FeedOpener open_live,
                                                 std::filesystem::path log_file, Clock& clock) {
  return std::make_unique<ViewerService>(std::move(open_live), std::move(log_file), clock);
}

}  // namespace temblor::server

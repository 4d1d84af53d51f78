#include "server/watch/viewer_service.h"

#include "base/concurrency_limit.h"
#include "base/sofa_file.h"
#include "proto/connection.h"
#include "server/log/session_lookup.h"
#include "server/watch/log_feed.h"
#include "server/watch/watcher.h"
#include "temblor/v1/watch.grpc.pb.h"

namespace temblor::server {
namespace {

constexpr double kMaxFramesPerSecond = 200;
constexpr int kMaxAheadMs = 5000;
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

  grpc::Status MoveListener(grpc::ServerContext* /*context*/,
                            const v1::MoveListenerRequest* request,
                            v1::MoveListenerReply* /*reply*/) override {
    const absl::StatusOr<Listener> listener = ReadListener(request->listener());
    return ToGrpc(listener.ok() ? listeners_.Move(request->watch_id(), *listener)
                                : listener.status());
  }

 private:
  absl::Status Serve(const v1::WatchRequest& request, FrameSink& sink) {
    Watcher::Pace pace{.skip_when_late = !request.has_session()};
    if (request.has_frames_per_second()) pace.frames_per_second = request.frames_per_second();
    if (!(pace.frames_per_second >= 1 && pace.frames_per_second <= kMaxFramesPerSecond)) {
      return Invalid("frames_per_second must be from 1 to ", kMaxFramesPerSecond);
    }
    if (request.ahead_ms() < 0 || request.ahead_ms() > kMaxAheadMs)
      return Invalid("ahead_ms must be from 0 to ", kMaxAheadMs);
    pace.ahead = Ticks(request.ahead_ms());
    return limit_.While([&]() -> absl::Status {
      ASSIGN_OR_RETURN(const std::optional<BinauralWatch> binaural, BinauralOf(request));
      return request.has_session() ? WatchLog(request, binaural, pace, sink)
                                   : WatchLive(request, binaural, pace, sink);
    });
  }

  absl::StatusOr<std::optional<BinauralWatch>> BinauralOf(const v1::WatchRequest& request) {
    if (!request.binaural()) {
      if (request.has_listener()) return Invalid("only a binaural watch has a listener");
      return std::nullopt;
    }
    if (request.listen().empty()) return Invalid("binaural needs listen: a room, a group or *");
    ASSIGN_OR_RETURN(const Listener listener, ReadListener(request.listener()));
    const absl::StatusOr<std::shared_ptr<const Hrtf>> hrtf = LoadHrtf(std::nullopt);
    if (!hrtf.ok()) {
      return absl::UnimplementedError(
          absl::StrCat("the server has no HRTF for headphones: ", hrtf.status().message()));
    }
    ASSIGN_OR_RETURN(auto entry, listeners_.Add(listener));
    return BinauralWatch{*hrtf, std::move(entry)};
  }

  absl::Status WatchLive(const v1::WatchRequest& request,
                         const std::optional<BinauralWatch>& binaural, Watcher::Pace pace,
                         FrameSink& sink) {
    for (bool first = true; sink.open(); first = false) {
      ASSIGN_OR_RETURN(const std::unique_ptr<Feed> feed, open_live_());
      const auto time_of_day = [&](Tick tick) {
        return clock_.WallTime() + absl::FromChrono(tick - feed->Now());
      };
      FrameMaker frames(feed->info(), request, time_of_day, binaural);
      // A later scene, as in a replay, need not have all that was asked of the first.
      if (first) RETURN_IF_ERROR(frames.unmet());
      RETURN_IF_ERROR(Watcher(*feed, frames, sink, clock_, pace).Run());
      clock_.SleepFor(kPauseBetweenFeeds, {});
    }
    return absl::OkStatus();
  }

  absl::Status WatchLog(const v1::WatchRequest& request,
                        const std::optional<BinauralWatch>& binaural, Watcher::Pace pace,
                        FrameSink& sink) {
    ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(log_file_));
    ASSIGN_OR_RETURN(const SessionInfo session, reader.Session(request.session()));
    ASSIGN_OR_RETURN(TickSpan span, RequestedSpan(session, request));
    if (!request.has_to_tick()) span.to = Tick::max();  // The session may still be growing.
    ASSIGN_OR_RETURN(const WallTimes times, reader.Times(session.id));
    ASSIGN_OR_RETURN(const std::unique_ptr<Feed> feed, OpenLogFeed(reader, session, span, clock_));
    const auto time_of_day = [&](Tick tick) { return times.At(tick); };
    FrameMaker frames(feed->info(), request, time_of_day, binaural);
    RETURN_IF_ERROR(frames.unmet());
    return Watcher(*feed, frames, sink, clock_, pace).Run();
  }

  const FeedOpener open_live_;
  const std::filesystem::path log_file_;
  Clock& clock_;
  ConcurrencyLimit limit_{kMaxWatchers, "watchers"};
  ListenerRegistry listeners_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeViewerService(FeedOpener open_live,
                                                 std::filesystem::path log_file, Clock& clock) {
  return std::make_unique<ViewerService>(std::move(open_live), std::move(log_file), clock);
}

}  // namespace temblor::server

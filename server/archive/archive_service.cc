#include "server/archive/archive_service.h"

#include "base/concurrency_limit.h"
#include "proto/connection.h"
#include "proto/convert.h"
#include "proto/describe.h"
#include "server/archive/overview.h"
#include "server/archive/span_files.h"
#include "server/log/session_lookup.h"
#include "temblor/v1/archive.grpc.pb.h"

namespace temblor::server {
namespace {

// A download of sound keeps a core busy.
constexpr int kMaxDownloads = 2;

// The span of a session that a request names.
struct Selection {
  LogReader reader;
  SessionInfo session;
  TickSpan span;
};

template <typename Request>
absl::StatusOr<Selection> Select(const std::filesystem::path& file, const Request& request) {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file));
  ASSIGN_OR_RETURN(const SessionInfo session, reader.Session(request.session()));
  ASSIGN_OR_RETURN(const TickSpan span, RequestedSpan(session, request));
  return Selection{reader, session, span};
}

absl::Status CheckCount(string_view name, int count, int most) {
  if (count >= 1 && count <= most) return absl::OkStatus();
  return Invalid(name, " must be from 1 to ", most);
}

void DescribeSession(const SessionInfo& session, v1::Session& message) {
  message.set_id(session.id);
  message.set_title(session.title);
  message.set_started_unix_ms(absl::ToUnixMillis(session.started));
  message.set_end_tick(Count(session.end));
  message.set_ended(session.ended);
  message.set_events(session.events);
  message.set_visitors(session.visitors);
  message.set_first_tick(Count(session.first));
  message.set_end_unix_ms(absl::ToUnixMillis(session.end_wall_time));
  message.set_imported(session.imported);
}

absl::Status FillSessions(const std::filesystem::path& file, v1::SessionList& list) {
  const auto reader = LogReader::Open(file);
  if (absl::IsNotFound(reader.status())) return absl::OkStatus();
  RETURN_IF_ERROR(reader.status());
  ASSIGN_OR_RETURN(const auto sessions, reader->Sessions());
  for (auto session = sessions.rbegin(); session != sessions.rend(); ++session) {
    DescribeSession(*session, *list.add_sessions());
  }
  return absl::OkStatus();
}

absl::Status FillOverview(const std::filesystem::path& file, const v1::OverviewRequest& request,
                          v1::Overview& reply) {
  const int bins = request.has_bins() ? request.bins() : 500;
  RETURN_IF_ERROR(CheckCount("bins", bins, 2000));
  ASSIGN_OR_RETURN(const Selection selection, Select(file, request));
  const auto& [reader, session, span] = selection;
  ASSIGN_OR_RETURN(const auto scene, LoggedScenes(reader, session.id).At(span.from));
  ASSIGN_OR_RETURN(const std::vector<SceneVersion> versions, reader.Versions(session.id));
  ASSIGN_OR_RETURN(const WallTimes times, reader.Times(session.id));
  ASSIGN_OR_RETURN(const Overview overview, Survey(reader, session.id, scene, span, bins));
  ASSIGN_OR_RETURN(const auto hours, VisitorsByHour(reader, session.id, span));

  DescribeSession(session, *reply.mutable_session());
  *reply.mutable_scene() = Describe(*scene);
  reply.set_from_tick(Count(span.from));
  reply.set_to_tick(Count(span.to));
  reply.set_from_unix_ms(absl::ToUnixMillis(times.At(span.from)));
  reply.mutable_loudness()->Add(overview.loudness.begin(), overview.loudness.end());
  for (const auto& [kind, counts] : overview.events) {
    v1::Overview::Counts& message = *reply.add_events();
    message.set_kind(kind);
    message.mutable_counts()->Add(counts.begin(), counts.end());
  }
  for (const auto& [instrument, list] : overview.combinations) {
    v1::Overview::Combinations& message = *reply.add_combinations();
    message.set_instrument(instrument);
    message.mutable_combinations()->Add(list.begin(), list.end());
  }
  for (const auto& [start, visitors] : hours) {
    v1::Overview::Hour& message = *reply.add_hours();
    message.set_start_unix_ms(absl::ToUnixMillis(start));
    message.set_visitors(visitors);
  }
  for (const SceneVersion& edit : std::span(versions).subspan(1)) {
    if (edit.tick >= span.from && edit.tick < span.to) reply.add_edit_ticks(Count(edit.tick));
  }
  for (const WallTimes::Run& run : times.Runs(span)) {
    v1::Overview::ClockMark& message = *reply.add_clock();
    message.set_tick(Count(run.ticks.from));
    message.set_unix_ms(absl::ToUnixMillis(run.from));
  }
  return absl::OkStatus();
}

absl::Status FillEvents(const std::filesystem::path& file, const v1::ListEventsRequest& request,
                        v1::EventList& reply) {
  const int limit = request.has_limit() ? request.limit() : 1000;
  RETURN_IF_ERROR(CheckCount("limit", limit, 10000));
  ASSIGN_OR_RETURN(const Selection selection, Select(file, request));
  ASSIGN_OR_RETURN(const auto events,
                   selection.reader.Events(request.session(), selection.span, limit + 1));
  reply.set_more(std::ssize(events) > limit);
  for (int i = 0; i < limit && i < std::ssize(events); ++i) {
    (*reply.add_events() = ToProto(events[i].event))
        .set_unix_ms(absl::ToUnixMillis(events[i].time));
  }
  return absl::OkStatus();
}

absl::Status SendFile(const std::filesystem::path& file, const grpc::ServerContext& context,
                      const v1::DownloadRequest& request,
                      grpc::ServerWriter<v1::FilePiece>& writer) {
  ASSIGN_OR_RETURN(const Selection selection, Select(file, request));
  const auto& [reader, session, span] = selection;
  const std::string stem = absl::StrCat("temblor-", session.id, "-", Count(span.from) / kTickRate,
                                        "s-", Count(span.to) / kTickRate, "s.");
  v1::FilePiece piece;
  const auto sink_for = [&](const char* extension, const char* media_type) -> ByteSink {
    piece.set_file_name(stem + extension);
    piece.set_media_type(media_type);
    return [&](string_view bytes) {
      piece.set_data(bytes.data(), bytes.size());
      return writer.Write(std::exchange(piece, {})) ? absl::OkStatus() : absl::CancelledError();
    };
  };
  switch (request.format()) {
    case v1::DownloadRequest::EVENTS_CSV:
      return WriteEventsCsv(reader, session.id, span, sink_for("csv", "text/csv"));
    case v1::DownloadRequest::EVENTS_JSON:
      return WriteEventsJson(reader, session.id, span, sink_for("json", "application/json"));
    case v1::DownloadRequest::WAV: {
      ASSIGN_OR_RETURN(SessionPlayer player, SessionPlayer::Open(reader, session.id));
      ASSIGN_OR_RETURN(const auto scene, player.SceneAt(span.from));
      ASSIGN_OR_RETURN(Channels channels, ChannelsOf(*scene, request.group()));
      if (request.stereo()) channels.fold_to = 2;
      player.SetInterruption(
          [&] { return context.IsCancelled() ? absl::CancelledError() : absl::OkStatus(); });
      return WriteWav(player, channels, span, sink_for("wav", "audio/wav"));
    }
    default:
      return Invalid("format must be WAV, EVENTS_CSV or EVENTS_JSON");
  }
}

class ArchiveService final : public v1::Archive::Service {
 public:
  explicit ArchiveService(std::filesystem::path file) : file_(std::move(file)) {}

  grpc::Status ListSessions(grpc::ServerContext* /*context*/,
                            const v1::ListSessionsRequest* /*request*/,
                            v1::SessionList* reply) override {
    return ToGrpc(FillSessions(file_, *reply));
  }
  grpc::Status GetOverview(grpc::ServerContext* /*context*/, const v1::OverviewRequest* request,
                           v1::Overview* reply) override {
    return ToGrpc(FillOverview(file_, *request, *reply));
  }
  grpc::Status ListEvents(grpc::ServerContext* /*context*/, const v1::ListEventsRequest* request,
                          v1::EventList* reply) override {
    return ToGrpc(FillEvents(file_, *request, *reply));
  }
  grpc::Status Download(grpc::ServerContext* context, const v1::DownloadRequest* request,
                        grpc::ServerWriter<v1::FilePiece>* writer) override {
    return ToGrpc(downloads_.While([&] { return SendFile(file_, *context, *request, *writer); }));
  }

 private:
  const std::filesystem::path file_;
  ConcurrencyLimit downloads_{kMaxDownloads, "downloads"};
};

}  // namespace

std::unique_ptr<grpc::Service> MakeArchiveService(std::filesystem::path log_file) {
  return std::make_unique<ArchiveService>(std::move(log_file));
}

}  // namespace temblor::server

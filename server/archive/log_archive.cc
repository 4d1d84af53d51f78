#include "server/archive/log_archive.h"

#include <atomic>
#include <fstream>

#include <unistd.h>

#include "proto/convert.h"
#include "proto/describe.h"
#include "server/archive/highlights.h"
#include "server/archive/overview.h"
#include "server/archive/request_checks.h"
#include "server/archive/session_transfer.h"
#include "server/archive/span_files.h"
#include "server/archive/visitor_counts.h"
#include "server/log/session_lookup.h"
#include "server/log/time_zones.h"

namespace temblor::server {
namespace {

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

void DescribeHours(const std::map<absl::Time, int>& hours,
                   google::protobuf::RepeatedPtrField<v1::Overview::Hour>& messages) {
  for (const auto& [start, visitors] : hours) {
    v1::Overview::Hour& message = *messages.Add();
    message.set_start_unix_ms(absl::ToUnixMillis(start));
    message.set_visitors(visitors);
  }
}

template <typename Request>
absl::StatusOr<SceneSource> RequestedSource(const LogReader& reader, const Request& request) {
  std::optional<int> version;
  if (request.has_version()) {
    version = request.version();
  } else if (request.has_at_tick()) {
    ASSIGN_OR_RETURN(version, reader.VersionAt(request.session(), TickAt(request.at_tick())));
  }
  return reader.Source(request.session(), version);
}

// The first piece names the file.
ByteSink InPieces(const std::string& name, const char* media_type, const PieceSink& sink) {
  v1::FilePiece first;
  first.set_file_name(name);
  first.set_media_type(media_type);
  return [&sink, piece = first](string_view bytes) mutable {
    piece.set_data(bytes.data(), bytes.size());
    return sink(std::exchange(piece, {}));
  };
}

// An export may be as large as the log, and must not take the room that the log needs.
absl::Status CheckRoomForExport(const std::filesystem::path& log) {
  constexpr uintmax_t kSpareBytes = 100'000'000;
  std::error_code error;
  const uintmax_t size = std::filesystem::file_size(log, error);
  const uintmax_t free = error ? 0 : std::filesystem::space(log, error).available;
  if (error || free >= size + kSpareBytes) return absl::OkStatus();
  return absl::FailedPreconditionError(
      "the server's disk has no room to prepare an export; run `temblor sessions export` there, "
      "with a file on another disk");
}

}  // namespace

absl::StatusOr<v1::SessionList> LogArchive::Answer(
    const v1::ListSessionsRequest& /*request*/) const {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file_));
  ASSIGN_OR_RETURN(const auto sessions, reader.Sessions());
  v1::SessionList list;
  for (auto session = sessions.rbegin(); session != sessions.rend(); ++session) {
    DescribeSession(*session, *list.add_sessions());
  }
  return list;
}

absl::StatusOr<v1::Overview> LogArchive::Answer(const v1::OverviewRequest& request) const {
  const int bins = request.has_bins() ? request.bins() : 500;
  RETURN_IF_ERROR(CheckCount("bins", bins, 2000));
  ASSIGN_OR_RETURN(const Selection selection, Select(file_, request));
  const auto& [reader, session, span] = selection;
  ASSIGN_OR_RETURN(const auto scene, LoggedScenes(reader, session.id).At(span.from));
  ASSIGN_OR_RETURN(const std::vector<SceneVersion> versions, reader.Versions(session.id));
  ASSIGN_OR_RETURN(const WallTimes times, reader.Times(session.id));
  ASSIGN_OR_RETURN(const Overview overview, Survey(reader, session.id, scene, span, bins));
  ASSIGN_OR_RETURN(const auto hours, VisitorsByHour(reader, session.id, span));

  v1::Overview reply;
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
  DescribeHours(hours, *reply.mutable_hours());
  for (const SceneVersion& edit : std::span(versions).subspan(1)) {
    if (edit.tick >= span.from && edit.tick < span.to) reply.add_edit_ticks(Count(edit.tick));
  }
  for (const WallTimes::Run& run : times.Runs(span)) {
    v1::Overview::ClockMark& message = *reply.add_clock();
    message.set_tick(Count(run.ticks.from));
    message.set_unix_ms(absl::ToUnixMillis(run.from));
  }
  return reply;
}

absl::StatusOr<v1::EventList> LogArchive::Answer(const v1::ListEventsRequest& request) const {
  const int limit = request.has_limit() ? request.limit() : 1000;
  RETURN_IF_ERROR(CheckCount("limit", limit, 10000));
  ASSIGN_OR_RETURN(const Selection selection, Select(file_, request));
  ASSIGN_OR_RETURN(auto events,
                   selection.reader.Events(request.session(), selection.span, limit + 1));
  v1::EventList reply;
  reply.set_more(std::ssize(events) > limit);
  if (reply.more() && !request.whole_ticks()) events.resize(limit);
  for (const auto& [event, time] : events) {
    (*reply.add_events() = ToProto(event)).set_unix_ms(absl::ToUnixMillis(time));
  }
  return reply;
}

absl::StatusOr<v1::FoundSpan> LogArchive::Answer(const v1::FindSpanRequest& request) const {
  ASSIGN_OR_RETURN(const absl::TimeZone zone, FindTimeZone(request.time_zone()));
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file_));
  ASSIGN_OR_RETURN(const SessionInfo session, FindSession(reader, request.session()));
  ASSIGN_OR_RETURN(const TickSpan span,
                   FindSpan(reader, session, request.from(), request.to(), zone));
  v1::FoundSpan found;
  DescribeSession(session, *found.mutable_session());
  found.set_from_tick(Count(span.from));
  found.set_to_tick(Count(span.to));
  return found;
}

absl::StatusOr<v1::Summary> LogArchive::Answer(const v1::SummaryRequest& request) const {
  ASSIGN_OR_RETURN(const absl::TimeZone zone, FindTimeZone(request.time_zone()));
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file_));
  ASSIGN_OR_RETURN(const SessionInfo session, reader.Session(request.session()));
  const TickSpan span{session.first, session.end};
  ASSIGN_OR_RETURN(const SceneSource scene, RequestedSource(reader, request));
  ASSIGN_OR_RETURN(const auto versions, reader.Versions(session.id));
  ASSIGN_OR_RETURN(const Tally events, EventsByKind(reader, session.id, span));
  ASSIGN_OR_RETURN(const Tally inputs, InputsByKind(reader, session.id, span));
  ASSIGN_OR_RETURN(const auto hours, VisitorsByHour(reader, session.id, span, zone));

  v1::Summary summary;
  DescribeSession(session, *summary.mutable_session());
  summary.set_engine_revision(session.engine_revision);
  summary.set_scene_name(scene.name);
  for (const auto& [name, file] : scene.assets)
    summary.add_scene_files(std::string(FileNameOf(name)));
  for (const SceneVersion& version : versions) {
    v1::Summary::Version& message = *summary.add_versions();
    message.set_number(version.number);
    message.set_tick(Count(version.tick));
    message.set_unix_ms(absl::ToUnixMillis(version.time));
  }
  summary.mutable_events_by_kind()->insert(events.begin(), events.end());
  summary.mutable_inputs_by_kind()->insert(inputs.begin(), inputs.end());
  DescribeHours(hours, *summary.mutable_hours());
  return summary;
}

absl::StatusOr<v1::LoggedScene> LogArchive::Answer(const v1::LoggedSceneRequest& request) const {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file_));
  ASSIGN_OR_RETURN(const SceneSource source, RequestedSource(reader, request));
  ASSIGN_OR_RETURN(const auto versions, reader.Versions(request.session()));
  v1::LoggedScene scene;
  scene.set_text(source.text);
  scene.mutable_overrides()->Add(source.overrides.begin(), source.overrides.end());
  for (const SceneVersion& version : versions)
    (*scene.mutable_senders())[version.number] = version.sender;
  return scene;
}

absl::StatusOr<v1::VisitorCounts> LogArchive::Answer(
    const v1::CountVisitorsRequest& request) const {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file_));
  return CountVisitors(reader, request, SystemClock().WallTime());
}

absl::StatusOr<v1::Highlights> LogArchive::Answer(const v1::FindHighlightsRequest& request) const {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file_));
  return FindHighlights(reader, request, SystemClock().WallTime(), go_on_);
}

absl::Status LogArchive::Send(const v1::DownloadRequest& request, const PieceSink& sink) const {
  ASSIGN_OR_RETURN(const absl::TimeZone zone, FindTimeZone(request.time_zone()));
  ASSIGN_OR_RETURN(const Selection selection, Select(file_, request));
  const auto& [reader, session, span] = selection;
  const std::string stem = absl::StrCat("temblor-", session.id, "-", Count(span.from) / kTickRate,
                                        "s-", Count(span.to) / kTickRate, "s.");
  switch (request.format()) {
    case v1::DownloadRequest::EVENTS_CSV:
      return WriteEventsCsv(reader, session.id, span, zone,
                            InPieces(stem + "csv", "text/csv", sink));
    case v1::DownloadRequest::EVENTS_JSON:
      return WriteEventsJson(reader, session.id, span, zone,
                             InPieces(stem + "json", "application/json", sink));
    case v1::DownloadRequest::WAV:
    case v1::DownloadRequest::FLAC: {
      ASSIGN_OR_RETURN(SessionPlayer player, SessionPlayer::Open(reader, session.id));
      ASSIGN_OR_RETURN(const auto scene, player.SceneAt(span.from));
      ASSIGN_OR_RETURN(Channels channels, ChannelsOf(*scene, request.group()));
      if (request.stereo()) channels.fold_to = 2;
      player.SetInterruption(go_on_);
      return request.format() == v1::DownloadRequest::WAV
                 ? WriteWav(player, channels, span, InPieces(stem + "wav", "audio/wav", sink))
                 : WriteFlac(player, channels, span, InPieces(stem + "flac", "audio/flac", sink));
    }
    default:
      return Invalid("format must be WAV, FLAC, EVENTS_CSV or EVENTS_JSON");
  }
}

absl::Status LogArchive::Send(const v1::ExportSessionRequest& request,
                              const PieceSink& sink) const {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(file_));
  RETURN_IF_ERROR(CheckRoomForExport(file_));
  static std::atomic<int> exports = 0;
  const std::string path = absl::StrCat(file_.string(), ".export-", getpid(), "-", ++exports);
  RETURN_IF_ERROR(ExportSession(reader, request.session(), path, go_on_));
  std::ifstream file(path, std::ios::binary);
  unlink(path.c_str());
  const ByteSink send = InPieces(absl::StrCat("temblor-", request.session(), ".temblor"),
                                 "application/vnd.sqlite3", sink);
  std::string piece(kPieceBytes, '\0');
  while (file.read(piece.data(), std::ssize(piece)).gcount() > 0) {
    RETURN_IF_ERROR(send(string_view(piece).substr(0, file.gcount())));
  }
  return file.eof() ? absl::OkStatus() : absl::DataLossError("cannot read the export back");
}

}  // namespace temblor::server

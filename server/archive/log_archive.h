#pragma once

#include <filesystem>
#include <functional>

#include "server/archive/short_reads.h"
#include "temblor/v1/archive.pb.h"

namespace temblor::server {

// An error from it ends the work.
using PieceSink = std::function<absl::Status(const v1::FilePiece&)>;

// Answers the calls of archive.proto from a log, for the service and for commands that read the
// file themselves.
class LogArchive {
 public:
  explicit LogArchive(std::filesystem::path file, Interruption go_on = absl::OkStatus)
      : file_(std::move(file)), go_on_(std::move(go_on)) {}

  absl::StatusOr<v1::SessionList> Answer(const v1::ListSessionsRequest& request) const;
  absl::StatusOr<v1::Overview> Answer(const v1::OverviewRequest& request) const;
  absl::StatusOr<v1::EventList> Answer(const v1::ListEventsRequest& request) const;
  absl::StatusOr<v1::FoundSpan> Answer(const v1::FindSpanRequest& request) const;
  absl::StatusOr<v1::Summary> Answer(const v1::SummaryRequest& request) const;
  absl::StatusOr<v1::LoggedScene> Answer(const v1::LoggedSceneRequest& request) const;
  absl::StatusOr<v1::VisitorCounts> Answer(const v1::CountVisitorsRequest& request) const;
  absl::StatusOr<v1::Highlights> Answer(const v1::FindHighlightsRequest& request) const;

  absl::Status Send(const v1::DownloadRequest& request, const PieceSink& sink) const;
  // The file is first made beside the log.
  absl::Status Send(const v1::ExportSessionRequest& request, const PieceSink& sink) const;

 private:
  std::filesystem::path file_;
  Interruption go_on_;
};

}  // namespace temblor::server

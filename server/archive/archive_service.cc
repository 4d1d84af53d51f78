#include "server/archive/archive_service.h"

#include <future>

#include <sys/resource.h>
#include <unistd.h>

#include "base/concurrency_limit.h"
#include "proto/connection.h"
#include "server/archive/log_archive.h"
#include "temblor/v1/archive.grpc.pb.h"

namespace temblor::server {
namespace {

// A download of sound keeps a core busy.
constexpr int kMaxDownloads = 2;
constexpr int kMaxSearches = 8;

// On a thread that gives way to the live sound. gRPC's own could not get their priority back.
absl::Status AtLowPriority(absl::FunctionRef<absl::Status()> work) {
  constexpr int kNice = 10;
  const auto lowered = [&] {
    setpriority(PRIO_PROCESS, gettid(), std::max(kNice, getpriority(PRIO_PROCESS, gettid())));
    return work();
  };
  return std::async(std::launch::async, lowered).get();
}

class ArchiveService final : public v1::Archive::Service {
 public:
  explicit ArchiveService(std::filesystem::path file) : file_(std::move(file)) {}

 private:
  using Context = grpc::ServerContext;
  using PieceWriter = grpc::ServerWriter<v1::FilePiece>;

  grpc::Status ListSessions(Context* context, const v1::ListSessionsRequest* request,
                            v1::SessionList* reply) override {
    const grpc::Status status = Answer(*context, *request, *reply);
    // The log is made with the first commit.
    return status.error_code() == grpc::NOT_FOUND ? grpc::Status::OK : status;
  }
  grpc::Status GetOverview(Context* context, const v1::OverviewRequest* request,
                           v1::Overview* reply) override {
    return Answer(*context, *request, *reply);
  }
  grpc::Status ListEvents(Context* context, const v1::ListEventsRequest* request,
                          v1::EventList* reply) override {
    return Answer(*context, *request, *reply);
  }
  grpc::Status FindSpan(Context* context, const v1::FindSpanRequest* request,
                        v1::FoundSpan* reply) override {
    return Answer(*context, *request, *reply);
  }
  grpc::Status GetLoggedScene(Context* context, const v1::LoggedSceneRequest* request,
                              v1::LoggedScene* reply) override {
    return Answer(*context, *request, *reply);
  }
  grpc::Status GetSummary(Context* context, const v1::SummaryRequest* request,
                          v1::Summary* reply) override {
    return Search(*context, *request, *reply);
  }
  grpc::Status CountVisitors(Context* context, const v1::CountVisitorsRequest* request,
                             v1::VisitorCounts* reply) override {
    return Search(*context, *request, *reply);
  }
  grpc::Status FindHighlights(Context* context, const v1::FindHighlightsRequest* request,
                              v1::Highlights* reply) override {
    return Search(*context, *request, *reply);
  }
  grpc::Status Download(Context* context, const v1::DownloadRequest* request,
                        PieceWriter* writer) override {
    return Send(downloads_, *context, *request, *writer);
  }
  grpc::Status ExportSession(Context* context, const v1::ExportSessionRequest* request,
                             PieceWriter* writer) override {
    return Send(exports_, *context, *request, *writer);
  }

  LogArchive ArchiveFor(const Context& context) const {
    return LogArchive(file_, [&context] {
      return context.IsCancelled() ? absl::CancelledError() : absl::OkStatus();
    });
  }

  template <typename Request, typename Reply>
  absl::Status Fill(const Context& context, const Request& request, Reply& reply) const {
    ASSIGN_OR_RETURN(reply, ArchiveFor(context).Answer(request));
    return absl::OkStatus();
  }

  template <typename Request, typename Reply>
  grpc::Status Answer(const Context& context, const Request& request, Reply& reply) const {
    return ToGrpc(Fill(context, request, reply));
  }

  // For a call that may read months of the log.
  template <typename Request, typename Reply>
  grpc::Status Search(const Context& context, const Request& request, Reply& reply) {
    return ToGrpc(searches_.While(
        [&] { return AtLowPriority([&] { return Fill(context, request, reply); }); }));
  }

  template <typename Request>
  grpc::Status Send(ConcurrencyLimit& limit, const Context& context, const Request& request,
                    PieceWriter& writer) {
    const PieceSink sink = [&](const v1::FilePiece& piece) {
      return writer.Write(piece) ? absl::OkStatus() : absl::CancelledError();
    };
    return ToGrpc(limit.While(
        [&] { return AtLowPriority([&] { return ArchiveFor(context).Send(request, sink); }); }));
  }

  const std::filesystem::path file_;
  ConcurrencyLimit downloads_{kMaxDownloads, "downloads"};
  // Apart, so that viewers cannot keep an operator from a backup.
  ConcurrencyLimit exports_{kMaxDownloads, "exports"};
  ConcurrencyLimit searches_{kMaxSearches, "searches of its log"};
};

}  // namespace

std::unique_ptr<grpc::Service> MakeArchiveService(std::filesystem::path log_file) {
  return std::make_unique<ArchiveService>(std::move(log_file));
}

}  // namespace temblor::server

#include "server/services/file_sender.h"

#include "base/file_hash.h"
#include "proto/connection.h"

namespace temblor::server {
namespace {

// Blocks and pings share the connection, and wait behind no more than about this.
constexpr size_t kSentPieceBytes = 64 << 10;

absl::StatusOr<Asset> FindPlayingFile(const TimelineSwitch& timelines, string_view hash) {
  for (const auto& runner : {timelines.Audible(), timelines.primary()}) {
    for (const std::shared_ptr<const Scene>& scene : runner->broadcast()->RecentScenes()) {
      for (const auto& [name, asset] : scene->source.assets) {
        if (HashBytes(asset.hash) == hash) return asset;
      }
    }
  }
  return absl::NotFoundError("no scene that is playing has a file with that hash");
}

class FileSender final : public grpc::ServerWriteReactor<v1::FetchFileReply>,
                         public CallLimit::Call {
 public:
  FileSender(grpc::CallbackServerContext& context, const v1::FetchFileRequest& request,
             const TimelineSwitch& timelines, CallLimit& limit)
      : context_(context),
        hash_(request.sha256()),
        timelines_(timelines),
        limit_(limit),
        offset_(request.offset()) {}

  void Start(std::shared_ptr<FileSender> self) {
    self_ = std::move(self);
    absl::Status status = FindPlayingFile(timelines_, hash_).status();
    if (status.ok()) status = limit_.Enter(self_);
    status.ok() ? SendNext() : Close(status);
  }

  // A status would wait behind the piece that is not being read.
  void End(const absl::Status& /*status*/) override {
    const std::lock_guard lock(mutex_);
    if (!finished_) context_.TryCancel();
  }

 private:
  void SendNext() {
    limit_.NoteProgress(*this);
    const absl::StatusOr<Asset> file = FindPlayingFile(timelines_, hash_);
    if (!file.ok()) return Close(file.status());
    if (offset_ > file->size) return Close(Invalid("the file has only ", file->size, " bytes"));
    const string_view bytes = file->contents->bytes().substr(offset_, kSentPieceBytes);
    if (bytes.empty()) return Close(absl::OkStatus());
    offset_ += bytes.size();
    piece_.mutable_data()->assign(bytes.data(), bytes.size());
    StartWrite(&piece_);
  }

  void Close(const absl::Status& status) {
    const std::lock_guard lock(mutex_);
    finished_ = true;
    Finish(ToGrpc(status));
  }

  void OnWriteDone(bool ok) override {
    ok ? SendNext() : Close(absl::CancelledError("the connection broke"));
  }

  void OnDone() override {
    const std::shared_ptr<FileSender> last = std::move(self_);
    limit_.Leave(*this);
  }

  grpc::CallbackServerContext& context_;
  const std::string hash_;
  const TimelineSwitch& timelines_;
  CallLimit& limit_;
  std::shared_ptr<FileSender> self_;
  uint64_t offset_;
  v1::FetchFileReply piece_;

  std::mutex mutex_;
  bool finished_ = false;
};

}  // namespace

grpc::ServerWriteReactor<v1::FetchFileReply>* SendFile(grpc::CallbackServerContext& context,
                                                       const v1::FetchFileRequest& request,
                                                       const TimelineSwitch& timelines,
                                                       CallLimit& limit) {
  const auto sender = std::make_shared<FileSender>(context, request, timelines, limit);
  sender->Start(sender);
  return sender.get();
}

}  // namespace temblor::server

#include "audio-node/network/file_fetcher.h"

#include <algorithm>
#include <utility>

#include <absl/strings/str_format.h>

#include "base/asset_pool.h"
#include "base/file_hash.h"
#include "engine/core/names.h"

namespace temblor::node {
namespace {

constexpr std::chrono::seconds kFetchAgainAfter{1};
constexpr std::chrono::milliseconds kLookAgainAfter{100};
// Long enough for another node to check the largest file that it has fetched.
constexpr std::chrono::seconds kOtherNodeStuckAfter{60};

std::string Progress(size_t bytes, const Asset& listed) {
  return absl::StrFormat("%.1f of %.1f MB", 1e-6 * bytes, 1e-6 * listed.size);
}

class PartialMemoryFile final : public PartialFile {
 public:
  explicit PartialMemoryFile(Asset listed) : listed_(std::move(listed)) {
    bytes_->reserve(listed_.size);
  }

  size_t size() const override { return bytes_->size(); }

  absl::Status Append(string_view bytes) override {
    bytes_->append(bytes.data(), bytes.size());
    return absl::OkStatus();
  }

  absl::StatusOr<Asset> Finish(const std::stop_token& stop) override {
    const std::optional<FileHash> hash = HashFile(*bytes_, stop);
    if (!hash) return absl::CancelledError("stopped");
    if (*hash == listed_.hash) return MakeAsset(*hash, *bytes_, bytes_);
    bytes_->clear();
    return absl::DataLossError("what came does not match its hash");
  }

 private:
  const Asset listed_;
  const std::shared_ptr<std::string> bytes_ = std::make_shared<std::string>();
};

}  // namespace

void FileFetcher::KeepOnly(const Assets& assets) {
  const auto unwanted = [&](const Asset& file) {
    return std::ranges::none_of(assets, [&](const auto& each) { return each.second == file; });
  };
  std::erase_if(held_, unwanted);
  if (download_ && unwanted(download_->listed)) download_.reset();
}

bool FileFetcher::Complete(Assets& assets, const std::stop_token& stop) {
  for (auto& [name, asset] : assets) {
    while (!asset.contents) {
      absl::StatusOr<Asset> got = Get(name, asset, stop);
      if (stop.stop_requested()) return false;
      if (got.ok()) {
        asset = *std::move(got);
      } else {
        SetActivity(
            absl::StrCat("it cannot fetch ", Quoted(name), " yet: ", got.status().message()));
        // A connection that breaks ends the Join call too, which says so itself.
        if (!SystemClock().SleepFor(kFetchAgainAfter, stop)) return false;
        faults_(activity());
      }
    }
    if (std::ranges::count(held_, asset) == 0) held_.push_back(asset);
  }
  return true;
}

absl::StatusOr<Asset> FileFetcher::Get(const std::string& name, const Asset& listed,
                                       const std::stop_token& stop) {
  if (std::optional<Asset> found = FindInMemory(listed)) return *std::move(found);
  if (!download_ || download_->listed != listed) {
    download_.reset();
    absl::StatusOr<Asset> cached = OpenOrBegin(name, listed, stop);
    if (!download_) return cached;
  }
  RETURN_IF_ERROR(Receive(name, stop));
  SetActivity("it is checking " + Quoted(name));
  absl::StatusOr<Asset> file = download_->file->Finish(stop);
  if (file.ok()) {
    Log("node", "fetched ", Quoted(name));
    download_.reset();
  } else if (absl::IsUnavailable(file.status())) {
    FallBackToMemory(name, listed, file.status().message());
  }
  return file;
}

// Gives the file if the cache has it or another node brings it, and otherwise begins a download.
absl::StatusOr<Asset> FileFetcher::OpenOrBegin(const std::string& name, const Asset& listed,
                                               const std::stop_token& stop) {
  SetActivity("it is checking " + Quoted(name));
  size_t fetched = 0;
  LocalTime grew = SystemClock().Now();
  do {
    absl::StatusOr<Asset> cached = cache_.Open(listed, stop);
    if (cached.ok() || stop.stop_requested()) return cached;
    if (absl::IsDataLoss(cached.status())) Log("node", cached.status().message());

    absl::StatusOr<std::unique_ptr<PartialFile>> file = cache_.Begin(listed);
    if (file.ok()) {
      download_ = Download{listed, *std::move(file)};
      return cached;
    }
    if (!absl::IsAlreadyExists(file.status()) ||
        SystemClock().Now() - grew > kOtherNodeStuckAfter) {
      FallBackToMemory(name, listed, file.status().message());
      return cached;
    }
    const size_t before = std::exchange(fetched, cache_.BytesFetched(listed));
    if (fetched != before) grew = SystemClock().Now();
    SetActivity(absl::StrCat("it waits for another node on its computer to fetch ", Quoted(name),
                             ": ", Progress(fetched, listed)));
  } while (SystemClock().SleepFor(kLookAgainAfter, stop));
  return absl::CancelledError("stopped");
}

// Until the download has all its bytes.
absl::Status FileFetcher::Receive(const std::string& name, const std::stop_token& stop) {
  const Asset listed = download_->listed;
  size_t size = download_->file->size();
  if (size >= listed.size) return absl::OkStatus();
  v1::FetchFileRequest request;
  request.set_sha256(std::string(HashBytes(listed.hash)));
  request.set_offset(size);
  grpc::ClientContext context;
  const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
  const auto stream = stub_.FetchFile(&context, request);

  absl::Status kept;
  for (v1::FetchFileReply piece; kept.ok() && size < listed.size; size += piece.data().size()) {
    SetActivity(absl::StrCat("it is fetching ", Quoted(name), ": ", Progress(size, listed)));
    if (!stream->Read(&piece)) {
      const grpc::Status ending = stream->Finish();
      return absl::UnavailableError(ending.ok() ? "it came short" : ending.error_message());
    }
    kept = download_->file->Append(piece.data());
  }
  context.TryCancel();
  stream->Finish();
  if (!kept.ok()) FallBackToMemory(name, listed, kept.message());
  return kept;
}

void FileFetcher::FallBackToMemory(const std::string& name, const Asset& listed,
                                   string_view cause) {
  Log("node", "keeping ", Quoted(name), " only in memory: ", cause);
  download_ = Download{listed, std::make_unique<PartialMemoryFile>(listed)};
}

std::string FileFetcher::activity() const {
  const std::lock_guard lock(mutex_);
  return activity_;
}

void FileFetcher::SetActivity(std::string activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
}

}  // namespace temblor::node

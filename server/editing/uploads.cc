#include "server/editing/uploads.h"

#include <algorithm>
#include <fstream>

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>

#include "base/file_endings.h"
#include "base/file_hash.h"
#include "base/files.h"
#include "engine/core/names.h"

namespace temblor::server {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMostUploads = 64;
constexpr size_t kMostUploadBytes = 256 << 20;  // Each. It is read whole to be named.
constexpr size_t kLongestStem = 40;

// Those of what a scene can name: sounds, tables, layouts and scales.
bool CanBeUploaded(const std::string& name) {
  static const std::vector<std::string> others = {".txt", ".tsv", ".dat", ".xml", ".asd", ".scl"};
  const std::optional<FileKind> kind = KindOf(name);
  return kind == FileKind::kSound || kind == FileKind::kCsv || kind == FileKind::kJson ||
         std::ranges::count(others, EndingOf(name)) > 0;
}

std::string PlainStem(const std::string& name) {
  std::string stem;
  for (const char c : fs::path(name).stem().string()) {
    if (absl::ascii_isalnum(c)) {
      stem += absl::ascii_tolower(c);
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  stem.resize(std::min(stem.size(), kLongestStem));
  return stem.empty() || stem.back() == '-' ? stem : stem + "-";
}

}  // namespace

Uploads::Uploads(fs::path folder) : folder_(std::move(folder)) {
  std::error_code error;
  fs::remove_all(folder_, error);
}

Uploads::~Uploads() {
  std::error_code error;
  fs::remove_all(folder_, error);
}

void Uploads::MakeRoom(const Upload* kept) {
  size_t bytes = 0;
  for (const Upload& upload : uploads_) bytes += upload.size;
  while ((uploads_.size() > kMostUploads || bytes > kMaxAssetBytes) && &uploads_.front() != kept) {
    std::error_code error;
    fs::remove(folder_ / uploads_.front().id, error);
    bytes -= uploads_.front().size;
    uploads_.pop_front();
  }
}

absl::StatusOr<std::string> Uploads::Begin(const std::string& original_name) {
  if (!CanBeUploaded(original_name)) {
    return Invalid(Quoted(original_name),
                   " is not named as a sound, a table, a layout or a scale is, such as rain.wav");
  }
  const std::lock_guard lock(mutex_);
  std::error_code error;
  fs::create_directories(folder_, error);
  const std::string ending = EndingOf(original_name);
  Upload upload{absl::StrCat(++begun_, ending), PlainStem(original_name), ending};
  RETURN_IF_ERROR(WriteFile(folder_ / upload.id, ""));
  MakeRoom(&uploads_.emplace_back(upload));
  return upload.id;
}

absl::StatusOr<Uploads::Upload*> Uploads::FindUnfinished(const std::string& id) {
  const auto found = std::ranges::find(uploads_, id, &Upload::id);
  if (found != uploads_.end() && found->name.empty()) return &*found;
  return absl::NotFoundError("no such upload is under way; send the file again");
}

absl::Status Uploads::Append(const std::string& id, string_view bytes) {
  const std::lock_guard lock(mutex_);
  ASSIGN_OR_RETURN(Upload* const upload, FindUnfinished(id));
  absl::Status status;
  if (upload->size + bytes.size() > kMostUploadBytes) {
    status = Invalid("an upload may have ", kMostUploadBytes >> 20,
                     " MiB; put a larger file on the server, and name it in the scene's file");
  } else if (!std::ofstream(folder_ / id, std::ios::binary | std::ios::app)
                  .write(bytes.data(), std::ssize(bytes))
                  .flush()) {
    status = absl::FailedPreconditionError("the server cannot store the file; is its disk full?");
  }
  if (status.ok()) {
    upload->size += bytes.size();
    MakeRoom(upload);
    return status;
  }
  // It must not be finished with a piece missing.
  std::error_code error;
  fs::remove(folder_ / id, error);
  std::erase_if(uploads_, [&](const Upload& each) { return each.id == id; });
  return status;
}

absl::StatusOr<std::string> Uploads::Finish(const std::string& id) {
  const std::lock_guard lock(mutex_);
  ASSIGN_OR_RETURN(Upload* const upload, FindUnfinished(id));
  ASSIGN_OR_RETURN(const std::string bytes, ReadFile(folder_ / id, kMostUploadBytes));
  const FileHash hash = HashFile(bytes);
  upload->name = absl::StrCat(kFolder, "/", upload->stem,
                              absl::BytesToHexString(HashBytes(hash).substr(0, 4)), upload->ending);
  return upload->name;
}

std::vector<std::string> Uploads::Names() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> names = NamesOf(uploads_);
  std::erase(names, "");
  return names;
}

std::optional<fs::path> Uploads::PathOf(const std::string& name) const {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(uploads_, name, &Upload::name);
  return found != uploads_.end() && !name.empty() ? std::optional(folder_ / found->id)
                                                  : std::nullopt;
}

absl::Status Uploads::Install(const std::string& name, const fs::path& scene_folder) const {
  const std::optional<fs::path> waiting = PathOf(name);
  if (!waiting) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::string bytes, ReadFile(*waiting, kMostUploadBytes));
  std::error_code error;
  if (fs::exists(fs::symlink_status(scene_folder / name, error))) {
    if (ReadFile(scene_folder / name, kMostUploadBytes).value_or("") == bytes)
      return absl::OkStatus();
    return Invalid("another file is called ", name, " already; rename yours, and send it again");
  }
  fs::create_directory(scene_folder / kFolder, error);
  return WriteFile(scene_folder / name, bytes);
}

}  // namespace temblor::server

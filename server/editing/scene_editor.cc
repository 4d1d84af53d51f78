#include "server/editing/scene_editor.h"

#include <absl/strings/escaping.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/strip.h>

#include "base/file_hash.h"
#include "base/files.h"
#include "base/text_decoding.h"
#include "engine/scene/review.h"
#include "proto/describe.h"

namespace temblor::server {
namespace {

std::string TagOf(string_view stored) {
  const FileHash hash = HashFile(stored);
  return absl::BytesToHexString(HashBytes(hash).substr(0, 16));
}

// Takes "12:" from the front.
int ConsumeNumber(string_view& text) {
  int number = 0;
  const size_t digits = text.find_first_not_of("0123456789");
  if (digits == string_view::npos || text[digits] != ':' ||
      !absl::SimpleAtoi(text.substr(0, digits), &number))
    return 0;
  text.remove_prefix(digits + 1);
  return number;
}

// From a message such as "storm.toml:7:6: equations: ...".
void AddProblem(string_view message, string_view scene, bool warning, v1::CheckedScene& checked) {
  v1::CheckedScene::Problem& problem = *checked.add_problems();
  problem.set_warning(warning);
  if (absl::ConsumePrefix(&message, absl::StrCat(scene, ":"))) {
    problem.set_line(ConsumeNumber(message));
    problem.set_column(ConsumeNumber(message));
  }
  // An editor has no need of the line again, with its caret.
  for (int lines = absl::EndsWith(message, "^") && problem.column() > 0 ? 2 : 0; lines > 0; --lines)
    message = message.substr(0, message.rfind('\n'));
  problem.set_message(std::string(absl::StripLeadingAsciiWhitespace(message)));
}

}  // namespace

SceneEditor::SceneEditor(Installation& installation)
    : installation_(installation),
      options_(installation.options()),
      uploads_(installation.database().string() + "-uploads"),
      files_(options_, uploads_) {}

absl::StatusOr<std::string> SceneEditor::Stored() const {
  if (!options_.scene_file) return installation_.scene()->source.text;
  absl::StatusOr<std::string> bytes = ReadFile(*options_.scene_file, 4 * kMaxSceneBytes);
  // One that has gone can be saved again.
  return absl::IsNotFound(bytes.status()) ? "" : bytes;
}

absl::StatusOr<v1::OpenedScene> SceneEditor::Open() {
  const std::shared_ptr<const Scene> playing = installation_.scene();
  ASSIGN_OR_RETURN(const std::string stored, Stored());
  ASSIGN_OR_RETURN(const std::string text,
                   DecodeText(stored.empty() ? playing->source.text : stored));
  v1::OpenedScene opened;
  opened.set_missing(stored.empty());
  opened.set_name(options_.scene->source.name);
  opened.set_text(text);
  opened.set_tag(TagOf(stored));
  opened.set_has_file(options_.scene_file.has_value());
  opened.set_playing(text == playing->source.text);
  opened.mutable_overrides()->Add(options_.overrides.begin(), options_.overrides.end());
  const std::lock_guard lock(mutex_);
  for (const std::string& name : files_.Names(*playing)) opened.add_files(name);
  return opened;
}

v1::CheckedScene SceneEditor::Check(const std::string& text) {
  const std::lock_guard lock(mutex_);
  const std::string& name = options_.scene->source.name;
  const auto scene = files_.Load(text, *installation_.scene(), HeldFiles::Reading::kFromMemory);
  v1::CheckedScene checked;
  if (!scene.ok()) {
    AddProblem(scene.status().message(), name, /*warning=*/false, checked);
    return checked;
  }
  std::vector<std::string> warnings = FindWarnings(**scene);
  if (const std::optional<std::string> heavy = FindOverload(**scene)) warnings.push_back(*heavy);
  for (const std::string& warning : warnings) AddProblem(warning, name, /*warning=*/true, checked);
  *checked.mutable_scene() = Describe(**scene);
  return checked;
}

absl::StatusOr<std::string> SceneEditor::Save(const Scene& scene, const std::string& tag) const {
  const auto unchanged = [&]() -> absl::StatusOr<std::string> {
    ASSIGN_OR_RETURN(std::string stored, Stored());
    if (TagOf(stored) == tag) return stored;
    return absl::AbortedError(
        absl::StrCat(scene.source.name, " has been changed elsewhere since this text was opened"));
  };
  ASSIGN_OR_RETURN(const std::string before, unchanged());
  if (!options_.scene_file) return scene.source.text;
  // Renaming would replace it all the same.
  std::error_code missing;
  const std::filesystem::perms allowed =
      std::filesystem::status(*options_.scene_file, missing).permissions();
  if ((allowed & std::filesystem::perms::owner_write) == std::filesystem::perms::none)
    return absl::FailedPreconditionError(scene.source.name + " is read-only");
  for (const auto& [name, asset] : scene.source.assets)
    RETURN_IF_ERROR(uploads_.Install(std::string(FileNameOf(name)), files_.folder()));
  if (DecodeText(before).value_or("") == scene.source.text) return before;

  const std::string bytes = absl::StrContains(before, "\r\n")
                                ? absl::StrReplaceAll(scene.source.text, {{"\n", "\r\n"}})
                                : scene.source.text;
  ASSIGN_OR_RETURN(PendingFile pending, PendingFile::Create(*options_.scene_file));
  RETURN_IF_ERROR(pending.Write(bytes));
  // Writing takes a while, and renaming none.
  RETURN_IF_ERROR(unchanged().status());
  RETURN_IF_ERROR(pending.Commit());
  return bytes;
}

absl::StatusOr<v1::AppliedScene> SceneEditor::Apply(const v1::ApplySceneRequest& request,
                                                    const std::string& sender) {
  if (request.tag().empty()) return Invalid("tag is missing; OpenScene gives it");
  ASSIGN_OR_RETURN(SceneReloader* const reloader, installation_.reloader());
  const std::lock_guard lock(mutex_);
  const auto reading =
      options_.scene_file ? HeldFiles::Reading::kFromDisk : HeldFiles::Reading::kFromMemory;
  ASSIGN_OR_RETURN(const auto scene, files_.Load(request.text(), *installation_.scene(), reading));
  v1::AppliedScene applied;
  const auto save = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const std::string stored, Save(*scene, request.tag()));
    applied.set_tag(TagOf(stored));
    applied.set_saved(options_.scene_file.has_value());
    return absl::OkStatus();
  };
  const auto mode = request.restart() ? v1::ReloadRequest::RESTART : v1::ReloadRequest::CARRY_ON;
  ASSIGN_OR_RETURN(*applied.mutable_reload(), reloader->Apply(scene, mode, sender, save));
  return applied;
}

absl::StatusOr<v1::UploadReply> SceneEditor::Upload(const v1::UploadRequest& request) {
  v1::UploadReply reply;
  ASSIGN_OR_RETURN(*reply.mutable_id(),
                   request.id().empty() ? uploads_.Begin(request.name()) : request.id());
  RETURN_IF_ERROR(uploads_.Append(reply.id(), request.data()));
  if (request.last()) {
    ASSIGN_OR_RETURN(*reply.mutable_name(), uploads_.Finish(reply.id()));
  }
  return reply;
}

}  // namespace temblor::server

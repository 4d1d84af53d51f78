#include "base/file_origins.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/model/registry.h"
#include "engine/scene/address.h"
#include "engine/text/toml_writer.h"

namespace temblor {
namespace {

bool NamesFile(string_view key, const Setting& value) {
  if (value.type != Setting::Type::kText || value.text.empty()) return false;
  if (SameName(key, "layout")) return true;
  for (const ModelInfo* model : Models()) {
    for (const Parameter& parameter : model->parameters) {
      if (parameter.is_file() && SameName(parameter.name, key)) return true;
    }
    // A section that is text may name one, as `links` does.
    if (FindName("section", key, model->sections).ok()) return true;
  }
  return false;
}

absl::Status RenameInOverrides(const std::string& from, const std::string& to,
                               std::vector<std::string>& overrides) {
  for (std::string& text : overrides) {
    ASSIGN_OR_RETURN(auto sides, ParseAssignment(text));
    auto& [key, value] = sides;
    const absl::StatusOr<Address> address = ParseAddress(key);
    if (!address.ok() || !NamesFile(address->name, value) || value.text != from) continue;
    value.key = address->name;
    value.text = to;
    text = absl::StrCat(address->target, ".",
                        absl::StripAsciiWhitespace(WriteToml({.items = {value}})));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<FileOrigins> FileOrigins::Find(SceneSource& source,
                                              std::filesystem::path scene_folder) {
  FileOrigins origins;
  origins.scene_folder_ = std::move(scene_folder);
  if (source.overrides.empty()) return origins;

  ASSIGN_OR_RETURN(Setting document, ParseDocument(source));
  std::set<std::string> in_text;
  std::set<std::string> in_overrides;
  for (const char* kind : {"instrument", "room"}) {
    for (const Setting& table : document.Tables(kind)) {
      for (const Setting& entry : table.items) {
        if (!NamesFile(entry.key, entry)) continue;
        (absl::StartsWith(entry.location, "--set ") ? in_overrides : in_text).insert(entry.text);
      }
    }
  }
  for (const std::string& given : in_overrides) {
    std::string name = given;
    std::error_code error;
    const std::filesystem::path beside = origins.scene_folder_ / given;
    if (in_text.contains(given) && beside != given &&
        !std::filesystem::equivalent(given, beside, error)) {
      while (in_text.contains(name) || in_overrides.contains(name)) name.insert(0, "./");
      RETURN_IF_ERROR(RenameInOverrides(given, name, source.overrides));
    }
    origins.from_overrides_.insert(name);
  }
  return origins;
}

}  // namespace temblor

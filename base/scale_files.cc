#include "base/scale_files.h"

#include "base/log.h"
#include "engine/core/names.h"
#include "engine/scene/format.h"
#include "engine/signal/scale.h"

namespace temblor {
namespace {

// Of an instrument or a voice.
absl::Status CheckScaleFileOf(const Setting& table, const Assets& assets) {
  const Setting* file = table.Find("scale_file");
  if (file == nullptr || file->text.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const string_view text, FindText(assets, file->text));
  const absl::Status status =
      Within(Quoted(file->text), Scale::CheckNotKeyboardMap(file->text, text));
  return status.ok() ? status : file->Error(status.message());
}

}  // namespace

absl::Status CheckScaleFiles(const Scene& scene) {
  if (scene.source.assets.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const Setting document, ParseDocument(scene.source));
  ASSIGN_OR_RETURN(const int format, ReadFormat(document));
  for (const Setting& instrument : document.Tables("instrument")) {
    absl::Status status = CheckScaleFileOf(instrument, scene.source.assets);
    for (const Setting& voice : instrument.Tables("voice"))
      status.Update(CheckScaleFileOf(voice, scene.source.assets));
    if (status.ok()) continue;
    if (format > 1) return status;
    Log("scene", status.message(), ". In format 1 its numbers are played as pitches all the same");
  }
  return absl::OkStatus();
}

}  // namespace temblor

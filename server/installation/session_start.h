#pragma once

#include <memory>

#include "server/installation/options.h"
#include "server/timeline/live_runner.h"

namespace temblor::server {

// After a longer outage the timeline carries on from the logged state, unless a node turns out to
// have played on.
inline constexpr std::chrono::minutes kShortOutage{2};

// Whether two scenes' texts, with their overrides, differ only in how they are written.
bool MeanTheSame(const SceneSource& a, const SceneSource& b);

// Has the log remember that its session takes edits, whatever its scene's key `reload` says. Then a
// crash between the saving of a scene and its edit does not start the piece again.
void NoteEditing(const std::string& timeline, LogWriter& log);

// Begins a new session from `engine`, which sounds after `pause`.
std::shared_ptr<LiveRunner> BeginLive(Engine engine, Ticks pause, const Options& options,
                                      LogWriter& log, const Clock& clock);

// Opens the live timeline of `options.scene`. It resumes the log's last session if that is of the
// same scene, or of one that can be edited into it, and was never ended. Otherwise it begins a new
// one. It never fails or stalls because of what the log holds.
absl::StatusOr<std::shared_ptr<LiveRunner>> OpenLive(const Options& options, LogWriter& log,
                                                     const Clock& clock);

// At its beginning, or at `options.from` with no input so far.
absl::StatusOr<Engine> StartPiece(std::shared_ptr<const Scene> scene, const Options& options);

}  // namespace temblor::server

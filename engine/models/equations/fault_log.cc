#include "engine/models/equations/fault_log.h"

#include <algorithm>

#include "engine/core/names.h"
#include "engine/models/equations/instrument.h"

namespace temblor::equations {

void FaultLog::Note(const VoicePlayer::BadKey& bad_key) {
  kind_ = kBadKey;
  ticks_ago_ = 0;
  bad_key_ = bad_key;
}

std::optional<Fault> FaultLog::Describe(const Simulation& simulation) const {
  if (kind_ == kNone) return std::nullopt;
  const System& system = *simulation.plan().system;
  if (kind_ == kBadKey) {
    const bool partial = bad_key_.key == kVoiceKeys;
    return Fault{absl::StrCat("fell silent in voice ", bad_key_.voice + 1,
                              system.copies > 1 ? absl::StrCat(" of copy ", bad_key_.copy + 1) : "",
                              ", whose ", partial ? "partial" : NameOf(VoiceKey(bad_key_.key)),
                              " was infinite or not a number"),
                 Ticks(ticks_ago_)};
  }
  const Simulation::Failure& failure = simulation.last_failure();
  const double times = simulation.restarts();
  return Fault{
      absl::StrCat("started again ", times == 1 ? "once," : FormatNumber(times) + " times, last",
                   " because ", ItemName(system, system.states[failure.state].name, failure.copy),
                   failure.finite ? " passed the limit" : " was infinite or not a number",
                   "; if the equations are right, `temblor analyze` tells whether dt is too large"),
      Ticks(ticks_ago_)};
}

void FaultLog::Transfer(StateArchive& archive, const System& system) {
  archive.Field(kind_, kNone, kBadKey);
  archive.Field(ticks_ago_, 0, int64_t{1} << 42);
  archive.Field(bad_key_.voice, 0, static_cast<int>(system.voices.size()));
  archive.Field(bad_key_.copy, 0, system.copies - 1);
  archive.Field(bad_key_.key, 0, kVoiceKeys);
  archive.Require(kind_ != kRestarted || !system.states.empty());
}

}  // namespace temblor::equations

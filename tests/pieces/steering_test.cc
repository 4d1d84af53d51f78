// A piece plays its instruments, and leaves their main controls to whoever steers it.
#include <absl/strings/str_split.h>

#include "engine/scene/resolve.h"
#include "tests/pieces/audition.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::test {
namespace {

constexpr std::pair<const char*, const char*> kSettings[] = {
    {"lattice", "web.scale=bohlen-pierce web.mass=5 web.stiffness=2 web.damping=4 web.gain_db=-20"},
    {"lattice", "web.drive=9 web.bell_root_hz=600 web.nx=5"},
    {"dome", "web.scale=harmonics web.mass=20 web.damping=4 web.gain_db=-20"},
    {"standard-map", "standard-map.k=0.2 standard-map.frequency_hz=900 standard-map.gain_db=-20"},
    {"fracwave", "fracwave.transpose=12 fracwave.gain_db=-20 fracwave.x0=30"},
    {"scratch", "scratch.lambda=0.85 scratch.dx=0.01 scratch.rate_hz=5000 scratch.gain_db=-20"},
    {"gallery", "sand.f_offset=900 web.gain_db=12 stones.gain_db=20 pendulum.gain_db=12"},
};

TEST(PieceSteering, IsHeardAndNoRouteOrCueTakesItBack) {
  for (const auto& [name, assignments] : kSettings) {
    const auto scene = MakeScene(name);
    const Spectrogram untouched = Audition(scene).Play(Ticks(3000)).spectrogram();
    for (const string_view word : absl::StrSplit(assignments, ' ')) {
      const Input input = SetAt(*scene, 0, std::string(word)).input;
      SCOPED_TRACE(absl::StrCat(name, ": ", word));
      Audition steered(scene);
      steered.Apply(input);
      EXPECT_GT(Difference(steered.Play(Ticks(3000)).spectrogram(), untouched), 0.1);

      const Resolved found = Must(Resolve(*scene, input));
      for (const RouteSpec& route : scene->routes) {
        if (route.source.kind != SourceRef::Kind::kOutput) continue;  // A joystick is a hand too.
        EXPECT_FALSE(route.to == RouteSpec::To::kParameter && route.part == found.target &&
                     route.row == found.row);
      }
      for (const CueSpec& cue : scene->cues) {
        for (const Input& cued : cue.inputs)
          EXPECT_FALSE(cued.target == input.target && cued.name == input.name) << cue.name;
      }
    }
  }
}

}  // namespace
}  // namespace temblor::test

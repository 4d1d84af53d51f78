// For the tests of the models that compute their own samples.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/spectrum.h"

namespace temblor::test {

// A scene with one instrument, named `it`. `rest` continues the instrument's table.
inline std::string SoloText(string_view model, string_view rest) {
  return absl::StrCat("[[instrument]]\nname = 'it'\nmodel = '", model, "'\n", rest, "\n");
}

// Plays the first instrument of a scene, and hears it before any room does.
class Solo {
 public:
  explicit Solo(const std::shared_ptr<const Scene>& scene) : engine_(Must(Engine::Start(scene))) {}
  Solo(string_view model, string_view rest, Assets assets = {})
      : Solo(MakeScene(SoloText(model, rest), {}, std::move(assets))) {}

  const Scene& scene() const { return engine_.scene(); }
  std::string State() const { return engine_.Save(); }
  // One that joins now, from the saved state.
  Solo Joiner() const { return Solo(Must(Engine::Restore(engine_.shared_scene(), State()))); }

  // These take effect in the next tick.
  void Set(string_view assignment) {
    inputs_.push_back(Must(SetInput(scene(), absl::StrCat(name(), ".", assignment))));
  }
  void Act(string_view action, const std::vector<double>& arguments = {}) {
    inputs_.push_back(Must(ActionInput(scene(), absl::StrCat(name(), ".", action), arguments)));
  }

  // The sum of the voices, at the levels that a renderer would give them.
  std::vector<float> Play(int ms) {
    std::vector<float> sum(ms * kFramesPerTick);
    for (int tick = 0; tick < ms; ++tick) {
      engine_.Advance(std::exchange(inputs_, {}));
      const Signals& signals = engine_.sound().instruments[0].signals;
      levels_.resize(signals.placement.size());
      for (size_t voice = 0; voice < levels_.size(); ++voice) {
        const float from = std::exchange(levels_[voice], signals.placement.level[voice]);
        for (int frame = 0; frame < kFramesPerTick; ++frame) {
          const float level = from + (levels_[voice] - from) * (frame + 1) / kFramesPerTick;
          sum[tick * kFramesPerTick + frame] +=
              level * signals.samples[voice * kFramesPerTick + frame];
        }
      }
    }
    return sum;
  }

  // The next `ms`, once any change has had time to arrive.
  Spectrum Settled(int ms = 500) {
    Play(300);
    return Spectrum(Play(ms));
  }

  // The strongest component above `hz`, relative to the strongest of all, in 40 ms around a change.
  template <typename Change>
  double SplashDb(double hz, Change change) {
    Play(300);
    std::vector<float> heard = Play(19);
    change();
    const std::vector<float> after = Play(21);
    heard.insert(heard.end(), after.begin(), after.end());
    const Spectrum spectrum(heard);
    return spectrum.PeakDb(hz) - spectrum.PeakDb();
  }

  double Output(string_view output, int index = 0) const {
    const Part& part = engine_.part(0);
    return part.model().ReadOutput(Must(FindNamed("output", output, part.spec().model->outputs)),
                                   index);
  }

 private:
  explicit Solo(Engine engine) : engine_(std::move(engine)) {}

  const std::string& name() const { return scene().instruments[0].name; }

  Engine engine_;
  std::vector<Input> inputs_;
  std::vector<float> levels_;
};

// Checks that a node that joins now hears, and becomes, exactly the same.
inline void ExpectJoinerAgrees(Solo& solo, int ms) {
  Solo joiner = solo.Joiner();
  // The levels of the first tick ramp up from nothing.
  joiner.Play(1);
  solo.Play(1);
  EXPECT_TRUE(joiner.Play(ms) == solo.Play(ms));
  EXPECT_TRUE(joiner.State() == solo.State());
}

}  // namespace temblor::test

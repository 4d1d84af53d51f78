#pragma once

#include <string>
#include <vector>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::lattice {

// One lattice, "web", with these lines of TOML, in a room of one speaker unless told otherwise.
inline std::string SceneWith(const std::string& lines, int speakers = 1) {
  return absl::StrCat("[[room]]\nname = 'hall'\nring = ", speakers,
                      "\n[[instrument]]\nname = 'web'\nmodel = 'lattice'\n", lines);
}

// Particles count from 1 here, as they do for users.
class PlayedLattice {
 public:
  explicit PlayedLattice(const std::string& lines, int speakers = 1, Assets assets = {})
      : engine_(test::Must(
            Engine::Start(test::MakeScene(SceneWith(lines, speakers), {}, std::move(assets))))) {}

  Engine& engine() { return engine_; }

  void Run(int ticks) {
    while (ticks-- > 0) engine_.Advance();
  }
  // Each of these takes a tick.
  void Set(const std::string& assignment) {
    Apply(test::Must(SetInput(engine_.scene(), "web." + assignment)));
  }
  void Act(const std::string& action, const std::vector<double>& arguments = {}) {
    Apply(test::Must(ActionInput(engine_.scene(), "web." + action, arguments)));
  }

  double Read(const std::string& output, int particle = 1) const {
    const Part& part = engine_.part(0);
    const int number = test::Must(FindNamed("output", output, part.spec().model->outputs));
    return part.model().ReadOutput(number, particle - 1);
  }

  // The first speaker's.
  std::vector<float> Record(int ticks) { return test::Record(engine_, Ticks(ticks))[0]; }

 private:
  void Apply(const Input& input) { engine_.Advance({&input, 1}); }

  Engine engine_;
};

}  // namespace temblor::lattice

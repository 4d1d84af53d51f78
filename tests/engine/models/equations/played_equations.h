#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::equations {

using test::FailsWith;
using test::Must;

// An instrument `it` on one speaker. Its equations begin on line 6, and `rest` continues its table.
inline std::string SceneText(string_view equations, string_view rest = "") {
  return absl::StrCat(
      "room = { name = 'main', ring = 1 }\n[[instrument]]\nname = 'it'\nmodel = 'equations'\n",
      "equations = \"\"\"\n", equations, "\n\"\"\"\n", rest, "\n");
}

class Played {
 public:
  explicit Played(string_view equations, string_view rest = "", Assets assets = {})
      : Played(test::MakeScene(SceneText(equations, rest), {}, std::move(assets))) {}
  explicit Played(std::shared_ptr<const Scene> scene)
      : engine_(Must(Engine::Start(std::move(scene)))) {}

  Engine& engine() { return engine_; }

  // These take effect in the next tick.
  void Give(Input input) { inputs_.push_back(std::move(input)); }
  void Set(const std::string& assignment) { Give(Must(SetInput(engine_.scene(), assignment))); }
  void Act(const std::string& action, const std::vector<double>& arguments = {}) {
    Give(Must(ActionInput(engine_.scene(), "it." + action, arguments)));
  }

  Played& Run(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) engine_.Advance(std::exchange(inputs_, {}));
    return *this;
  }

  // Every copy's.
  std::vector<double> All(string_view name, int part = 0) const {
    const Model& model = engine_.part(part).model();
    const int output = Must(FindNamed("output", name, engine_.scene().part(part).model->outputs));
    std::vector<double> values(model.OutputSize(output));
    for (int i = 0; i < std::ssize(values); ++i) values[i] = model.ReadOutput(output, i);
    return values;
  }
  double operator[](string_view name) const { return All(name).front(); }

  std::string fault() const { return engine_.part(0).model().LastFault().value_or(Fault()).what; }

 private:
  Engine engine_;
  std::vector<Input> inputs_;
};

}  // namespace temblor::equations

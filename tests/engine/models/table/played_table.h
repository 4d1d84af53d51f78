#pragma once

#include <string>
#include <vector>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/timeline/engine.h"
#include "tests/support/checks.h"
#include "tests/support/random_inputs.h"

namespace temblor::test {

// A table called `it`, with these keys. They may go on with other parts of the scene.
inline absl::StatusOr<std::shared_ptr<const Scene>> TableScene(const std::string& csv,
                                                               const std::string& keys) {
  return ParseScene(
      {"test.toml",
       "format = 2\n[[instrument]]\nname = 'it'\nmodel = 'table'\nfile = 'a.csv'\n" + keys},
      TableLoader(csv));
}

class PlayedTable {
 public:
  PlayedTable(const std::string& csv, const std::string& keys)
      : engine_(Must(Engine::Start(Must(TableScene(csv, keys))))) {}

  Engine& engine() { return engine_; }
  const ModelInfo& info() const { return *engine_.part(0).spec().model; }

  double operator[](const char* output) const { return Item(output, 0); }
  double Item(const char* output, int index) const {
    return engine_.part(0).model().ReadOutput(Must(FindNamed("output", output, info().outputs)),
                                              index);
  }

  PlayedTable& Run(int ticks) {
    while (ticks-- > 0) engine_.Advance();
    return *this;
  }
  // Each takes a tick.
  PlayedTable& Set(const std::string& assignment) {
    return Apply(Must(SetInput(engine_.scene(), "it." + assignment)));
  }
  PlayedTable& Seek(double progress) {
    return Apply({Input::Kind::kAction, "it", "seek", {}, {progress}});
  }

  // The tick and the value of each row that is played, from now on for a while.
  std::vector<std::pair<int, double>> Rows(const char* column, int ticks) {
    std::vector<std::pair<int, double>> rows;
    for (int tick = 0; tick < ticks; ++tick, Run(1)) {
      if ((*this)["row"] == 1) rows.emplace_back(tick, (*this)[column]);
    }
    return rows;
  }

 private:
  PlayedTable& Apply(const Input& input) {
    engine_.Advance({&input, 1});
    return *this;
  }

  Engine engine_;
};

}  // namespace temblor::test

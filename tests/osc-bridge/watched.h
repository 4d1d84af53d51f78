#pragma once

#include <string>
#include <vector>

#include "proto/describe.h"
#include "temblor/v1/watch.pb.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::osc {

// The first frame of a watch, without outputs. `scene` is as for test::MakeScene.
inline v1::WatchFrame FirstFrame(const std::string& scene,
                                 std::vector<std::string> overrides = {}) {
  const Engine engine = test::Must(Engine::Start(test::MakeScene(scene, std::move(overrides))));
  v1::WatchFrame frame;
  *frame.mutable_scene() = Describe(engine.scene());
  for (int i = 0; i < engine.scene().parts(); ++i) *frame.add_parts() = Describe(engine.part(i));
  return frame;
}

}  // namespace temblor::osc

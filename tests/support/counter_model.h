// A model for tests of what the five cannot show: a description that grows from one version to the
// next, parameters that an instrument brings itself, and a cost that a test chooses.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/scene/scene.h"

namespace temblor::test {

// The output `count` rises each tick by `step`, and by each parameter that the key `knobs` names.
// `work_us` is what a tick costs, and is passed to `work`; the estimate sees a tenth of it.
//
// Version 2 adds the parameter `boost`, and the field `boosted`. Version 3 counts down instead.
ModelInfo CounterModel(int version = 1, const std::function<void(double work_us)>& work = nullptr);

// A scene of any model, and of this one as "counter".
std::shared_ptr<const Scene> SceneWith(const ModelInfo& counter, const std::string& text,
                                       std::vector<std::string> overrides = {});

}  // namespace temblor::test

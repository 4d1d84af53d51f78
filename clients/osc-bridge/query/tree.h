// The bridge's addresses as OSCQuery describes them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "base/osc_message.h"
#include "clients/osc-bridge/parameters/scene_mirror.h"

namespace temblor::osc {

// Follows the name of an output that a parameter or an action has too.
inline constexpr char kOutputSuffix[] = ".out";

// An output that is sent under /temblor.
struct OutputShape {
  std::string instrument;
  v1::OutputDescription description;
  int items = 0;
  bool split = false;  // Whether each item has an address.
};

// All that the tree shows at one moment. It is cheap to copy.
struct TreeSource {
  template <typename T>
  using Shared = std::shared_ptr<const std::vector<T>>;

  SceneMirror mirror;
  Shared<OutputShape> outputs = std::make_shared<std::vector<OutputShape>>();
  Shared<Message> latest = std::make_shared<std::vector<Message>>();  // Of the last frame.
  Shared<std::string> presets = std::make_shared<std::vector<std::string>>();
};

// The node at a path with all that lies below it, or null if there is none.
nlohmann::ordered_json DescribeNode(const TreeSource& source, string_view path);

}  // namespace temblor::osc

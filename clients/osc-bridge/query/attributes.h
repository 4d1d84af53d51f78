// The attributes of OSCQuery's nodes, but for FULL_PATH and CONTENTS.
#pragma once

#include <nlohmann/json.hpp>

#include "clients/osc-bridge/query/tree.h"

namespace temblor::osc {

using Json = nlohmann::ordered_json;

enum class Access { kNone, kRead, kWrite, kReadWrite };

// Chataigne names a control by its description, so each begins with a name of its own.
Json Attributes(string_view type, Access access, string_view name, string_view help);

Json ParameterAttributes(const SceneMirror::Setting& setting);
Json ActionAttributes(const v1::ActionDescription& action, std::optional<int> item);
// `latest` may be null.
Json OutputAttributes(const OutputShape& output, std::optional<int> item, const Message* latest);

}  // namespace temblor::osc

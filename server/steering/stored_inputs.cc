#include "server/steering/stored_inputs.h"

#include <absl/strings/match.h>
#include <nlohmann/json.hpp>

#include "server/steering/legacy_settings.h"

namespace temblor::server {
namespace {

// With the names of the columns in the log's `inputs` table.
nlohmann::json InputsToJson(const std::vector<Input>& inputs) {
  nlohmann::json list = nlohmann::json::array();
  for (const Input& input : inputs) {
    list.push_back({{"kind", std::string(KindName(input.kind))},
                    {"target", input.target},
                    {"name", input.name},
                    {"numbers", input.values}});
    if (input.index) list.back()["item"] = *input.index;
  }
  return list;
}

absl::StatusOr<std::vector<Input>> InputsFromJson(const nlohmann::json& list) {
  std::vector<Input> inputs;
  for (const nlohmann::json& each : list) {
    const std::optional<Input::Kind> kind = KindNamed(each.at("kind").get<std::string>());
    if (!kind) return absl::DataLossError("it was stored by a later version of Temblor");
    inputs.push_back({*kind, each.at("target"), each.at("name"), std::nullopt,
                      each.at("numbers").get<std::vector<double>>()});
    if (each.contains("item")) inputs.back().index = each.at("item").get<int>();
  }
  return inputs;
}

}  // namespace

std::string EncodeInputs(const StoredInputs& stored) {
  nlohmann::json object = {{"inputs", InputsToJson(stored.inputs)}};
  if (!stored.overruled.empty()) object["overruled"] = stored.overruled;
  if (!stored.replaced.empty()) object["replaced"] = InputsToJson(stored.replaced);
  return object.dump();
}

absl::StatusOr<StoredInputs> DecodeInputs(string_view bytes, const Scene& scene) {
  if (!absl::StartsWith(bytes, "{")) return ReadLegacySettings(bytes, scene);
  try {
    const auto object = nlohmann::json::parse(bytes.begin(), bytes.end());
    StoredInputs stored;
    if (object.contains("overruled")) object.at("overruled").get_to(stored.overruled);
    ASSIGN_OR_RETURN(stored.inputs, InputsFromJson(object.at("inputs")));
    ASSIGN_OR_RETURN(stored.replaced,
                     InputsFromJson(object.value("replaced", nlohmann::json::array())));
    return stored;
  } catch (const nlohmann::json::exception&) {
    return absl::DataLossError("it is damaged in the log");
  }
}

}  // namespace temblor::server

#include <iostream>
#include <list>

#include <absl/strings/str_join.h>
#include <nlohmann/json.hpp>

#include "clients/cli/options.h"
#include "engine/core/names.h"
#include "engine/model/registry.h"
#include "engine/model/room_controls.h"
#include "engine/signal/shared_parameters.h"

namespace temblor::cli {
namespace {

std::string InCode(const std::string& name, bool indexed = false) {
  return absl::StrCat("`", name, indexed ? "[i]`" : "`");
}

std::string ValuesOf(const Parameter& parameter) {
  if (parameter.is_file()) return "a file";
  if (parameter.type == Parameter::Type::kSwitch) return "true, false";
  if (parameter.type == Parameter::Type::kChoice) return absl::StrJoin(parameter.choices, ", ");
  return absl::StrCat(FormatNumber(parameter.min), " to ", FormatNumber(parameter.max),
                      parameter.unit.empty() ? "" : " ", parameter.unit,
                      parameter.type == Parameter::Type::kInteger ? ", whole" : "");
}

// Markdown tables, so that the manual's reference page is this command's output.
void PrintModel(const ModelInfo& model) {
  std::cout << "## " << model.name << "\n\n"
            << model.summary << ".\n\n"
            << "| Parameter | Values | Default | Live | Meaning |\n|---|---|---|---|---|\n";
  for (const Parameter& parameter : model.parameters) {
    std::cout << "| " << InCode(parameter.name, parameter.max_items > 0) << " | "
              << ValuesOf(parameter) << " | "
              << (parameter.is_file() ? "none" : parameter.Format(parameter.initial)) << " | "
              << (parameter.live && !parameter.is_file() ? "yes" : "no") << " | " << parameter.help
              << " |\n";
  }
  if (!model.actions.empty()) std::cout << "\n| Action | Arguments | Meaning |\n|---|---|---|\n";
  for (const Action& action : model.actions) {
    std::cout << "| " << InCode(action.name, action.max_index > 0) << " | "
              << absl::StrJoin(NamesOf(action.arguments), ", ") << " | " << action.help << " |\n";
  }
  std::cout << "\n| Output | Usual range | Meaning |\n|---|---|---|\n";
  for (const Output& output : model.outputs) {
    std::cout << "| " << InCode(output.name, output.indexed) << " | "
              << (output.pulse ? "a pulse"
                               : FormatNumber(output.low) + " to " + FormatNumber(output.high))
              << " | " << output.help << " |\n";
  }
}

nlohmann::ordered_json ModelAsJson(const ModelInfo& model) {
  nlohmann::ordered_json parameters;
  for (const Parameter& parameter : model.parameters) {
    parameters.push_back({{"name", parameter.name},
                          {"unit", parameter.unit},
                          {"min", parameter.min},
                          {"max", parameter.max},
                          {"default", parameter.initial},
                          {"choices", parameter.choices},
                          {"live", parameter.live && !parameter.is_file()},
                          {"help", parameter.help}});
  }
  return {{"name", model.name},
          {"summary", model.summary},
          {"parameters", parameters},
          {"actions", NamesOf(model.actions)},
          {"outputs", NamesOf(model.outputs)}};
}

struct ModelsCommand {
  std::optional<std::string> name;
  bool json = false;

  absl::Status Run() const {
    std::list<ModelInfo> instruments;
    std::vector<const ModelInfo*> models;
    for (const ModelInfo* kind : Models()) {
      AddSharedParameters(instruments.emplace_back(*kind));
      models.push_back(&instruments.back());
    }
    models.push_back(&RoomControlsInfo());
    if (name) {
      std::vector<std::string> names(models.size());
      for (size_t i = 0; i < models.size(); ++i) names[i] = models[i]->name;
      ASSIGN_OR_RETURN(const int found, FindName("model", *name, names));
      models = {models[found]};
    }
    nlohmann::ordered_json report;
    for (const ModelInfo* model : models) {
      report.push_back(ModelAsJson(*model));
      if (json) continue;
      if (model != models.front()) std::cout << '\n';
      PrintModel(*model);
    }
    if (json) std::cout << report.dump(2) << '\n';
    return absl::OkStatus();
  }
};

void DefineModels(Command& command) {
  auto& models = command.Keep<ModelsCommand>();
  command.Text("NAME", "", models.name, "One model, or room (default: all)");
  AddJsonOption(command, models.json);
  command.Example("temblor models lattice", "What a scene can set on a lattice").Run([&models] {
    return models.Run();
  });
}

const Registration kModelsCommand(Registration::Group::kSetUp, "models",
                                  "List each model's parameters, actions and outputs",
                                  DefineModels);

}  // namespace
}  // namespace temblor::cli

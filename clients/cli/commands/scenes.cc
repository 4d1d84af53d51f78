#include <iostream>

#include <nlohmann/json.hpp>

#include "clients/cli/options.h"
#include "clients/cli/table.h"
#include "engine/core/names.h"
#include "engine/scene/built_in.h"

namespace temblor::cli {
namespace {

struct ScenesCommand {
  std::optional<std::string> name;
  bool json = false;

  absl::Status Run() const { return name ? Print(*name) : List(); }

  absl::Status Print(const std::string& wanted) const {
    const std::vector<BuiltInScene> scenes = BuiltInScenes();
    ASSIGN_OR_RETURN(const int found, FindNamed("built-in scene", wanted, scenes));
    const BuiltInScene& scene = scenes[found];
    const nlohmann::ordered_json report = {{"name", scene.name}, {"text", scene.text}};
    std::cout << (json ? report.dump(2) + "\n" : scene.text);
    return absl::OkStatus();
  }

  absl::Status List() const {
    std::vector<std::vector<std::string>> rows = {{"NAME", "SPEAKERS", "TITLE"}};
    nlohmann::ordered_json report;
    for (const BuiltInScene& built_in : BuiltInScenes()) {
      ASSIGN_OR_RETURN(const auto scene,
                       ParseScene({.name = built_in.name, .text = built_in.text}));
      rows.push_back({built_in.name, absl::StrCat(scene->speakers()), scene->title});
      report.push_back(
          {{"name", built_in.name}, {"speakers", scene->speakers()}, {"title", scene->title}});
    }
    if (json) {
      std::cout << report.dump(2) << '\n';
    } else {
      PrintTable(rows);
    }
    return absl::OkStatus();
  }
};

void DefineScenes(Command& command) {
  auto& scenes = command.Keep<ScenesCommand>();
  command.Text("NAME", "", scenes.name, "A scene to print in full");
  AddJsonOption(command, scenes.json);
  command.Example("temblor scenes", "List them")
      .Example("temblor scenes gallery > mine.toml", "Start a scene of your own from one")
      .Run([&scenes] { return scenes.Run(); });
}

const Registration kScenesCommand(Registration::Group::kSetUp, "scenes",
                                  "List or print the built-in scenes", DefineScenes);

}  // namespace
}  // namespace temblor::cli

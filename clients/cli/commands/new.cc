#include <filesystem>
#include <iostream>

#include <nlohmann/json.hpp>
#include <unistd.h>

#include "base/files.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"
#include "engine/core/names.h"
#include "engine/scene/built_in.h"

namespace temblor::cli {
namespace {

struct NewCommand {
  std::optional<std::string> name;
  std::optional<std::string> output;
  bool json = false;

  absl::Status Run() const {
    if (name) return Write(*name);
    return output ? Invalid("-o needs a NAME; `temblor new` lists them") : List();
  }

  absl::Status Write(const std::string& wanted) const {
    const std::vector<BuiltInScene> scenes = StartingPoints();
    ASSIGN_OR_RETURN(const int found, FindNamed("starting point", wanted, scenes));
    const BuiltInScene& scene = scenes[found];
    nlohmann::ordered_json report = {{"name", scene.name}, {"text", scene.text}};
    if (!output && (json || isatty(STDOUT_FILENO) == 0)) {
      std::cout << (json ? report.dump(2) + "\n" : scene.text);
      return absl::OkStatus();
    }
    const std::string file = output.value_or(scene.name + ".toml");
    if (std::error_code error; std::filesystem::exists(file, error))
      return Invalid(file, " exists, and would be overwritten; name another file with -o");
    RETURN_IF_ERROR(WriteFile(file, scene.text));
    std::cout << (json ? report.dump(2)
                       : absl::StrCat("Wrote ", file, ". Hear it with: temblor run ", file))
              << '\n';
    return absl::OkStatus();
  }

  absl::Status List() const {
    std::vector<std::vector<std::string>> rows = {{"NAME", "TITLE"}};
    nlohmann::ordered_json report;
    for (const BuiltInScene& scene : StartingPoints()) {
      ASSIGN_OR_RETURN(const Setting document, ParseDocument({scene.name, scene.text}));
      rows.push_back({scene.name, document.Find("title")->text});
      report.push_back({{"name", scene.name}, {"title", rows.back().back()}});
    }
    if (json) {
      std::cout << report.dump(2) << '\n';
    } else {
      PrintTable(rows);
    }
    return absl::OkStatus();
  }
};

void DefineNew(Command& command) {
  auto& options = command.Keep<NewCommand>();
  command
      .Text("NAME", "", options.name, "A starting point to write as a scene (default: list them)")
      .Text("-o,--output", "FILE", options.output,
            "Where to write it (default: NAME.toml, or wherever the output is redirected to)");
  AddJsonOption(command, options.json);
  command.Example("temblor new", "List them")
      .Example("temblor new lorenz -o storm.toml", "Begin an instrument of your own")
      .Run([&options] { return options.Run(); });
}

const Registration kNewCommand(Registration::Group::kSetUp, "new",
                               "Start a scene from equations that already sound", DefineNew);

}  // namespace
}  // namespace temblor::cli

#include "clients/cli/fade_options.h"
#include "clients/cli/remote.h"
#include "temblor/v1/control.pb.h"

namespace temblor::cli {
namespace {

struct PresetCommand {
  Remote remote;
  v1::PresetRequest request;
  bool with_combination = false;
  FadeOptions fade;

  absl::Status List() const {
    ASSIGN_OR_RETURN(const auto list,
                     remote.Call<v1::PresetList>("Control/ListPresets", v1::ListPresetsRequest()));
    std::string words;
    for (const v1::PresetList::Preset& preset : list.presets()) {
      absl::StrAppend(&words, preset.name(), preset.from_scene() ? " (in the scene)\n" : "\n");
    }
    remote.Report(list, words);
    return absl::OkStatus();
  }

  absl::Status Export() const {
    ASSIGN_OR_RETURN(const auto scene, remote.Call<v1::ExportedScene>("Control/ExportScene",
                                                                      v1::ExportSceneRequest()));
    remote.Report(scene, scene.toml());
    return absl::OkStatus();
  }

  template <typename Reply>
  void DefineNamed(Command command, const char* method, const char* example, const char* meaning) {
    command.Text("NAME", "", *request.mutable_name(), "The preset").Required();
    remote.AddTo(command);
    command.Example(example, meaning).Run([this, method]() -> absl::Status {
      request.set_with_combination(with_combination);
      fade.Fill(request);
      ASSIGN_OR_RETURN(const Reply reply, remote.Call<Reply>(method, request));
      remote.Report(reply, "");
      if constexpr (std::is_same_v<Reply, v1::Receipt>) ShowNotes(reply);
      return absl::OkStatus();
    });
  }
};

void DefinePreset(Command& command) {
  const auto fresh = [&]() -> PresetCommand& { return command.Keep<PresetCommand>(); };
  PresetCommand& lister = fresh();
  Command list = command.Subcommand("list", "List the scene's presets, and those saved since");
  lister.remote.AddTo(list);
  list.Example("temblor preset list", "See their names").Run([&lister] { return lister.List(); });

  PresetCommand& saver = fresh();
  Command save = command.Subcommand("save", "Keep the instruments' live parameters under a name");
  save.Flag("--combination", saver.with_combination, "Also keep each instrument's combination");
  saver.DefineNamed<v1::PresetList>(save, "Control/SavePreset", "temblor preset save evening",
                                    "Keep the sound as it is now");
  PresetCommand& recaller = fresh();
  Command recall = command.Subcommand("recall", "Play a preset");
  recaller.fade.AddTo(recall);
  recaller.DefineNamed<v1::Receipt>(recall, "Control/RecallPreset", "temblor preset recall evening",
                                    "Return to it");
  fresh().DefineNamed<v1::PresetList>(command.Subcommand("delete", "Forget a saved preset"),
                                      "Control/DeletePreset", "temblor preset delete evening",
                                      "Forget it");

  PresetCommand& exporter = fresh();
  Command print = command.Subcommand("export", "Print the scene with its parameters as they stand");
  exporter.remote.AddTo(print);
  print.Example("temblor preset export > tuned.toml", "Keep an afternoon's tuning as a scene")
      .Run([&exporter] { return exporter.Export(); });

  command.Example("temblor preset save evening", "Keep the sound as it is now")
      .Example("temblor preset recall evening", "Return to it")
      .Run([] { return Invalid("say list, save, recall, delete or export"); });
}

const Registration kPresetCommand(Registration::Group::kSteer, "preset",
                                  "Save, recall and export parameters", DefinePreset);

}  // namespace
}  // namespace temblor::cli

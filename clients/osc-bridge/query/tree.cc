#include "clients/osc-bridge/query/tree.h"

#include <algorithm>
#include <unordered_map>

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "clients/osc-bridge/query/attributes.h"

namespace temblor::osc {
namespace {

// Builds only what lies at or below one path, since a client may ask for each value in turn.
class TreeBuilder {
 public:
  TreeBuilder(const TreeSource& source, string_view path) : source_(source) {
    // A name may be written as the scene has it, too.
    for (const string_view word : absl::StrSplit(path, '/', absl::SkipEmpty())) {
      const size_t dot = std::min(word.find('.'), word.size());
      absl::StrAppend(&wanted_, "/", EscapeName(Unescape(word.substr(0, dot))), word.substr(dot));
    }
    for (const Message& message : *source.latest) latest_.emplace(message.address, &message);
  }

  Json Build() {
    const int parts = static_cast<int>(source_.mirror.parts().size());
    for (int part = 0; part < parts; ++part) {
      AddParameters(part, Form::kPlain);
      AddActions(source_.mirror.parts()[part]);
    }
    for (const OutputShape& output : *source_.outputs) AddOutput(output);
    for (int part = 0; part < parts; ++part) AddParameters(part, Form::kFader);
    AddCommands();
    return std::move(top_);
  }

 private:
  static Json Container(const std::string& path) {
    return {{"FULL_PATH", path.empty() ? "/" : path}, {"ACCESS", static_cast<int>(Access::kNone)}};
  }

  template <typename MakeAttributes>
  void Add(const std::string& path, const MakeAttributes& attributes) {
    if (!absl::StartsWith(path, wanted_)) return;
    const string_view below = string_view(path).substr(wanted_.size());
    if (!below.empty() && below[0] != '/') return;
    if (top_.is_null()) top_ = Container(wanted_);
    Json* node = &top_;
    std::string reached = wanted_;
    for (const string_view word : absl::StrSplit(below, '/', absl::SkipEmpty())) {
      absl::StrAppend(&reached, "/", word);
      node = &(*node)["CONTENTS"][std::string(word)];
      if (node->is_null()) *node = Container(reached);
    }
    node->update(attributes());
  }

  void AddParameters(int part, Form form) {
    const SceneMirror::Part& described = source_.mirror.parts()[part];
    const std::string folder = absl::StrCat(form == Form::kFader ? "/temblor/fader/" : "/temblor/",
                                            EscapeName(described.name), "/");
    for (int row = 0; row < described.model->parameters_size(); ++row) {
      const std::string path = folder + EscapeName(described.model->parameters(row).name());
      if (!absl::StartsWith(path, wanted_) && !absl::StartsWith(wanted_, path)) continue;
      for (SceneMirror::Setting& setting : source_.mirror.Settings({part, row})) {
        setting.address.form = form;
        const std::optional<int> item = setting.address.index;
        Add(item ? absl::StrCat(path, kItemsSuffix, "/", *item) : path,
            [&] { return ParameterAttributes(setting); });
      }
    }
  }

  void AddActions(const SceneMirror::Part& part) {
    const std::string folder = absl::StrCat("/temblor/", EscapeName(part.name), "/");
    for (const v1::ActionDescription& action : part.model->actions()) {
      const std::string path = folder + EscapeName(action.name());
      if (action.max_index() == 0) Add(path, [&] { return ActionAttributes(action, {}); });
      for (const int item : source_.mirror.Items(part, action.name(), action.max_index())) {
        Add(absl::StrCat(path, "/", item), [&] { return ActionAttributes(action, item); });
      }
    }
    if (part.has_combinations && !IsTaken(part.name, "next"))
      AddButton(folder + "next", "next", "The next combination");
  }

  void AddOutput(const OutputShape& output) {
    const std::string& name = output.description.name();
    const std::string sent_as = absl::StrCat("/temblor/", output.instrument, "/", name);
    const std::string path =
        absl::StrCat("/temblor/", EscapeName(output.instrument), "/", EscapeName(name),
                     IsTaken(output.instrument, name) ? kOutputSuffix : "");
    if (!output.split)
      return Add(path, [&] { return OutputAttributes(output, {}, Latest(sent_as)); });
    for (int item = 1; item <= output.items; ++item) {
      Add(absl::StrCat(path, "/", item),
          [&] { return OutputAttributes(output, item, Latest(absl::StrCat(sent_as, "/", item))); });
    }
  }

  void AddCommands() {
    for (const std::string& name : *source_.presets) {
      if (!IsTaken("preset", name)) AddButton("/temblor/preset/" + EscapeName(name), name, "");
    }
    for (const v1::CueDescription& cue : source_.mirror.scene().cues()) {
      if (!IsTaken("cue", cue.name()))
        AddButton("/temblor/cue/" + EscapeName(cue.name()), cue.name(), cue.what());
    }
    const auto add = [this](const char* name, const char* type, Access access, const char* help) {
      // An instrument of the same name keeps its folder.
      const auto& parts = source_.mirror.parts();
      if (std::ranges::count(parts, string_view(name), &SceneMirror::Part::name) > 0) return;
      Add(absl::StrCat("/temblor/", name), [&] { return Attributes(type, access, name, help); });
    };
    add("save_preset", "s", Access::kWrite, "Saves a preset under this name");
    add("next", "I", Access::kWrite, "The next combination of every instrument");
    if (!source_.mirror.scene().cues().empty())
      add("go", "I", Access::kWrite, "Fires the next cue");
    add("fade", "sff", Access::kWrite, "A parameter, the value to fade to and the seconds");
    add("event", "ssis", Access::kRead, "An instrument, a kind, its new combination and the cause");
    add("error", "s", Access::kRead, "Why a message was refused or altered");
  }

  void AddButton(const std::string& path, string_view name, string_view help) {
    Add(path, [&] { return Attributes("I", Access::kWrite, name, help); });
  }

  // Whether the part has a parameter or an action of exactly this name.
  bool IsTaken(const std::string& part, const std::string& name) const {
    const auto& parts = source_.mirror.parts();
    const auto found = std::ranges::find(parts, part, &SceneMirror::Part::name);
    const auto is_named = [&name](const auto& row) { return row.name() == name; };
    if (found == parts.end()) return false;
    const v1::ModelDescription& model = *found->model;
    return std::any_of(model.parameters().begin(), model.parameters().end(), is_named) ||
           std::any_of(model.actions().begin(), model.actions().end(), is_named);
  }

  const Message* Latest(const std::string& address) const {
    const auto found = latest_.find(address);
    return found == latest_.end() ? nullptr : found->second;
  }

  const TreeSource& source_;
  std::string wanted_;  // Empty for the root.
  std::unordered_map<std::string_view, const Message*> latest_;
  Json top_;
};

}  // namespace

Json DescribeNode(const TreeSource& source, string_view path) {
  return TreeBuilder(source, path).Build();
}

}  // namespace temblor::osc

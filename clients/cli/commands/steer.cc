// The commands that make one change to a running server: set, next, act, identify, trim, reload.
#include <algorithm>
#include <iostream>
#include <thread>

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>

#include "base/log.h"
#include "clients/cli/fade_options.h"
#include "clients/cli/remote.h"
#include "engine/core/names.h"
#include "engine/model/room_controls.h"
#include "temblor/v1/control.pb.h"

namespace temblor::cli {
namespace {

absl::Status Steer(const Remote& remote, const std::string& method,
                   const google::protobuf::Message& request) {
  ASSIGN_OR_RETURN(const auto receipt, remote.Call<v1::Receipt>("Control/" + method, request));
  std::string words;
  for (const v1::Event& event : receipt.events()) {
    absl::StrAppend(&words, event.instrument(), ": combination ", event.combination(), "\n");
  }
  remote.Report(receipt, words);
  ShowNotes(receipt);
  return absl::OkStatus();
}

struct SetCommand {
  Remote remote;
  std::vector<std::string> assignments;
  FadeOptions fade;

  absl::Status Run() const {
    v1::SetRequest request;
    fade.Fill(request);
    for (const std::string& text : assignments) {
      const size_t equals = text.find('=');
      if (equals == std::string::npos) {
        return Invalid(Quoted(text), " has no value: write NAME.PARAMETER=VALUE, such as sand.h=2");
      }
      v1::Assignment& assignment = *request.add_assignments();
      assignment.set_parameter(text.substr(0, equals));
      assignment.set_text(text.substr(equals + 1));
    }
    return Steer(remote, "Set", request);
  }
};

void DefineSet(Command& command) {
  auto& options = command.Keep<SetCommand>();
  command
      .Text("SETTING", "", options.assignments,
            "Live parameters of instruments or rooms, each as I.P=VALUE")
      .Required();
  options.fade.AddTo(command);
  options.remote.AddTo(command);
  command.Example("temblor set sand.h=2 sand.kappa=0.1", "Change two parameters in one tick")
      .Example("temblor set --fade 20m sand.gain_db=-30", "Fade one over twenty minutes")
      .Example("temblor set sand.h=cycle", "Hand a parameter back to the combinations")
      .Example("temblor set sand.eta=default", "Unset one, so that it is as the scene has it")
      .Example("temblor set hall.volume_db=-6 'hall.speaker_delay_ms[3]=4.5'",
               "Adjust a room; this is kept across restarts")
      .Run([&options] { return options.Run(); });
}

struct NextCommand {
  Remote remote;
  v1::NextRequest request;
};

void DefineNext(Command& command) {
  auto& options = command.Keep<NextCommand>();
  command.Text("INSTRUMENT", "", *options.request.mutable_instrument(),
               "Default: every instrument that has combinations");
  options.remote.AddTo(command);
  command.Example("temblor next sand", "Do what a visitor does").Run([&options] {
    return Steer(options.remote, "Next", options.request);
  });
}

struct ActCommand {
  Remote remote;
  std::string action;
  std::vector<std::string> arguments;

  absl::Status Run() const {
    v1::ActRequest request;
    request.set_action(action);
    for (const std::string& text : arguments) {
      double number = 0;
      if (!absl::SimpleAtod(text, &number)) return Invalid(Quoted(text), " is not a number");
      request.add_arguments(number);
    }
    return Steer(remote, "Act", request);
  }
};

void DefineAct(Command& command) {
  auto& options = command.Keep<ActCommand>();
  command.Text("I.ACTION", "", options.action, "An action of an instrument or a room")
      .Required()
      .Text("NUMBERS", "", options.arguments, "Its arguments, if it takes any");
  options.remote.AddTo(command);
  command.Example("temblor act web.kick", "Kick the lattice called web")
      .Example("temblor act 'web.drag[3]' 0.5", "Pull its third particle aside")
      .Run([&options] { return options.Run(); });
}

struct IdentifyCommand {
  Remote remote;
  std::optional<std::string> room;
  std::optional<int> speaker;

  // Names each speaker as it sounds.
  absl::Status Sound(const v1::RoomDescription& in, Ticks lead) const {
    v1::ActRequest request;
    request.set_action(speaker ? absl::StrCat(in.name(), ".identify_speaker[", *speaker, "]")
                               : in.name() + ".identify");
    Layout layout;
    for (const v1::RoomDescription::Speaker& each : in.speakers())
      layout.push_back({each.number()});
    if (speaker && std::ranges::count(layout, *speaker, &Speaker::output) == 0)
      return Invalid(in.name(), " has speakers ", ListOutputs(layout));
    RETURN_IF_ERROR(Steer(remote, "Act", request));
    if (remote.json()) return absl::OkStatus();
    std::this_thread::sleep_for(lead);
    for (const v1::RoomDescription::Speaker& each : in.speakers()) {
      if (speaker && speaker != each.number()) continue;
      std::cout << in.name() << " " << each.number() << ": "
                << (each.subwoofer() ? "subwoofer" : absl::StrCat(each.angle(), "°"));
      if (each.elevation() != 0) std::cout << ", elevation " << each.elevation() << "°";
      std::cout << std::endl;
      std::this_thread::sleep_for(kIdentifyEach);
    }
    return absl::OkStatus();
  }

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const auto scene,
                     remote.Call<v1::SceneDescription>("Control/Describe", v1::DescribeRequest()));
    std::vector<std::string> names;
    for (const v1::RoomDescription& each : scene.rooms()) names.push_back(each.name());
    const Ticks lead(scene.lead_ms());
    if (room) {
      ASSIGN_OR_RETURN(const int index, FindName("room", *room, names));
      return Sound(scene.rooms(index), lead);
    }
    if (names.size() > 1 && (speaker || remote.json())) {
      return Invalid("name one of the rooms, such as ", names.front());
    }
    for (const v1::RoomDescription& each : scene.rooms()) RETURN_IF_ERROR(Sound(each, lead));
    return absl::OkStatus();
  }
};

void DefineIdentify(Command& command) {
  auto& options = command.Keep<IdentifyCommand>();
  command.Text("ROOM", "", options.room, "Default: one room after another")
      .Number("--speaker", "N", options.speaker, 1, kMaxSpeakers, "Only this one of the room's");
  options.remote.AddTo(command);
  command.Example("temblor identify", "Walk round with a second of noise from each speaker")
      .Example("temblor identify hall --speaker 9", "Find one speaker")
      .Run([&options] { return options.Run(); });
}

struct TrimCommand {
  Remote remote;
  std::string node;
  std::optional<double> latency_ms;

  absl::Status Run() const {
    v1::SetTrimRequest request;
    request.set_node(node);
    request.set_latency_ms(latency_ms.value_or(0));
    RETURN_IF_ERROR(Steer(remote, "SetTrim", request));
    const auto status = remote.Call<v1::Status>("Control/GetStatus", v1::StatusRequest());
    const auto meant = [&](const v1::NodeStatus& each) {
      return absl::EqualsIgnoreCase(each.name(), node);
    };
    if (status.ok() && std::none_of(status->nodes().begin(), status->nodes().end(), meant)) {
      std::cerr << "No node called " << Quoted(node) << " is here; the trim waits for it.\n";
    }
    return absl::OkStatus();
  }
};

void DefineTrim(Command& command) {
  auto& options = command.Keep<TrimCommand>();
  command.Text("NODE", "", options.node, "A name from `temblor status`")
      .Required()
      .Number("MS", "", options.latency_ms, -500, 500, "The node plays this much earlier")
      .Required();
  options.remote.AddTo(command);
  command.Example("temblor trim foyer 2.5", "Make up for an amplifier that takes 2.5 ms")
      .Run([&options] { return options.Run(); });
}

struct ReloadCommand {
  Remote remote;
  bool carry_on = false;
  bool restart = false;

  absl::Status Run() const {
    if (carry_on && restart) return Invalid("give --carry-on or --restart, not both");
    v1::ReloadRequest request;
    if (carry_on) request.set_mode(v1::ReloadRequest::CARRY_ON);
    if (restart) request.set_mode(v1::ReloadRequest::RESTART);
    ASSIGN_OR_RETURN(const auto reply, remote.Call<v1::ReloadReply>("Control/Reload", request));
    const int64_t session = reply.session().id();
    std::string words = absl::StrCat("Playing the ", restart ? "" : "changed ", "scene as session ",
                                     session, ".\n");
    if (!reply.changed()) words = "The scene has not changed.\n";
    if (reply.carried_on()) {
      words = absl::StrCat(
          "Session ", session, " carries on with the changed scene",
          reply.version() > 0 ? absl::StrCat(", as version ", reply.version()) : "", ".\n");
    }
    remote.Report(reply, words);
    for (const std::string& note : reply.notes()) Log("reload", note);
    return absl::OkStatus();
  }
};

void DefineReload(Command& command) {
  auto& options = command.Keep<ReloadCommand>();
  command
      .Flag("--carry-on", options.carry_on,
            "Change the scene under the sound (default for a scene of format 2)")
      .Flag("--restart", options.restart,
            "Play it from its start, as a new session (default for format 1)");
  options.remote.AddTo(command);
  command.Example("temblor reload", "Play the scene as you have just saved it")
      .Example("temblor reload --restart", "Hear it from the beginning")
      .Run([&options] { return options.Run(); });
}

const Registration kSteeringCommands[] = {
    {Registration::Group::kSteer, "set", "Change live parameters", DefineSet},
    {Registration::Group::kSteer, "next", "Move to the next combination", DefineNext},
    {Registration::Group::kSteer, "act", "Do one of an instrument's actions", DefineAct},
    {Registration::Group::kSteer, "identify", "Sound each speaker in turn, to check the wiring",
     DefineIdentify},
    {Registration::Group::kSteer, "trim", "Make up for latency after a node's sound card",
     DefineTrim},
    {Registration::Group::kSteer, "reload", "Have the server read its scene file again",
     DefineReload}};

}  // namespace
}  // namespace temblor::cli

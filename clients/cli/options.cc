#include "clients/cli/options.h"

#include <cstdlib>

#include "base/log.h"
#include "base/scene_file.h"
#include "clients/cli/data_folder.h"
#include "clients/cli/stop.h"
#include "engine/scene/review.h"
#include "proto/invitation.h"

namespace temblor::cli {
namespace {

constexpr double kLongestRunSeconds = 1e9;

template <typename T>
absl::StatusOr<T> WithinOption(string_view option, absl::StatusOr<T> result) {
  if (!result.ok()) return Invalid(option, ": ", result.status().message());
  return result;
}

struct ServerChoice {
  std::optional<std::string> address;
  std::optional<std::string> invitation;
  std::optional<std::string> invitation_file;

  absl::StatusOr<Endpoint> Invited() const {
    if (invitation && invitation_file)
      return Invalid("give --invitation or --invitation-file, not both");
    if (invitation) return WithinOption("--invitation", ParseInvitation(*invitation));
    if (invitation_file) return WithinOption("--invitation-file", ReadInvitation(*invitation_file));
    const char* usual = std::getenv(kInvitationVariable);
    if (address || usual == nullptr || *usual == '\0') return Endpoint();
    return WithinOption(kInvitationVariable, ReadInvitation(usual));
  }

  std::string File() const {
    const char* usual = std::getenv(kInvitationVariable);
    return invitation_file.value_or(usual == nullptr ? "" : usual);
  }

  absl::StatusOr<Endpoint> Resolve() const {
    ASSIGN_OR_RETURN(Endpoint server, Invited());
    if (address) {
      ASSIGN_OR_RETURN(const HostPort given, WithinOption("--server", ParseHostPort(*address)));
      server.address = given.ToString();
    }
    return server;
  }
};

}  // namespace

void SceneOptions::AddTo(Command& command) {
  command
      .Text("SCENE", "", scene,
            absl::StrCat("A scene file, or a name from `temblor scenes`",
                         scene ? "" : " (default: quicksand)"))
      .Text("--set", "I.P=VALUE", overrides,
            "Set an instrument's parameter, such as sand.h=2; may be repeated");
}

absl::StatusOr<std::shared_ptr<const Scene>> SceneOptions::Load(InputFiles* inputs) const {
  ASSIGN_OR_RETURN(auto loaded, LoadScene(name(), overrides));
  if (inputs != nullptr) inputs->AddScene(name(), loaded->source);
  RETURN_IF_ERROR(CheckRoutedSpeakers(*loaded));
  for (const std::string& warning : FindWarnings(*loaded)) Log("scene", warning);
  return loaded;
}

absl::StatusOr<std::shared_ptr<const Scene>> SceneOptions::LoadForServing() const {
  ASSIGN_OR_RETURN(auto loaded, Load());
  RETURN_IF_ERROR(CheckCanBeServed(*loaded));
  if (const std::optional<std::string> note = FindOverload(*loaded)) Log("scene", *note);
  return loaded;
}

void Lifetime::AddTo(Command& command) {
  command.Duration("--seconds", seconds, 0, kLongestRunSeconds, "Stop after this long");
}

std::stop_token Lifetime::Start() const {
  if (!seconds) return StopOnSignal();
  return StopOnSignal(std::chrono::duration_cast<std::chrono::microseconds>(
      std::chrono::duration<double>(*seconds)));
}

void AddServerOptions(Command& command, Endpoint& server, InputFiles* inputs) {
  auto& choice = command.Keep<ServerChoice>();
  command
      .Text("--server", "HOST:PORT", choice.address,
            absl::StrCat("The server (default: the invitation's, or ", server.address, ")"))
      .Text("--invitation", "TEXT", choice.invitation,
            "A line from `temblor invite`, for a server on another computer")
      .Text("--invitation-file", "FILE", choice.invitation_file,
            absl::StrCat("The same from a file, unseen by other users (default: $",
                         kInvitationVariable, ")"))
      .Prepare([&choice, &server, inputs]() -> absl::Status {
        ASSIGN_OR_RETURN(server, choice.Resolve());
        if (inputs != nullptr) inputs->Add(choice.File(), "the invitation");
        return absl::OkStatus();
      });
}

void AddDatabaseOption(Command& command, std::string& path) {
  command.Text("--db", "FILE", path,
               "The session log (default: ~/.local/share/temblor/temblor.db)");
  path = DataFolder() / "temblor.db";
}

void AddJsonOption(Command& command, bool& json) { command.Flag("--json", json, "Report in JSON"); }

}  // namespace temblor::cli

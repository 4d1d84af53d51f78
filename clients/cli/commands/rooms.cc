#include <absl/strings/numbers.h>

#include "clients/cli/remote.h"
#include "engine/core/names.h"
#include "temblor/v1/archive.pb.h"
#include "temblor/v1/control.pb.h"

namespace temblor::cli {
namespace {

struct RoomsCommand {
  Remote remote;
  std::string session;
  std::string from;

  absl::StatusOr<int64_t> SessionNumber() const {
    if (int64_t number = 0; absl::SimpleAtoi(session, &number)) return number;
    if (!SameName(session, "last")) {
      return Invalid("ID is a session's number or last, not ", Quoted(session));
    }
    ASSIGN_OR_RETURN(const auto list, remote.Call<v1::SessionList>("Archive/ListSessions",
                                                                   v1::ListSessionsRequest()));
    if (list.sessions().empty()) return absl::NotFoundError("the server's log has no session");
    return list.sessions(0).id();
  }

  absl::Status Replay() const {
    ASSIGN_OR_RETURN(const int64_t number, SessionNumber());
    v1::StartReplayRequest request;
    request.set_session(number);
    request.set_from(from);
    ASSIGN_OR_RETURN(const auto receipt, remote.Call<v1::Receipt>("Control/StartReplay", request));
    remote.Report(receipt, absl::StrCat("The rooms hear session ", number, " from ",
                                        receipt.tick() / kTickRate, " s, and then live again.\n"));
    return absl::OkStatus();
  }

  absl::Status Live() const {
    ASSIGN_OR_RETURN(const auto receipt,
                     remote.Call<v1::Receipt>("Control/ReturnToLive", v1::ReturnToLiveRequest()));
    remote.Report(receipt, "The rooms hear the live session.\n");
    return absl::OkStatus();
  }
};

void DefineRooms(Command& command) {
  auto& past = command.Keep<RoomsCommand>();
  Command replay = command.Subcommand("replay", "Play a logged session, and then return to live");
  replay.Text("ID", "", past.session, "A session's number, or last")
      .Required()
      .Text("--from", "WHEN", past.from,
            "Seconds into the session, a time such as 14:30, or \"2026-03-01 14:30\"");
  past.remote.AddTo(replay);
  replay.Example("temblor rooms replay 12 --from 14:30", "Hear that afternoon again").Run([&past] {
    return past.Replay();
  });

  auto& present = command.Keep<RoomsCommand>();
  Command live = command.Subcommand("live", "Return to the live session now");
  present.remote.AddTo(live);
  live.Example("temblor rooms live", "End a replay").Run([&present] { return present.Live(); });

  command.Example("temblor rooms replay 12 --from 14:30", "Hear that afternoon again")
      .Example("temblor rooms live", "Return before its end")
      .Run([] { return Invalid("say replay or live"); });
}

const Registration kRoomsCommand(Registration::Group::kSteer, "rooms",
                                 "Send a logged session to the rooms, or return to live",
                                 DefineRooms);

}  // namespace
}  // namespace temblor::cli

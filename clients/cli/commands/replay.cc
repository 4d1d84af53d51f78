#include "clients/cli/serving.h"

namespace temblor::cli {
namespace {

struct ReplayCommand {
  server::ReplayStart start;
  ServingOptions serving;
  Lifetime lifetime;

  absl::Status Run() const {
    const std::stop_token stop = lifetime.Start();
    ASSIGN_OR_RETURN(const std::unique_ptr<server::Server> server, serving.StartReplay(start));
    server->Wait(stop);
    return absl::OkStatus();
  }
};

void DefineReplay(Command& command) {
  auto& options = command.Keep<ReplayCommand>();
  command.Text("ID", "", options.start.session, "A session's number, or last")
      .Required()
      .Text("--from", "WHEN", options.start.from,
            "Seconds into the session, a time such as 14:30, or \"2026-03-01 14:30\"");
  options.serving.AddTo(command);
  options.lifetime.AddTo(command);
  command.Example("temblor replay last", "Serve the last session again, to its end")
      .Example("temblor replay 12 --from 14:30 --listen :7450 --http :7451",
               "Serve an afternoon beside a server that is playing live")
      .Run([&options] { return options.Run(); });
}

const Registration kReplayCommand(Registration::Group::kPlay, "replay",
                                  "Serve a logged session to nodes and the dashboard",
                                  DefineReplay);

}  // namespace
}  // namespace temblor::cli

#include <atomic>
#include <csignal>

#include "clients/cli/serving.h"
#include "clients/cli/signal_handler.h"

namespace temblor::cli {
namespace {

struct ServeCommand {
  SceneOptions scene;
  ServingOptions serving;
  Lifetime lifetime;
  bool leave_playing = false;

  absl::Status Run() const {
    SignalHandler::Catch();
    std::stop_source stop;
    const std::stop_callback forward(lifetime.Start(), [&] { stop.request_stop(); });
    ASSIGN_OR_RETURN(const std::unique_ptr<server::Server> server, serving.StartLive(scene));
    std::atomic<bool> leave = leave_playing;
    const SignalHandler handler([&](int signal) {
      if (signal == SIGHUP) return server->Reload();
      leave = true;
      stop.request_stop();
    });
    server->Wait(stop.get_token());
    server->Stop(leave ? server::ShutdownMode::kLeavePlaying : server::ShutdownMode::kFadeOut);
    return absl::OkStatus();
  }
};

void DefineServe(Command& command) {
  auto& options = command.Keep<ServeCommand>();
  options.scene.AddTo(command);
  options.serving.AddTo(command);
  options.serving.AddLiveTo(command);
  command.Flag("--leave-playing", options.leave_playing,
               "On a stop, let the nodes play on until the next server resumes the session, as "
               "SIGUSR1 always does");
  options.lifetime.AddTo(command);
  command.Example("temblor serve quicksand", "Serve this computer's nodes and browser")
      .Example("temblor serve gallery --listen 0.0.0.0:7440 --continue --keep-days 90",
               "Serve a building, from where the piece last ended")
      .Run([&options] { return options.Run(); });
}

const Registration kServeCommand(Registration::Group::kPlay, "serve",
                                 "Conduct a scene for nodes, gateways and the dashboard",
                                 DefineServe);

}  // namespace
}  // namespace temblor::cli

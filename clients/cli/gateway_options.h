// What `gateway` and `run` share.
#pragma once

#include <memory>
#include <stop_token>

#include "clients/cli/command.h"
#include "sensor-gateway/gateway.h"

namespace temblor::cli {

class GatewayOptions {
 public:
  // All but the server's address. `http_names` is for a command whose `--http` is not the
  // dashboard's.
  void AddTo(Command& command, const std::string& http_names = "--sensor-http");

  const std::optional<std::string>& audio_input() const { return options_.audio_input; }

  absl::StatusOr<std::unique_ptr<gateway::Gateway>> Start(const Endpoint& server) const;
  // Shows what `--monitor` or `--json` ask for, if anything, until a stop.
  void Monitor(const gateway::Gateway& gateway, std::stop_token stop) const;

 private:
  gateway::Options options_;
  bool monitor_ = false;
  bool json_ = false;
};

}  // namespace temblor::cli

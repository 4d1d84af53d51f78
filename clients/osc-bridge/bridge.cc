#include "clients/osc-bridge/bridge.h"

#include <thread>

#include "base/clock.h"
#include "base/log.h"
#include "clients/osc-bridge/destinations.h"
#include "clients/osc-bridge/listener.h"
#include "clients/osc-bridge/relay.h"
#include "clients/osc-bridge/steering.h"
#include "engine/core/names.h"

namespace temblor::osc {
namespace {

constexpr char kErrorAddress[] = "/temblor/error";

void TakeMessages(const Listener& listener, const std::shared_ptr<grpc::Channel>& channel,
                  const Endpoint& server, Destinations& destinations, const std::stop_token& stop) {
  ThrottledLog log("osc", std::chrono::seconds(1));
  const auto on_error = [&](const absl::Status& status) {
    log(status.message());
    const Message error = {kErrorAddress, {std::string(status.message())}};
    destinations.Send({&error, 1});
  };
  Steering steering(channel, server, on_error);
  while (!stop.stop_requested()) {
    std::vector<Message> batch;
    for (const std::string& datagram : listener.Receive(std::chrono::milliseconds(100))) {
      absl::StatusOr<std::vector<Received>> messages = Decode(datagram);
      if (!messages.ok()) {
        on_error(messages.status());
        continue;
      }
      for (auto& [message, types, status] : *messages) {
        // A patch that echoes what it hears must not start an endless exchange of errors.
        if (message.address == kErrorAddress) continue;
        if (status.ok()) {
          batch.push_back(std::move(message));
        } else {
          on_error(Within(Quoted(message.address), status));
        }
      }
    }
    steering.Apply(batch);
  }
}

}  // namespace

absl::Status RunBridge(const BridgeOptions& options, std::stop_token stop) {
  ASSIGN_OR_RETURN(const std::shared_ptr<grpc::Channel> channel, Connect(options.server));
  ASSIGN_OR_RETURN(const Listener listener, Listener::Open(options.listen));
  Destinations destinations(options.destinations);
  destinations.Resolve();
  for (const HostPort& address : listener.Addresses()) {
    if (!destinations.Include(address)) continue;
    return Invalid("--send: ", address.ToString(), " is where the bridge itself listens");
  }
  Log("osc", "listening on ", listener.Addresses().front().ToString());
  for (const HostPort& destination : options.destinations) {
    Log("osc", "sending to ", destination.ToString());
  }

  // A laptop's address changes, and its name may not be known until it is switched on.
  const std::jthread resolver([&](const std::stop_token& done) {
    while (SystemClock().SleepFor(std::chrono::seconds(10), done)) destinations.Resolve();
  });
  const std::jthread steerer([&](const std::stop_token& done) {
    TakeMessages(listener, channel, options.server, destinations, done);
  });
  return Relay(channel, options, destinations).Run(std::move(stop));
}

}  // namespace temblor::osc

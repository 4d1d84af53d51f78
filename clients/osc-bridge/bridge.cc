#include "clients/osc-bridge/bridge.h"

#include <thread>

#include "base/clock.h"
#include "base/log.h"
#include "clients/osc-bridge/destinations.h"
#include "clients/osc-bridge/listener.h"
#include "clients/osc-bridge/query/announcer.h"
#include "clients/osc-bridge/relay.h"
#include "clients/osc-bridge/steering.h"

namespace temblor::osc {
namespace {

// Gives the address that was taken, if any. Only a port that was asked for by name is necessary.
absl::StatusOr<std::optional<HostPort>> OpenQuery(const BridgeOptions& options,
                                                  std::vector<HostPort> addresses,
                                                  QueryServer& query) {
  if (!options.query) return std::nullopt;
  for (HostPort& address : addresses) address.port = options.query_port.value_or(address.port);
  const absl::Status status = query.Open(addresses);
  if (status.ok()) {
    Log("osc", "OSCQuery at http://", addresses.front().ToString(), "/");
    return addresses.front();
  }
  if (options.query_port) return Within("--query-port", status);
  Log("osc", "no OSCQuery: ", status.message(), "; choose another port with --query-port");
  return std::nullopt;
}

// No watch tells of a preset that another program saves.
void FollowPresets(const std::shared_ptr<grpc::Channel>& channel, QueryServer& query,
                   const std::stop_token& stop) {
  const auto control = v1::Control::NewStub(channel);
  do {
    grpc::ClientContext context;
    SetTimeout(context, std::chrono::seconds(5));
    const std::stop_callback cancel(stop, [&context] { context.TryCancel(); });
    v1::PresetList list;
    if (!control->ListPresets(&context, {}, &list).ok()) continue;
    std::vector<std::string> names;
    for (const auto& preset : list.presets()) names.push_back(preset.name());
    query.SetPresets(std::move(names));
  } while (SystemClock().SleepFor(std::chrono::milliseconds(500), stop));
}

}  // namespace

absl::Status RunBridge(const BridgeOptions& options, std::stop_token stop) {
  ASSIGN_OR_RETURN(const std::shared_ptr<grpc::Channel> channel, Connect(options.server));
  ASSIGN_OR_RETURN(const std::unique_ptr<Listener> listener, Listener::Open(options.listen));
  Destinations destinations(options.destinations);
  destinations.Resolve();
  for (const HostPort& address : listener->Addresses()) {
    if (!destinations.Include(address)) continue;
    return Invalid("--send: ", address.ToString(), " is where the bridge itself listens");
  }
  const HostPort bound = listener->Addresses().front();
  Log("osc", "listening on ", bound.ToString());
  for (const HostPort& destination : options.destinations) {
    Log("osc", "sending to ", destination.ToString());
  }

  EchoGuard guard;
  ThrottledLog log("osc", std::chrono::seconds(1));
  const auto report = [&](const Message& error) {
    log(std::get<std::string>(error.arguments[0]));
    destinations.Send({&error, 1});
  };
  const auto post = [&](Packet packet) { return listener->Post(std::move(packet)); };
  QueryServer query({options.listen.host, bound.port}, guard, {post, report});
  ASSIGN_OR_RETURN(const std::optional<HostPort> served,
                   OpenQuery(options, listener->Addresses(), query));
  std::jthread announcer;
  std::jthread preset_follower;
  if (served) {
    announcer = std::jthread([&](const std::stop_token& done) { Announce(*served, done); });
    preset_follower =
        std::jthread([&](const std::stop_token& done) { FollowPresets(channel, query, done); });
  }

  // A laptop's address changes, and its name may not be known until it is switched on.
  const std::jthread resolver([&](const std::stop_token& done) {
    while (SystemClock().SleepFor(std::chrono::seconds(10), done)) destinations.Resolve();
  });
  const std::jthread steerer([&](const std::stop_token& done) {
    Steering steering(channel, options.server, destinations, guard,
                      [&](const absl::Status& status) { query.Report(status); });
    while (!done.stop_requested())
      steering.Apply(listener->Receive(std::chrono::milliseconds(100)));
  });
  return Relay(channel, options, destinations, query, guard).Run(std::move(stop));
}

}  // namespace temblor::osc

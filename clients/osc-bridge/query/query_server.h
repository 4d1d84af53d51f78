#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <span>

#include "clients/osc-bridge/parameters/packet.h"
#include "clients/osc-bridge/query/requests.h"
#include "clients/osc-bridge/query/subscriber.h"

namespace temblor::osc {

// OSCQuery: the tree of addresses by HTTP, and their values by WebSocket. Until Open has succeeded
// it serves nobody. After that, any thread may call any method.
class QueryServer final : private WebHandler {
 public:
  // Any thread may call them.
  struct Callbacks {
    std::function<bool(Packet)> on_packet;  // False if there is no room for it.
    std::function<void(const Message&)> on_error;
  };

  // What one frame of a watch brought.
  struct Update {
    const SceneMirror& mirror;
    bool new_scene = false;
    std::span<const SceneMirror::Row> changed;
    std::optional<std::vector<OutputShape>> outputs;  // If they are not as they were.
    std::vector<Message> messages;
  };

  // `guard` must outlive this.
  QueryServer(QueryHost host, EchoGuard& guard, Callbacks callbacks)
      : host_(std::move(host)), guard_(guard), callbacks_(std::move(callbacks)) {}

  // As WebServer::Open.
  absl::Status Open(const std::vector<HostPort>& addresses);

  void Show(Update update);
  void SetPresets(std::vector<std::string> names);
  // As /temblor/error, to on_error and to the WebSockets that listen to it.
  void Report(const absl::Status& status);

 private:
  WebResponse Answer(const WebRequest& request) override;
  void Opened(int64_t socket, const std::string& numeric_host) override;
  void Received(int64_t socket, WebMessage message) override;
  void Closed(int64_t socket) override;

  void Send(int64_t socket, std::span<const Message> messages);
  void SendPathChanged(const std::string& path);

  const QueryHost host_;
  EchoGuard& guard_;
  const Callbacks callbacks_;

  std::mutex mutex_;
  TreeSource source_{SceneMirror(0)};
  std::map<int64_t, Subscriber> subscribers_;
  std::unique_ptr<WebServer> web_;  // Last, so that its thread ends first.
};

}  // namespace temblor::osc

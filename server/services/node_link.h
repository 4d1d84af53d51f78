#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include <grpcpp/server_context.h>
#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/server_callback.h>

#include "server/installation/installation.h"
#include "server/services/block_encoder.h"
#include "server/services/call_limit.h"
#include "server/services/legacy_nodes.h"
#include "server/services/probe_keys.h"
#include "server/timeline/subscription.h"

namespace temblor::server {

// One node's Join call. It has at most one message on its way, and takes the next from the shared
// history, so a slow node costs no memory. Any thread may call the public methods.
class NodeLink final : public grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>,
                       public CallLimit::Call {
 public:
  class Owner {
   public:
    virtual ~Owner() = default;
    // The link counts as a node from now on.
    virtual void Admitted(const NodeLink& link) = 0;
    virtual void DropStale(NodeRegistry::Id id) = 0;
    // The call is over, and the link may be destroyed.
    virtual void Release(const NodeLink& link) = 0;
  };

  NodeLink(grpc::CallbackServerContext& context, Installation& installation, BlockEncoder& encoder,
           LegacyNodes& legacy_nodes, ProbeKeys& probe_keys, Owner& owner)
      : context_(context),
        installation_(installation),
        encoder_(encoder),
        legacy_nodes_(legacy_nodes),
        probe_keys_(probe_keys),
        owner_(owner) {}

  void Start() { StartRead(&incoming_); }
  // Sends what there is to send.
  void Pump();
  // Ends the call once the node has all that there is.
  void Drain();
  // Ends the call after the message that is on its way.
  void End(const absl::Status& status) override;
  // Ends the call at once, if it is the connection `id`.
  void CancelIf(NodeRegistry::Id id);

 private:
  void OnReadDone(bool ok) override;
  void OnWriteDone(bool ok) override;
  void OnDone() override;

  absl::Status OnMessage(const v1::NodeMessage& message);
  absl::Status Admit(const v1::Hello& hello);
  void OnReady(const v1::Ready& ready);
  std::optional<grpc::ByteBuffer> NextMessage();
  std::optional<grpc::ByteBuffer> Welcome(const Subscription::Welcome& to, double trim_ms);
  std::optional<grpc::ByteBuffer> SendOrRefuse(absl::StatusOr<grpc::ByteBuffer> message);
  grpc::ByteBuffer Farewell(Tick end);

  grpc::CallbackServerContext& context_;
  Installation& installation_;
  BlockEncoder& encoder_;
  LegacyNodes& legacy_nodes_;
  ProbeKeys& probe_keys_;
  Owner& owner_;
  grpc::ByteBuffer incoming_;
  v1::ProbeKey probe_key_;  // Set before there is a subscription.

  std::mutex mutex_;
  std::string name_;
  std::optional<NodeRegistry::Id> id_;
  std::optional<Subscription> subscription_;
  bool legacy_ = false;
  std::optional<Subscription::Welcome> awaiting_ready_;  // The node may still lack its files.
  std::optional<Tick> playing_to_;  // The end of the last block, until a Farewell.
  std::optional<double> trim_sent_;
  std::optional<grpc::ByteBuffer> outgoing_;  // While it is on its way.
  std::optional<absl::Status> ending_;
  bool draining_ = false;
  bool finished_ = false;
};

}  // namespace temblor::server

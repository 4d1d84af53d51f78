#pragma once

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "server/services/node_link.h"
#include "server/services/probe_responder.h"
#include "temblor/v1/playback.grpc.pb.h"

namespace temblor::server {

// The Playback service of playback.proto. It has one thread for the streams and one for datagrams,
// however many nodes there are.
class PlaybackService final
    : public v1::Playback::WithRawCallbackMethod_Join<v1::Playback::WithCallbackMethod_FetchFile<
          v1::Playback::WithCallbackMethod_ProbeTime<v1::Playback::Service>>>,
      private NodeLink::Owner {
 public:
  explicit PlaybackService(Installation& installation);

  // Answers probes by UDP too. `address` is where gRPC listens.
  void ListenForProbes(const HostPort& address);
  // Gives the nodes a moment to take their last messages.
  void Drain();

 private:
  grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>* Join(
      grpc::CallbackServerContext* context) override;
  grpc::ServerWriteReactor<v1::FetchFileReply>* FetchFile(
      grpc::CallbackServerContext* context, const v1::FetchFileRequest* request) override;
  grpc::ServerBidiReactor<v1::TimeProbe, v1::TimeReply>* ProbeTime(
      grpc::CallbackServerContext* context) override;

  void Admitted(const NodeLink& link) override;
  void DropStale(NodeRegistry::Id id) override;
  void Release(const NodeLink& link) override;
  std::vector<std::shared_ptr<NodeLink>> Links();

  Installation& installation_;
  BlockEncoder encoder_;
  LegacyNodes legacy_nodes_;
  CallLimit before_hello_;
  CallLimit file_calls_;
  CallLimit probe_calls_;
  ProbeKeys probe_keys_{SystemClock()};
  std::optional<ProbeResponder> probe_responder_;
  std::mutex mutex_;
  std::condition_variable released_;
  std::map<const NodeLink*, std::shared_ptr<NodeLink>> links_;
  std::jthread sender_;
};

}  // namespace temblor::server

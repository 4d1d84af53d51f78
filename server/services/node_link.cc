#include "server/services/node_link.h"

#include <grpcpp/impl/codegen/proto_utils.h>

#include "base/log.h"
#include "engine/core/names.h"
#include "engine/synthesis/channels.h"
#include "proto/connection.h"
#include "proto/convert.h"
#include "server/services/caller.h"
#include "server/services/legacy_scene.h"
#include "server/status/server_status.h"

namespace temblor::server {
namespace {

// All but the scene.
v1::Welcome WelcomeTo(const Broadcast& broadcast, const Scene& scene, double trim_ms) {
  v1::Welcome welcome;
  *welcome.mutable_session() = ToSessionRef(broadcast.info());
  welcome.set_engine_revision(scene.revision);
  welcome.set_lead_ms(static_cast<int32_t>(broadcast.lead().count()));
  welcome.mutable_trim()->set_latency_ms(trim_ms);
  return welcome;
}

absl::Status CheckHello(const v1::Hello& hello, const Scene& primary, const Scene& audible) {
  // A node plays every revision up to its own, but one of version 0.1.0 only that.
  const uint32_t newest = std::max(hello.engine_revision(), hello.newest_revision());
  if (newest < audible.revision || (LegacyNodes::Includes(hello) && hello.engine_revision() != 1)) {
    return absl::FailedPreconditionError(
        absl::StrCat("the scene needs engine revision ", audible.revision, ", and the node has ",
                     newest, "; update the node to this server's version of Temblor"));
  }
  if (ChannelsOf(audible, hello.group()).ok()) {
    return LegacyNodes::Includes(hello) ? LegacySource(audible, LegacyReader::kNode).status()
                                        : absl::OkStatus();
  }
  const absl::Status group = ChannelsOf(primary, hello.group()).status();
  return group.ok() ? group : absl::NotFoundError(group.message());
}

}  // namespace

absl::Status NodeLink::Admit(const v1::Hello& hello) {
  const std::shared_ptr<TimelineRunner> primary = installation_.timelines().primary();
  RETURN_IF_ERROR(CheckHello(hello, *primary->broadcast()->scene(),
                             *installation_.timelines().Audible()->broadcast()->scene()));
  ASSIGN_OR_RETURN(probe_key_, probe_keys_.Issue());
  const std::string address = AddressOf(context_);
  ASSIGN_OR_RETURN(const NodeRegistry::Entry entry, installation_.nodes().Enter(hello, address));
  owner_.Admitted(*this);
  if (entry.replaces) owner_.DropStale(*entry.replaces);
  Log("server", "node ", Quoted(hello.name()), " joined from ", address);

  const bool coasting = hello.timeline() == primary->broadcast()->timeline();
  const bool legacy = LegacyNodes::Includes(hello);
  if (coasting) {
    primary->OnJoin(TimelineTime(std::chrono::nanoseconds(hello.timeline_ns())));
  } else if (legacy || primary->broadcast()->scene()->source.assets.empty()) {
    primary->OnJoin(std::nullopt);
  }
  const std::lock_guard lock(mutex_);
  legacy_ = legacy;
  name_ = hello.name();
  id_ = entry.id;
  subscription_.emplace(hello.group());
  return absl::OkStatus();
}

// A replay that waits for its first node starts only now, so that a recording has all of it.
void NodeLink::OnReady(const v1::Ready& ready) {
  installation_.timelines().primary()->OnJoin(std::nullopt);
  const std::lock_guard lock(mutex_);
  if (awaiting_ready_ && awaiting_ready_->broadcast->timeline() == ready.timeline())
    awaiting_ready_.reset();
}

absl::Status NodeLink::OnMessage(const v1::NodeMessage& message) {
  if (message.has_hello() == id_.has_value()) return Invalid("a node says Hello first, and once");
  if (message.has_hello()) return Admit(message.hello());
  probe_keys_.Renew(probe_key_);
  if (message.has_ready()) OnReady(message.ready());
  if (!message.has_report()) return absl::OkStatus();  // Or something from a later version.
  installation_.nodes().Report(*id_, message.report());
  const std::lock_guard lock(mutex_);
  subscription_->Confirm(TickAt(message.report().received_tick()));
  return absl::OkStatus();
}

void NodeLink::OnReadDone(bool ok) {
  if (!ok) return End(absl::OkStatus());
  v1::NodeMessage message;
  if (!grpc::SerializationTraits<v1::NodeMessage>::Deserialize(&incoming_, &message).ok()) {
    return End(Invalid("that is not a NodeMessage"));
  }
  if (const absl::Status status = OnMessage(message); !status.ok()) return End(status);
  Pump();
  const std::lock_guard lock(mutex_);
  if (!finished_) StartRead(&incoming_);
}

std::optional<grpc::ByteBuffer> NodeLink::NextMessage() {
  if (!subscription_) return std::nullopt;
  const double trim_ms = installation_.nodes().Trim(name_);
  v1::ServerMessage message;
  if (trim_sent_ && trim_sent_ != trim_ms) {
    message.mutable_trim()->set_latency_ms(trim_ms);
    trim_sent_ = trim_ms;
    return ToBytes(message);
  }
  const std::shared_ptr<const Broadcast> audible = installation_.timelines().Audible()->broadcast();
  if (awaiting_ready_ && awaiting_ready_->broadcast == audible && !audible->end() &&
      std::ranges::count(audible->RecentScenes(), awaiting_ready_->scene) > 0)
    return std::nullopt;
  awaiting_ready_.reset();
  const auto next = subscription_->Next(audible);
  if (!next) return std::nullopt;
  if (const auto* outgoing = std::get_if<OutgoingBlock>(&*next)) {
    playing_to_ = outgoing->block->end;
    return SendOrRefuse((legacy_ ? legacy_nodes_.blocks() : encoder_).Encode(*outgoing));
  }
  if (const auto* welcome = std::get_if<Subscription::Welcome>(&*next)) {
    return Welcome(*welcome, trim_ms);
  }
  return Farewell(std::get<Subscription::Farewell>(*next).end);
}

std::optional<grpc::ByteBuffer> NodeLink::Welcome(const Subscription::Welcome& to, double trim_ms) {
  v1::ServerMessage message;
  v1::Welcome& welcome = *message.mutable_welcome() = WelcomeTo(*to.broadcast, *to.scene, trim_ms);
  *welcome.mutable_probe_key() = probe_key_;
  trim_sent_ = trim_ms;
  if (!legacy_) {
    *welcome.mutable_scene() = ToProtoListingFiles(to.scene->source);
    if (!welcome.scene().files().empty()) awaiting_ready_ = to;
    return ToBytes(message);
  }
  return SendOrRefuse(legacy_nodes_.EncodeWelcome(welcome, to.scene));
}

std::optional<grpc::ByteBuffer> NodeLink::SendOrRefuse(absl::StatusOr<grpc::ByteBuffer> message) {
  if (message.ok()) return *std::move(message);
  // Without a Farewell it would play the old scene for ever.
  ending_ = message.status();
  return playing_to_ ? std::optional(Farewell(*playing_to_)) : std::nullopt;
}

grpc::ByteBuffer NodeLink::Farewell(Tick end) {
  playing_to_.reset();
  v1::ServerMessage message;
  message.mutable_farewell()->set_end_tick(Count(end));
  return ToBytes(message);
}

void NodeLink::Pump() {
  const std::lock_guard lock(mutex_);
  if (outgoing_ || finished_) return;
  if (!ending_) outgoing_ = NextMessage();
  if (outgoing_) return StartWrite(&*outgoing_);
  if (!ending_ && draining_) ending_ = absl::UnavailableError("the server has stopped");
  if (!ending_) return;
  finished_ = true;
  Finish(ToGrpc(*ending_));
}

void NodeLink::OnWriteDone(bool ok) {
  {
    const std::lock_guard lock(mutex_);
    outgoing_.reset();
    if (!ok && !ending_) ending_ = absl::CancelledError("the connection broke");
  }
  Pump();
}

void NodeLink::End(const absl::Status& status) {
  {
    const std::lock_guard lock(mutex_);
    if (!ending_) ending_ = status;
  }
  Pump();
}

void NodeLink::Drain() {
  {
    const std::lock_guard lock(mutex_);
    draining_ = true;
  }
  Pump();
}

void NodeLink::CancelIf(NodeRegistry::Id id) {
  const std::lock_guard lock(mutex_);
  if (id_ == id && !finished_) context_.TryCancel();
}

void NodeLink::OnDone() {
  probe_keys_.Revoke(probe_key_);
  {
    const std::lock_guard lock(mutex_);
    const bool on_purpose = ending_->ok() && !context_.IsCancelled();
    if (id_) installation_.nodes().Leave(*id_, on_purpose);
    if (id_ && !draining_) Log("server", "node ", Quoted(name_), on_purpose ? " left" : " is lost");
  }
  owner_.Release(*this);
}

}  // namespace temblor::server

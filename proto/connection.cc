#include "proto/connection.h"

#include <cstdlib>

#include <absl/strings/match.h>
#include <absl/synchronization/mutex.h>
#include <grpc/support/log.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/server_builder.h>

#include "proto/certificate.h"
#include "proto/invitation.h"

namespace temblor {
namespace {

// A dead link is noticed after their sum at the latest.
constexpr int kPingAfterMs = 2000;
constexpr int kPingTimeoutMs = 2500;
// A scene with its files, or the largest state.
constexpr int kLargestMessage = 64 << 20;
constexpr int kLargestRequest = 4 << 20;

// gRPC's own resolver knows neither .local names nor the rest of nsswitch.conf. This runs before
// main, since a new variable can crash another thread that reads the environment.
[[maybe_unused]] const int kSystemResolver = setenv("GRPC_DNS_RESOLVER", "native", /*replace=*/0);

void PrepareGrpc() {
  [[maybe_unused]] static const bool prepared = [] {
    // Debian builds Abseil with this debugging aid, which walks the stack when locks nest, and
    // costs gRPC a tenth of its time.
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
    // We report failures ourselves, in plain words.
    if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
    return true;
  }();
}

template <typename SetInteger>
void SetKeepalive(SetInteger set) {
  set(GRPC_ARG_KEEPALIVE_TIME_MS, kPingAfterMs);
  set(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPingTimeoutMs);
  set(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  set(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // Probing for bandwidth would add a ping to nearly every small message.
  set(GRPC_ARG_HTTP2_BDP_PROBE, 0);
}

constexpr char kNotTheInviter[] = "not the certificate of the invitation";

// Trusts one certificate, whatever its names and dates, and so whatever this computer's clock says.
class PinnedCertificate final : public grpc::experimental::ExternalCertificateVerifier {
 public:
  using Request = grpc::experimental::TlsCustomVerificationCheckRequest;

  explicit PinnedCertificate(std::string fingerprint) : fingerprint_(std::move(fingerprint)) {}

  bool Verify(Request* request, std::function<void(grpc::Status)> /*later*/,
              grpc::Status* verdict) override {
    const grpc::string_ref shown = request->peer_cert();
    const bool same =
        CertificateFingerprint({shown.data(), shown.size()}).value_or("") == fingerprint_;
    *verdict =
        same ? grpc::Status::OK : grpc::Status(grpc::StatusCode::UNAUTHENTICATED, kNotTheInviter);
    return true;
  }

  void Cancel(Request* /*request*/) override {}

 private:
  const std::string fingerprint_;
};

absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> CredentialsFor(const Endpoint& server) {
  namespace tls = grpc::experimental;
  if (server.fingerprint.empty()) return grpc::InsecureChannelCredentials();
  // gRPC insists on a root even when it verifies no chain, and a small system may have none.
  ASSIGN_OR_RETURN(const KeyPair unused_root, MakeCertificate({kOwnCertificateName}));
  tls::TlsChannelCredentialsOptions options;
  options.set_certificate_provider(
      std::make_shared<tls::StaticDataCertificateProvider>(unused_root.certificate));
  options.watch_root_certs();
  options.set_verify_server_certs(false);
  options.set_check_call_host(false);
  options.set_certificate_verifier(
      tls::ExternalCertificateVerifier::Create<PinnedCertificate>(server.fingerprint));
  return grpc::CompositeChannelCredentials(tls::TlsCredentials(options),
                                           grpc::AccessTokenCredentials(server.token));
}

// gRPC tells a long story that ends in the cause.
std::string ExplainUnreachable(const std::string& story, const Endpoint& server) {
  if (absl::StrContains(story, kNotTheInviter)) {
    return absl::StrCat("the server at ", server.address,
                        " is not the one that made this invitation: its certificate differs. If it "
                        "was set up anew, get a new one from `temblor invite`");
  }
  const size_t last = story.rfind(": ");
  const std::string cause = last == std::string::npos ? story : story.substr(last + 2);
  string_view hint = "check that `temblor serve` is running there";
  if (absl::StrContains(story, "WRONG_VERSION_NUMBER") ||
      absl::StrContains(story, "wrong version number")) {
    return absl::StrCat(
        "the server at ", server.address,
        " does not use TLS, so it takes no invitation; join it with --server alone");
  }
  if (server.fingerprint.empty() &&
      (cause == "Socket closed" || cause == "Connection reset by peer")) {
    hint = "if it is running and uses TLS, join it with --invitation";
  }
  return absl::StrCat("cannot reach a server at ", server.address, " (", cause, "); ", hint);
}

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::Channel>> Connect(const Endpoint& server) {
  PrepareGrpc();
  ASSIGN_OR_RETURN(const HostPort address, ParseHostPort(server.address));
  grpc::ChannelArguments arguments;
  SetKeepalive([&](const char* name, int value) { arguments.SetInt(name, value); });
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 200);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 700);
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS,
                   2000);  // In truth, how long one try may take.
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1000);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetMaxReceiveMessageSize(kLargestMessage);
  if (!server.fingerprint.empty()) arguments.SetSslTargetNameOverride(kOwnCertificateName);
  ASSIGN_OR_RETURN(const auto credentials, CredentialsFor(server));
  return grpc::CreateCustomChannel("dns:///" + address.ToString(), credentials, arguments);
}

void ConfigureServer(grpc::ServerBuilder& builder) {
  PrepareGrpc();
  SetKeepalive([&](const char* name, int value) { builder.AddChannelArgument(name, value); });
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kPingAfterMs / 4);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.SetMaxReceiveMessageSize(kLargestRequest);
}

void SetTimeout(grpc::ClientContext& context, std::chrono::milliseconds timeout) {
  // On the monotonic clock, because the time of day may step.
  context.set_deadline(gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                    gpr_time_from_millis(timeout.count(), GPR_TIMESPAN)));
}

grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()), std::string(status.message())};
}

absl::Status FromGrpc(const grpc::Status& status, const Endpoint& server) {
  const auto code = static_cast<absl::StatusCode>(status.error_code());
  if (code == absl::StatusCode::kUnavailable) {
    return {code, ExplainUnreachable(status.error_message(), server)};
  }
  if (code == absl::StatusCode::kDeadlineExceeded) {
    return {code, absl::StrCat("the server at ", server.address, " did not answer in time")};
  }
  return {code, status.error_message()};
}

}  // namespace temblor

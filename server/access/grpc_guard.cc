#include "server/access/grpc_guard.h"

#include <atomic>

#include <absl/strings/strip.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>
#include <grpcpp/support/server_interceptor.h>

#include "base/clock.h"
#include "base/version.h"
#include "engine/timeline/engine.h"
#include "proto/connection.h"
#include "proto/invitation.h"
#include "temblor/v1/access.grpc.pb.h"

namespace temblor::server {
namespace {

namespace hooks = grpc::experimental;
using CallMetadata = std::multimap<grpc::string_ref, grpc::string_ref>;

constexpr std::chrono::milliseconds kReadmitEvery{500};

// Nothing if there are two, since others might then read the one that was not checked.
string_view OnlyValue(const CallMetadata& metadata, const char* key) {
  if (metadata.count(key) != 1) return "";
  const grpc::string_ref value = metadata.find(key)->second;
  return {value.data(), value.size()};
}

// Only in this exact form, from which the log takes the sender's name.
string_view BearerToken(const CallMetadata& metadata) {
  string_view token = OnlyValue(metadata, "authorization");
  return absl::ConsumePrefix(&token, "Bearer ") && !NameInToken(token).empty() ? token : "";
}

// Runs before a call reaches any service, gRPC's own ones too.
class Admission final : public grpc::AuthMetadataProcessor {
 public:
  explicit Admission(const Authorizer& authorizer) : authorizer_(authorizer) {}

  bool IsBlocking() const override { return false; }

  grpc::Status Process(const InputMetadata& metadata, grpc::AuthContext* /*connection*/,
                       OutputMetadata* /*consumed*/, OutputMetadata* /*response*/) override {
    return ToGrpc(authorizer_.Admit(OnlyValue(metadata, ":path"), BearerToken(metadata)).status());
  }

 private:
  const Authorizer& authorizer_;
};

// Cancels a stream whose token has been revoked since it began.
class Readmission final : public hooks::Interceptor {
 public:
  Readmission(const Authorizer& authorizer, hooks::ServerRpcInfo& call)
      : authorizer_(authorizer), call_(call) {}

  // A read and a write may come here at the same time.
  void Intercept(hooks::InterceptorBatchMethods* batch) override {
    if (batch->QueryInterceptionHookPoint(hooks::InterceptionHookPoints::PRE_SEND_MESSAGE) ||
        batch->QueryInterceptionHookPoint(hooks::InterceptionHookPoints::POST_RECV_MESSAGE)) {
      Check();
    }
    batch->Proceed();
  }

 private:
  void Check() {
    const LocalTime now = SystemClock().Now();
    if (now < due_.load()) return;
    due_ = now + kReadmitEvery;
    const string_view token = BearerToken(call_.server_context()->client_metadata());
    // Only a call from within this process gets here without a token.
    if (!token.empty() && !authorizer_.Admit(call_.method(), token).ok())
      call_.server_context()->TryCancel();
  }

  const Authorizer& authorizer_;
  hooks::ServerRpcInfo& call_;
  std::atomic<LocalTime> due_{SystemClock().Now() + kReadmitEvery};
};

class Readmissions final : public hooks::ServerInterceptorFactoryInterface {
 public:
  explicit Readmissions(const Authorizer& authorizer) : authorizer_(authorizer) {}

  hooks::Interceptor* CreateServerInterceptor(hooks::ServerRpcInfo* call) override {
    return call->type() == hooks::ServerRpcInfo::Type::UNARY ? nullptr
                                                             : new Readmission(authorizer_, *call);
  }

 private:
  const Authorizer& authorizer_;
};

class AccessService final : public v1::Access::Service {
 public:
  explicit AccessService(const Authorizer& authorizer) : authorizer_(authorizer) {}

  grpc::Status GetCaller(grpc::ServerContext* context, const v1::GetCallerRequest* /*request*/,
                         v1::Caller* caller) override {
    const string_view token = BearerToken(context->client_metadata());
    const absl::StatusOr<Principal> principal =
        token.empty() ? Principal{} : authorizer_.Identify(token);
    if (!principal.ok()) return ToGrpc(principal.status());
    caller->set_name(principal->name);
    caller->set_role(RoleName(principal->role));
    caller->set_server_version(Version());
    caller->set_engine_revision(kFirstRevision);
    caller->set_newest_revision(kEngineRevision);
    caller->set_server_unix_ms(absl::ToUnixMillis(SystemClock().WallTime()));
    return grpc::Status::OK;
  }

 private:
  const Authorizer& authorizer_;
};

}  // namespace

void AddGuardedPort(grpc::ServerBuilder& builder, const HostPort& address,
                    const std::vector<KeyPair>& certificates, const Authorizer& authorizer,
                    int* port) {
  if (certificates.empty()) {
    builder.AddListeningPort(address.ToString(), grpc::InsecureServerCredentials(), port);
    return;
  }
  grpc::SslServerCredentialsOptions options;
  for (const KeyPair& pair : certificates)
    options.pem_key_cert_pairs.push_back({pair.key, pair.certificate});
  const std::shared_ptr<grpc::ServerCredentials> credentials = grpc::SslServerCredentials(options);
  credentials->SetAuthMetadataProcessor(std::make_shared<Admission>(authorizer));
  builder.AddListeningPort(address.ToString(), credentials, port);
  std::vector<std::unique_ptr<hooks::ServerInterceptorFactoryInterface>> interceptors;
  interceptors.push_back(std::make_unique<Readmissions>(authorizer));
  builder.experimental().SetInterceptorCreators(std::move(interceptors));
}

std::unique_ptr<grpc::Service> MakeAccessService(const Authorizer& authorizer) {
  return std::make_unique<AccessService>(authorizer);
}

}  // namespace temblor::server

#include "server/services/caller.h"

#include <absl/strings/str_replace.h>
#include <absl/strings/strip.h>
#include <grpc/grpc_security_constants.h>
#include <grpcpp/server_context.h>

#include "proto/invitation.h"

namespace temblor::server {
namespace {

string_view MetadataOf(const grpc::ServerContextBase& context, const char* key) {
  const auto found = context.client_metadata().find(key);
  if (found == context.client_metadata().end()) return "";
  return {found->second.data(), found->second.size()};
}

// On any other connection nobody has checked the token.
bool HasTls(const grpc::ServerContextBase& context) {
  const auto security = context.auth_context();
  if (!security) return false;
  const auto types = security->FindPropertyValues(GRPC_TRANSPORT_SECURITY_TYPE_PROPERTY_NAME);
  return !types.empty() && types.front() != "insecure";
}

bool IsBridged(const grpc::ServerContextBase& context) {
  return !context.peer().starts_with("ipv");
}

}  // namespace

std::string NameCaller(string_view token_name, string_view address) {
  return absl::StrCat(token_name, token_name.empty() ? "" : "@", address);
}

std::string AddressOf(const grpc::ServerContextBase& context) {
  const std::string peer = context.peer();
  return absl::StrReplaceAll(peer.substr(peer.find(':') + 1), {{"%5B", "["}, {"%5D", "]"}});
}

std::string CallerOf(const grpc::ServerContextBase& context) {
  if (IsBridged(context)) return std::string(MetadataOf(context, kBridgedCallerKey));
  const string_view token = absl::StripPrefix(MetadataOf(context, "authorization"), "Bearer ");
  return NameCaller(HasTls(context) ? NameInToken(token) : "", AddressOf(context));
}

}  // namespace temblor::server

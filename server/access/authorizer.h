#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "proto/endpoint.h"
#include "server/access/options.h"
#include "server/access/role.h"

namespace grpc {
class ServerBuilder;
}

namespace temblor::server {

// Who was let in. Without a token the name is empty.
struct Principal {
  std::string name;
  Role role = Role::kOperator;
};

// In PEM.
struct TlsFiles {
  std::filesystem::path certificate;  // May hold a chain.
  std::filesystem::path key;
};

// Decides who may do what on one listening address. Any thread may call its const methods.
class Authorizer {
 public:
  // If `address` is to be guarded, makes the server's own certificate on first use, and checks
  // the one in `options`. If it is reachable and unguarded, warns on standard error.
  static absl::StatusOr<std::unique_ptr<Authorizer>> Open(const AccessOptions& options,
                                                          const HostPort& address);
  virtual ~Authorizer() = default;

  // Whether the address needs TLS and tokens. If not, everyone is an operator.
  virtual bool guarded() const = 0;

  // `route` is a call such as "/temblor.v1.Control/Set", or an HTTP path; see rules.h. `token` may
  // be empty, or a whole invitation. Fails with Unauthenticated or PermissionDenied. Cheap enough
  // to repeat for each message of a stream, which is how a revoked one ends.
  virtual absl::StatusOr<Principal> Admit(string_view route, string_view token) const = 0;

  // Whose token this is, whether or not the address is guarded. Fails with Unauthenticated.
  virtual absl::StatusOr<Principal> Identify(string_view token) const = 0;

  // What to show browsers, if guarded.
  virtual std::optional<TlsFiles> tls() const = 0;

  // Adds the address to a gRPC server, which then admits each call from it, and the Access service.
  // Calls through the in-process channel are not checked. The authorizer must outlive the server.
  virtual void Listen(grpc::ServerBuilder& builder, int* port) = 0;
  // Call once gRPC listens: notes the address for `temblor invite`, and gives the way in for the
  // other parts of this process, as an operator whose token is stored nowhere.
  virtual Endpoint Listening(int port) = 0;
};

// The token in an invitation, or else `text` without the spaces around it.
std::string TokenIn(string_view text);

}  // namespace temblor::server

// Puts an authorizer in front of a gRPC server.
#pragma once

#include <memory>
#include <vector>

#include "proto/certificate.h"
#include "server/access/authorizer.h"

namespace grpc {
class Service;
}

namespace temblor::server {

// Listens with TLS if there are `certificates`, of which a caller gets the one for the name it asks
// for, or else the first. Then `authorizer` admits each call, and each stream again as it goes on.
void AddGuardedPort(grpc::ServerBuilder& builder, const HostPort& address,
                    const std::vector<KeyPair>& certificates, const Authorizer& authorizer,
                    int* port);

// The Access service of access.proto.
std::unique_ptr<grpc::Service> MakeAccessService(const Authorizer& authorizer);

}  // namespace temblor::server

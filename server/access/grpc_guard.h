// Puts a gate in front of a gRPC server.
#pragma once

#include <memory>
#include <vector>

#include "proto/certificate.h"
#include "server/access/gate.h"

namespace grpc {
class Service;
}

namespace temblor::server {

// Listens with TLS if there are `certificates`, of which a caller gets the one for the name it asks
// for, or else the first. Then `gate` admits each call, and each stream again as it goes on.
void AddGuardedPort(grpc::ServerBuilder& builder, const HostPort& address,
                    const std::vector<KeyPair>& certificates, const Gate& gate, int* port);

// The Access service of access.proto.
std::unique_ptr<grpc::Service> MakeAccessService(const Gate& gate);

}  // namespace temblor::server

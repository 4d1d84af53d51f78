#pragma once

#include <memory>

#include "server/installation/installation.h"

namespace grpc {
class Service;
}

namespace temblor::server {

// The Control service of control.proto.
std::unique_ptr<grpc::Service> MakeControlService(Installation& installation);

}  // namespace temblor::server

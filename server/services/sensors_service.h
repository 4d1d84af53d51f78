#pragma once

#include <memory>

#include "server/installation/installation.h"

namespace grpc {
class Service;
}

namespace temblor::server {

// The Sensors service of sensors.proto.
std::unique_ptr<grpc::Service> MakeSensorsService(Installation& installation);

}  // namespace temblor::server

#pragma once

#include <memory>

#include "server/installation/installation.h"

namespace grpc {
class Service;
}

namespace temblor::server {

// The Editor service of editor.proto.
std::unique_ptr<grpc::Service> MakeEditorService(Installation& installation);

}  // namespace temblor::server

#pragma once

#include <filesystem>
#include <memory>

namespace grpc {
class Service;
}

namespace temblor::server {

// The Archive service of archive.proto.
std::unique_ptr<grpc::Service> MakeArchiveService(std::filesystem::path log_file);

}  // namespace temblor::server

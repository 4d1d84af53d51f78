#pragma once

#include <string>

#include "engine/core/status.h"

namespace grpc {
class ServerContextBase;
}

namespace temblor::server {

// The metadata in which the HTTP bridge names its own caller. Nobody else is believed.
inline constexpr const char* kBridgedCallerKey = "temblor-caller";

// "NAME@ADDRESS", or the address alone for a caller who needed no token.
std::string NameCaller(string_view token_name, string_view address);

// The address that a call came from.
std::string AddressOf(const grpc::ServerContextBase& context);
// Who made a call, as NameCaller writes it.
std::string CallerOf(const grpc::ServerContextBase& context);

}  // namespace temblor::server

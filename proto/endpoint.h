#pragma once

#include <string>

#include "engine/core/status.h"

namespace temblor {

// How to reach a server. An invitation fills in all of it; see proto/invitation.h.
struct Endpoint {
  std::string address = "127.0.0.1:7440";
  // The SHA-256 of the server's own certificate, in hexadecimal. Empty means no TLS and no token.
  std::string fingerprint;
  std::string token;  // A secret: never show it.
};

struct HostPort {
  std::string host;  // An IPv6 address has no brackets here.
  int port = 0;      // 0, where something listens, asks for any free one.

  std::string ToString() const;
  // Whether the host is written as one that only this computer can reach. Nothing is resolved.
  bool IsLoopback() const;
  // Whether it stands for every address of this computer.
  bool IsWildcard() const;
};

// "HOST:PORT", "[::1]:PORT", or ":PORT" or "PORT" for loopback.
absl::StatusOr<HostPort> ParseHostPort(string_view text);

}  // namespace temblor

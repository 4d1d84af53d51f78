#pragma once

#include <optional>
#include <string>

namespace temblor::server {

// By default an address on loopback is open to all, and any other needs TLS and a token.
struct AccessOptions {
  // Holds the tokens and the server's own certificate. Made when first needed.
  std::string folder;
  bool secure = false;    // TLS and tokens on loopback too.
  bool insecure = false;  // Neither, anywhere.
  // For those who come without an invitation, such as browsers. PEM; both or neither.
  std::optional<std::string> certificate;
  std::optional<std::string> key;
};

}  // namespace temblor::server

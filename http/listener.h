#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "base/clock.h"
#include "http/message.h"

namespace temblor::http {

// In PEM.
struct TlsFiles {
  std::filesystem::path certificate;  // May hold a chain.
  std::filesystem::path key;
};

// Takes HTTP connections, and hands every whole request that is within the limits of
// docs/reference/api.md to one handler. Each connection has a thread of its own, so the handler and
// its streams may block.
class Listener {
 public:
  // `clock` times the clients, and must outlive the listener.
  static absl::StatusOr<std::unique_ptr<Listener>> Start(const HostPort& address,
                                                         const std::optional<TlsFiles>& tls,
                                                         RequestHandler handler, Clock& clock);
  virtual ~Listener() = default;  // Ends every connection, and waits for the handlers.

  // The one that was taken.
  virtual int port() const = 0;
};

}  // namespace temblor::http

#include "server/free_port.h"

#include <cerrno>
#include <memory>
#include <system_error>

#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

namespace temblor::server {
namespace {

std::error_code TryToBind(const addrinfo& address) {
  const int probe = socket(address.ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (probe < 0) return {errno, std::generic_category()};
  const int on = 1;
  setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  const int error = bind(probe, address.ai_addr, address.ai_addrlen) == 0 ? 0 : errno;
  close(probe);
  return {error, std::generic_category()};
}

}  // namespace

absl::Status CheckPortIsFree(const HostPort& address) {
  const auto failure = [&](const auto&... reason) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address.ToString(), ": ", reason...));
  };
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  const std::string port = std::to_string(address.port);
  if (const int error = getaddrinfo(address.host.c_str(), port.c_str(), &hints, &first)) {
    return failure(gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owned(first, freeaddrinfo);
  bool bound = false;
  std::error_code error;
  for (const addrinfo* each = first; each != nullptr; each = each->ai_next) {
    error = TryToBind(*each);
    if (error == std::errc::address_in_use) {
      return failure("the port is in use. Is another server running?");
    }
    bound = bound || !error;
  }
  return bound ? absl::OkStatus() : failure(error.message());
}

}  // namespace temblor::server

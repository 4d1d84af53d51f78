#include "sensor-gateway/transports/tcp.h"

#include <cerrno>
#include <memory>

#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {
namespace {

absl::Status ProbeAddress(const addrinfo& address, LocalTime deadline, std::stop_token stop) {
  const Descriptor probe(socket(address.ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (probe.get() < 0 ||
      (connect(probe.get(), address.ai_addr, address.ai_addrlen) != 0 && errno != EINPROGRESS)) {
    return SystemError("cannot connect");
  }
  pollfd wanted{.fd = probe.get(), .events = POLLOUT};
  while (poll(&wanted, 1, kTransportPollInterval.count()) <= 0) {
    if (stop.stop_requested() || SystemClock().Now() > deadline) {
      return absl::DeadlineExceededError("its computer does not answer");
    }
  }
  int error = 0;
  socklen_t size = sizeof error;
  getsockopt(probe.get(), SOL_SOCKET, SO_ERROR, &error, &size);
  // Only a connection that was made can be reset.
  if (error == 0 || error == ECONNRESET || error == EPIPE) return absl::OkStatus();
  errno = error;
  return SystemError("cannot connect");
}

}  // namespace

absl::Status ProbeTcp(const HostPort& address, std::chrono::seconds timeout, std::stop_token stop) {
  const addrinfo hints{.ai_family = AF_UNSPEC, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const std::string port = std::to_string(address.port);
  if (const int error = getaddrinfo(address.host.c_str(), port.c_str(), &hints, &found)) {
    return absl::NotFoundError(
        absl::StrCat("cannot find ", address.host, ": ", gai_strerror(error)));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> all(found, freeaddrinfo);
  absl::Status first_failure;
  for (const addrinfo* each = found; each != nullptr; each = each->ai_next) {
    absl::Status status = ProbeAddress(*each, SystemClock().Now() + timeout, stop);
    if (status.ok() || absl::IsDeadlineExceeded(status)) return status;
    first_failure.Update(status);
  }
  return first_failure;
}

bool PeerHasClosed(int socket) {
  char byte = 0;
  const ssize_t size = recv(socket, &byte, 1, MSG_PEEK | MSG_DONTWAIT);
  return size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR);
}

}  // namespace temblor::gateway

#include "sensor-gateway/transports/device.h"

#include <array>
#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "sensor-gateway/sensing/hub.h"

namespace temblor::gateway {

absl::Status SystemError(string_view doing) {
  return absl::UnavailableError(absl::StrCat(doing, ": ", std::generic_category().message(errno)));
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

absl::StatusOr<Descriptor> Descriptor::Open(const std::string& path) {
  Descriptor opened(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  if (opened.get() < 0) return SystemError("cannot open it");
  return opened;
}

absl::StatusOr<std::string> Descriptor::Read(std::chrono::milliseconds timeout) const {
  pollfd wanted{.fd = number_, .events = POLLIN};
  if (poll(&wanted, 1, static_cast<int>(timeout.count())) <= 0) return "";
  std::array<char, 4096> bytes;
  const ssize_t size = read(number_, bytes.data(), bytes.size());
  if (size > 0) return std::string(bytes.data(), size);
  if (size == 0) return absl::OutOfRangeError("it has gone");
  if (errno == EAGAIN || errno == EINTR) return "";
  return SystemError("cannot read");
}

void Reconnector::Run(std::stop_token stop, const std::function<absl::Status()>& use) {
  do {
    const absl::Status status = use();
    if (expected_ && !stop.stop_requested()) hub_.SetProblem(name_, status);
  } while (SystemClock().SleepFor(std::chrono::milliseconds(500), stop));
}

void Reconnector::Connected() {
  hub_.SetProblem(name_, absl::OkStatus());
  Log("gateway", "listening to ", name_);
}

}  // namespace temblor::gateway

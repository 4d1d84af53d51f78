// What the transports have in common.
#pragma once

#include <chrono>
#include <functional>
#include <stop_token>
#include <string>
#include <utility>

#include "engine/core/status.h"

namespace temblor::gateway {

class Hub;

// How long a transport waits before it looks for a stop or a new scene.
inline constexpr std::chrono::milliseconds kTransportPollInterval{100};

// The error in errno, led by what was being done.
absl::Status SystemError(string_view doing);

// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  // For reading, without waiting for the other end.
  static absl::StatusOr<Descriptor> Open(const std::string& path);

  int get() const { return number_; }

  // What arrives within `timeout`, which may be nothing. The end of the file is OutOfRange.
  absl::StatusOr<std::string> Read(
      std::chrono::milliseconds timeout = kTransportPollInterval) const;

 private:
  int number_;
};

// Keeps open something that may be absent at first, and come and go.
class Reconnector {
 public:
  // The failures of an `expected` one are problems, which the server turns into alarms.
  Reconnector(std::string name, Hub& hub, bool expected = true)
      : name_(std::move(name)), hub_(hub), expected_(expected) {}

  // Calls `use` again and again until a stop is requested. It is to call Connected once it has the
  // thing, and to return when it has lost it or has no use for it.
  void Run(std::stop_token stop, const std::function<absl::Status()>& use);
  void Connected();

  const std::string& name() const { return name_; }

 private:
  const std::string name_;
  Hub& hub_;
  const bool expected_;
};

}  // namespace temblor::gateway

#pragma once

#include <chrono>
#include <memory>
#include <string>

#include <httplib.h>

#include "base/clock.h"

namespace temblor::server {

// From its first byte to its last, a request may take this long.
inline constexpr std::chrono::seconds kLongestRequest{10};
// A client that takes nothing of an answer for this long is dropped.
inline constexpr std::chrono::seconds kLongestStall{30};

// A client's socket, plain or with TLS, as the HTTP library reads and writes it. Unlike the
// library's own, it bounds a request's size and time, and works with any number of open files.
// One thread at a time may use it.
class Connection final : public httplib::Stream {
 public:
  // Takes over `socket`, which must not block. `tls` may be null. Every wait ends once the file
  // `stop` is readable.
  Connection(int socket, SSL_CTX* tls, int stop);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() override;

  // Waits for the next request to begin. False if none does.
  bool AwaitRequest(std::chrono::seconds patience);
  // Reading fails beyond this many bytes more.
  void Allow(size_t bytes) { allowed_ = bytes; }

  bool is_readable() const override { return !failed_; }
  // False once the client has hung up, or the server is stopping.
  bool is_writable() const override;
  ssize_t read(char* bytes, size_t size) override;
  ssize_t write(const char* bytes, size_t size) override;
  void get_remote_ip_and_port(std::string& ip, int& port) const override;
  void get_local_ip_and_port(std::string& ip, int& port) const override;
  // The library asks only in order to refuse numbers that are too high for select().
  socket_t socket() const override { return INVALID_SOCKET; }

 private:
  enum class Direction { kIn, kOut };

  // Moves at least one byte before `deadline`, or gives 0.
  size_t Move(Direction direction, char* bytes, size_t size, LocalTime deadline);
  bool Await(short events, LocalTime deadline) const;
  bool Fill(LocalTime deadline);

  const int socket_;
  const int stop_;
  std::unique_ptr<SSL, void (*)(SSL*)> tls_{nullptr, SSL_free};

  std::string received_;
  size_t taken_ = 0;
  size_t allowed_ = 0;
  LocalTime request_deadline_;
  bool failed_ = false;
};

}  // namespace temblor::server

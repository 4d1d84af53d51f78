#include "server/http/connection.h"

#include <algorithm>
#include <array>
#include <cerrno>

#include <absl/strings/strip.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <openssl/err.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace temblor::server {
namespace {

constexpr size_t kReadBytes = 16 << 10;
// With more waiting in the kernel, a slow browser would show the past rather than skip ahead.
constexpr int kUnsentBytes = 64 << 10;
constexpr std::chrono::seconds kLongestLinger{1};

LocalTime After(std::chrono::seconds span) { return SystemClock().Now() + span; }

void NameEnd(int (*ask)(int, sockaddr*, socklen_t*), int socket, std::string& ip, int& port) {
  sockaddr_storage storage{};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> service{};
  if (ask(socket, address, &size) != 0 ||
      getnameinfo(address, size, host.data(), host.size(), service.data(), service.size(),
                  NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    return;
  }
  ip = std::string(absl::StripPrefix(host.data(), "::ffff:"));
  port = std::stoi(service.data());
}

}  // namespace

Connection::Connection(int socket, SSL_CTX* tls, int stop) : socket_(socket), stop_(stop) {
  const int on = 1;
  setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  setsockopt(socket_, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &kUnsentBytes, sizeof kUnsentBytes);
  if (tls == nullptr) return;
  tls_.reset(SSL_new(tls));
  failed_ = !tls_ || SSL_set_fd(tls_.get(), socket_) != 1;
  if (!failed_) SSL_set_accept_state(tls_.get());
}

Connection::~Connection() {
  if (tls_ && !failed_) SSL_shutdown(tls_.get());
  // To close on unread bytes would reset the connection, and lose the answer that says why.
  shutdown(socket_, SHUT_WR);
  const LocalTime deadline = After(kLongestLinger);
  std::array<char, kReadBytes> unread;
  while (Await(POLLIN, deadline) && recv(socket_, unread.data(), unread.size(), 0) > 0) continue;
  close(socket_);
}

bool Connection::Await(short events, LocalTime deadline) const {
  while (true) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - SystemClock().Now());
    if (left.count() <= 0) return false;
    pollfd files[] = {{.fd = socket_, .events = events}, {.fd = stop_, .events = POLLIN}};
    if (poll(files, 2, static_cast<int>(left.count())) > 0) return files[1].revents == 0;
  }
}

size_t Connection::Move(Direction direction, char* bytes, size_t size, LocalTime deadline) {
  const bool in = direction == Direction::kIn;
  while (true) {
    short awaited = in ? POLLIN : POLLOUT;
    if (tls_) {
      size_t moved = 0;
      ERR_clear_error();
      if (in ? SSL_read_ex(tls_.get(), bytes, size, &moved)
             : SSL_write_ex(tls_.get(), bytes, size, &moved)) {
        return moved;
      }
      const int error = SSL_get_error(tls_.get(), 0);
      if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE) break;
      awaited = error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    } else {
      const ssize_t moved =
          in ? recv(socket_, bytes, size, 0) : send(socket_, bytes, size, MSG_NOSIGNAL);
      if (moved > 0) return moved;
      if (moved == 0 || (errno != EAGAIN && errno != EINTR)) break;
    }
    if (!Await(awaited, deadline)) break;
  }
  failed_ = true;
  return 0;
}

bool Connection::Fill(LocalTime deadline) {
  if (taken_ < received_.size()) return true;
  received_.resize(kReadBytes);
  received_.resize(Move(Direction::kIn, received_.data(), received_.size(), deadline));
  taken_ = 0;
  return !received_.empty();
}

bool Connection::AwaitRequest(std::chrono::seconds patience) {
  if (failed_ || !Fill(After(patience))) return false;
  request_deadline_ = After(kLongestRequest);
  return true;
}

bool Connection::is_writable() const {
  pollfd files[] = {{.fd = socket_, .events = POLLRDHUP}, {.fd = stop_, .events = POLLIN}};
  return !failed_ && poll(files, 2, 0) <= 0;
}

ssize_t Connection::read(char* bytes, size_t size) {
  failed_ = failed_ || allowed_ == 0;
  if (failed_ || !Fill(request_deadline_)) return -1;
  size = received_.copy(bytes, std::min(size, allowed_), taken_);
  taken_ += size;
  allowed_ -= size;
  return static_cast<ssize_t>(size);
}

ssize_t Connection::write(const char* bytes, size_t size) {
  const size_t moved = Move(Direction::kOut, const_cast<char*>(bytes), size, After(kLongestStall));
  return moved == 0 ? -1 : static_cast<ssize_t>(moved);
}

void Connection::get_remote_ip_and_port(std::string& ip, int& port) const {
  NameEnd(getpeername, socket_, ip, port);
}

void Connection::get_local_ip_and_port(std::string& ip, int& port) const {
  NameEnd(getsockname, socket_, ip, port);
}

}  // namespace temblor::server

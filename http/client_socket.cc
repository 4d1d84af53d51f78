#include "http/client_socket.h"

#include <array>

#include <absl/strings/strip.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>

namespace temblor::http {
namespace {

constexpr size_t kReadBytes = 16 << 10;
// With more waiting in the kernel, a slow browser would show the past rather than skip ahead.
constexpr int kUnsentBytes = 64 << 10;
constexpr std::chrono::seconds kLongestLinger{1};

}  // namespace

HostPort ToHostPort(const tcp::endpoint& endpoint) {
  const std::string host = endpoint.address().to_string();
  return {std::string(absl::StripPrefix(host, "::ffff:")), endpoint.port()};
}

DeadlineSocket::DeadlineSocket(tcp::socket socket, Clock& clock, std::stop_token stop)
    : socket_(std::move(socket)), clock_(clock), stop_(std::move(stop)) {
  socket_.non_blocking(true);
}

void DeadlineSocket::Await(tcp::socket::wait_type readiness) {
  std::stop_source wake;
  auto end_sleep = [wake](error_code = {}) mutable { wake.request_stop(); };
  socket_.async_wait(readiness, end_sleep);
  const std::stop_callback on_stop(stop_, end_sleep);
  clock_.SleepUntil(deadline_, wake.get_token());
}

size_t DeadlineSocket::read_some(asio::mutable_buffer bytes, error_code& error) {
  while (!Expired()) {
    const size_t size = socket_.read_some(bytes, error);
    if (error != asio::error::would_block) return size;
    Await(tcp::socket::wait_read);
  }
  error = asio::error::timed_out;
  return 0;
}

size_t DeadlineSocket::write_some(asio::const_buffer bytes, error_code& error) {
  do {
    const size_t size = socket_.write_some(bytes, error);
    if (error != asio::error::would_block) return size;
    Await(tcp::socket::wait_write);
  } while (!Expired());
  error = asio::error::timed_out;
  return 0;
}

ClientSocket::ClientSocket(tcp::socket socket, asio::ssl::context* tls, Clock& clock,
                           std::stop_token stop)
    : clock_(clock), plain_(std::move(socket), clock, std::move(stop)) {
  tcp::socket& raw = plain_.lowest_layer();
  error_code ignored;  // If the client has gone already, the first read says so.
  client_ = ToHostPort(raw.remote_endpoint(ignored));
  local_ = ToHostPort(raw.local_endpoint(ignored));
  raw.set_option(tcp::no_delay(true), ignored);
  const int file = raw.native_handle();
  setsockopt(file, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &kUnsentBytes, sizeof kUnsentBytes);
  fcntl(file, F_SETFD, FD_CLOEXEC);
  if (tls != nullptr) tls_.emplace(plain_, *tls);
}

ClientSocket::~ClientSocket() {
  error_code error;
  if (handshaken_ && !send_error_) {
    plain_.SetDeadline(clock_.Now());  // The client's own close_notify is not waited for.
    tls_->shutdown(error);
  }
  // To close on unread bytes would reset the connection, and lose the answer that says why.
  plain_.lowest_layer().shutdown(tcp::socket::shutdown_send, error);
  plain_.SetDeadline(After(kLongestLinger));
  std::array<char, kReadBytes> unread;
  while (plain_.read_some(asio::buffer(unread), error) > 0) continue;
}

bool ClientSocket::Receive(std::string& received, LocalTime deadline) {
  plain_.SetDeadline(deadline);
  error_code error;
  if (tls_ && !handshaken_) {
    tls_->handshake(asio::ssl::stream_base::server, error);
    if (error) return false;
    handshaken_ = true;
  }
  std::array<char, kReadBytes> bytes;
  const asio::mutable_buffer room = asio::buffer(bytes);
  const size_t size = tls_ ? tls_->read_some(room, error) : plain_.read_some(room, error);
  received.append(bytes.data(), size);
  return size > 0;
}

bool ClientSocket::Send(string_view bytes) {
  asio::const_buffer left(bytes.data(), bytes.size());
  while (left.size() > 0 && !send_error_) {
    plain_.SetDeadline(After(kLongestStall));
    left += tls_ ? tls_->write_some(left, send_error_) : plain_.write_some(left, send_error_);
  }
  return !send_error_;
}

bool ClientSocket::HungUp() {
  // Unlike a read, this sees past bytes that are still unread, such as TLS's close_notify.
  pollfd file{.fd = plain_.lowest_layer().native_handle(), .events = POLLRDHUP};
  return poll(&file, 1, 0) > 0;
}

}  // namespace temblor::http

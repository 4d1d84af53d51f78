#pragma once

#include <chrono>
#include <optional>
#include <stop_token>
#include <string>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>

#include "base/clock.h"
#include "proto/endpoint.h"

namespace temblor::http {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;

// A client that takes nothing of an answer for this long is dropped.
inline constexpr std::chrono::seconds kLongestStall{30};

// An IPv4 client of an IPv6 socket gets its IPv4 address.
HostPort ToHostPort(const tcp::endpoint& endpoint);

// Blocks like Asio's own socket, but only until a deadline or a stop. Another thread must be
// running the socket's io_context. The names in lower case are those that Asio asks of a stream.
class DeadlineSocket {
 public:
  using lowest_layer_type = tcp::socket;
  using executor_type = tcp::socket::executor_type;

  DeadlineSocket(tcp::socket socket, Clock& clock, std::stop_token stop);

  void SetDeadline(LocalTime deadline) { deadline_ = deadline; }

  tcp::socket& lowest_layer() { return socket_; }
  size_t read_some(asio::mutable_buffer bytes, error_code& error);
  // What needs no waiting is written even after the deadline or a stop, so that last words arrive.
  size_t write_some(asio::const_buffer bytes, error_code& error);

 private:
  bool Expired() const { return stop_.stop_requested() || clock_.Now() >= deadline_; }
  void Await(tcp::socket::wait_type readiness);

  tcp::socket socket_;
  Clock& clock_;
  const std::stop_token stop_;
  LocalTime deadline_;
};

// The bytes to and from one client, plain or with TLS. One thread at a time may use it.
class ClientSocket {
 public:
  // `tls` may be null. Every wait ends on a stop.
  ClientSocket(tcp::socket socket, asio::ssl::context* tls, Clock& clock, std::stop_token stop);
  ClientSocket(const ClientSocket&) = delete;
  ClientSocket& operator=(const ClientSocket&) = delete;
  ~ClientSocket();

  const HostPort& client() const { return client_; }
  const HostPort& local() const { return local_; }
  LocalTime After(std::chrono::seconds span) const { return clock_.Now() + span; }

  // Appends at least one byte to `received`. False if none comes before `deadline`.
  bool Receive(std::string& received, LocalTime deadline);
  // False if the client has gone, or stalls. Nothing more is sent after that.
  bool Send(string_view bytes);
  bool HungUp();

 private:
  Clock& clock_;
  HostPort client_;
  HostPort local_;
  DeadlineSocket plain_;
  std::optional<asio::ssl::stream<DeadlineSocket&>> tls_;
  bool handshaken_ = false;
  error_code send_error_;
};

}  // namespace temblor::http

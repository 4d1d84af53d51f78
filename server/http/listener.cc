#include "server/http/listener.h"

#include <algorithm>
#include <array>

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/log.h"
#include "server/http/connection.h"
#include "server/http/replies.h"

namespace temblor::server {
namespace {

constexpr std::chrono::seconds kLongestIdle{15};
constexpr size_t kMaxPathBytes = 256;

struct Refusal {
  int http_status = 0;
  absl::Status reason;
};

// Why the body of this request is not to be read.
std::optional<Refusal> RefusalOf(const httplib::Request& request) {
  const bool post = request.method == "POST";
  if (!post && request.method != "GET" && request.method != "HEAD") {
    return Refusal{405, absl::UnimplementedError("the server takes GET, HEAD and POST")};
  }
  if (request.path.size() > kMaxPathBytes) return Refusal{414, Invalid("the path is too long")};
  size_t length = 0;
  if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
      !absl::SimpleAtoi(request.get_header_value("Content-Length"), &length)) {
    return Refusal{411, Invalid("send the body uncompressed, with a Content-Length")};
  }
  if (length <= (post ? kMaxBodyBytes : 0)) return std::nullopt;
  return Refusal{413, Invalid("only POST takes a body, of at most ", kMaxBodyBytes, " bytes")};
}

// Keeps the library from what is costly and of no use here: ranges, forms, and Brotli at its
// slowest.
void Simplify(httplib::Request& request) {
  request.ranges.clear();
  request.headers.erase("Content-Type");
  const bool gzip = absl::StrContains(request.get_header_value("Accept-Encoding"), "gzip") &&
                    !HostPort{request.remote_addr}.IsLoopback();
  request.headers.erase("Accept-Encoding");
  if (gzip) request.set_header("Accept-Encoding", "gzip");
  if (!request.has_header("Content-Length")) request.set_header("Content-Length", "0");
}

std::string NumericHost(const sockaddr* address, socklen_t size) {
  std::array<char, NI_MAXHOST> host{};
  getnameinfo(address, size, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST);
  return host.data();
}

}  // namespace

Listener::Listener(const Handler& handler) : stop_(eventfd(0, EFD_CLOEXEC)) {
  // The library's own choice, SO_REUSEPORT, would let two servers share the port.
  set_socket_options([](socket_t socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  set_keep_alive_timeout(kLongestIdle.count());
  set_keep_alive_max_count(INT32_MAX);
  set_default_headers(SafetyHeaders());
  set_pre_routing_handler([](const httplib::Request& request, httplib::Response& response) {
    const std::optional<Refusal> refusal = RefusalOf(request);
    if (!refusal) return HandlerResponse::Unhandled;
    ReplyWithError(refusal->reason, response);
    response.status = refusal->http_status;
    return HandlerResponse::Handled;
  });
  Get(R"([\s\S]*)", handler);
  Post(R"([\s\S]*)", handler);
}

Listener::~Listener() {
  acceptor_.request_stop();
  eventfd_write(stop_, 1);
  acceptor_ = {};
  clients_.clear();
  if (svr_sock_ != INVALID_SOCKET) close(svr_sock_);
  close(stop_);
}

absl::Status Listener::LoadCertificate(const TlsFiles& files) {
  tls_.reset(SSL_CTX_new(TLS_server_method()));
  if (!tls_ || SSL_CTX_use_certificate_chain_file(tls_.get(), files.certificate.c_str()) != 1 ||
      SSL_CTX_use_PrivateKey_file(tls_.get(), files.key.c_str(), SSL_FILETYPE_PEM) != 1) {
    return Invalid("cannot use the certificate ", files.certificate.string(), " with the key ",
                   files.key.string());
  }
  SSL_CTX_set_min_proto_version(tls_.get(), TLS1_2_VERSION);
  SSL_CTX_set_mode(tls_.get(), SSL_MODE_ENABLE_PARTIAL_WRITE);
  return absl::OkStatus();
}

absl::StatusOr<int> Listener::Start(const HostPort& address, const std::optional<TlsFiles>& tls) {
  if (tls) RETURN_IF_ERROR(LoadCertificate(*tls));
  int port = address.port;
  if (port == 0) {
    port = bind_to_any_port(address.host);
  } else {
    bind_to_port(address.host, port);
  }
  // The library leaves room for five waiting connections, and a page opens more at once.
  if (svr_sock_ == INVALID_SOCKET || ::listen(svr_sock_, kMaxHttpConnections) != 0) {
    return absl::UnavailableError("cannot listen on " + address.ToString());
  }
  fcntl(svr_sock_, F_SETFL, O_NONBLOCK);
  acceptor_ = std::jthread([this](std::stop_token stop) {
    while (!stop.stop_requested()) Accept();
  });
  return port;
}

bool Listener::HasRoomFor(const std::string& host) {
  clients_.remove_if([](const Client& client) {
    return client.served.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  });
  const size_t its_own = std::count_if(clients_.begin(), clients_.end(),
                                       [&](const Client& client) { return client.host == host; });
  return clients_.size() < kMaxHttpConnections && its_own < kMaxHttpConnectionsEach;
}

void Listener::Accept() {
  pollfd files[] = {{.fd = svr_sock_, .events = POLLIN}, {.fd = stop_, .events = POLLIN}};
  if (poll(files, 2, -1) <= 0 || files[0].revents == 0) return;
  sockaddr_storage storage{};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  const int socket = accept4(svr_sock_, address, &size, SOCK_CLOEXEC | SOCK_NONBLOCK);
  // Out of files, perhaps, in which case the client is still waiting.
  if (socket < 0) return std::this_thread::sleep_for(std::chrono::milliseconds(10));

  const std::string host = NumericHost(address, size);
  if (HasRoomFor(host)) {
    clients_.push_back({host, std::async(std::launch::async, &Listener::Serve, this, socket)});
    return;
  }
  static ThrottledLog log("server");
  log("too many HTTP connections; turned away one from ", host);
  close(socket);
}

void Listener::Serve(int socket) {
  Connection connection(socket, tls_.get(), stop_);
  for (bool more = true; more && connection.AwaitRequest(kLongestIdle);) {
    // After a request that was not read to its end, the next could not be told from its body.
    bool read_whole = false;
    bool closed = false;
    connection.Allow(kMaxHeadBytes);
    more = process_request(connection, false, closed, [&](httplib::Request& request) {
      Simplify(request);
      connection.Allow(kMaxBodyBytes);
      read_whole = !RefusalOf(request);
      if (read_whole) return;
      request.headers.erase("Connection");
      request.set_header("Connection", "close");
    });
    more = more && read_whole && !closed;
  }
}

}  // namespace temblor::server

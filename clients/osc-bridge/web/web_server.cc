#include "clients/osc-bridge/web/web_server.h"

#include <deque>
#include <list>
#include <map>
#include <thread>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/buffers_to_string.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/websocket/stream.hpp>

namespace temblor::osc {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
namespace websocket = beast::websocket;
using asio::ip::tcp;
using beast::error_code;

// Further ones wait their turn, since a client may ask for every value at once.
constexpr size_t kMaxWebConnections = 64;
constexpr size_t kMaxWebSockets = 32;
constexpr size_t kMaxSocketMessageBytes = 1 << 16;
constexpr size_t kMaxUnsentBytes = 4 << 20;
constexpr std::chrono::seconds kRequestTimeout(10);
constexpr std::chrono::seconds kSocketIdleTimeout(60);  // A ping goes out halfway.
constexpr std::chrono::milliseconds kPauseBeforeAccept(10);

class WebConnection;

// What the connections share.
struct WebRegistry {
  WebHandler& handler;
  std::map<int64_t, WebConnection*> connections;
  size_t sockets = 0;
  int64_t last_id = 0;
};

// It lives for as long as an operation on it is under way.
class WebConnection : public std::enable_shared_from_this<WebConnection> {
 public:
  WebConnection(tcp::socket socket, WebRegistry& registry)
      : stream_(std::move(socket)),
        deadline_(stream_.get_executor(), kRequestTimeout),
        registry_(registry),
        id_(++registry.last_id) {
    registry_.connections[id_] = this;
  }
  ~WebConnection() {
    registry_.connections.erase(id_);
    if (upgraded_) --registry_.sockets;
  }

  void Start() {
    deadline_.async_wait([weak = weak_from_this()](error_code error) {
      if (const auto self = weak.lock(); self && !error) self->Close();
    });
    http::async_read(stream_.next_layer(), buffer_, request_, Then(&WebConnection::Answer));
  }

  void Send(std::vector<WebMessage> messages) {
    const bool idle = unsent_.empty();
    for (WebMessage& message : messages) {
      unsent_bytes_ += message.bytes.size();
      unsent_.push_back(std::move(message));
    }
    if (unsent_bytes_ > kMaxUnsentBytes) return Close();
    if (idle) Write();
  }

 private:
  // One type for every completion handler, so that Beast's templates are built once.
  struct Continuation {
    std::shared_ptr<WebConnection> self;
    void (WebConnection::*step)(error_code);

    void operator()(error_code error, size_t /*bytes*/ = 0) const { (*self.*step)(error); }
  };
  Continuation Then(void (WebConnection::*step)(error_code)) { return {shared_from_this(), step}; }

  void Answer(error_code error) {
    if (error) return Respond({400, "this is not an HTTP request of up to 8 kB with no body\n"});
    WebRequest request = {std::string(request_.method_string()), std::string(request_.target()),
                          std::string(request_[http::field::host])};
    if (request_.count(http::field::origin) > 0)
      request.origin = std::string(request_[http::field::origin]);
    request.wants_socket = websocket::is_upgrade(request_);
    WebResponse response = registry_.handler.Answer(request);
    if (response.status != WebResponse::kOpenSocket) return Respond(std::move(response));
    if (registry_.sockets == kMaxWebSockets)
      return Respond({503, absl::StrCat(kMaxWebSockets, " WebSockets are open already\n")});

    upgraded_ = true;
    ++registry_.sockets;
    stream_.set_option(websocket::stream_base::timeout{kRequestTimeout, kSocketIdleTimeout, true});
    stream_.read_message_max(kMaxSocketMessageBytes);
    stream_.auto_fragment(false);
    stream_.async_accept(request_, Then(&WebConnection::Accepted));
  }

  void Respond(WebResponse response) {
    response_.result(response.status);
    response_.set(http::field::content_type,
                  response.status == 200 ? "application/json" : "text/plain; charset=utf-8");
    response_.set("X-Content-Type-Options", "nosniff");
    response_.keep_alive(false);
    response_.body() = std::move(response.body);
    response_.prepare_payload();
    http::async_write(stream_.next_layer(), response_, Then(&WebConnection::Responded));
  }

  void Responded(error_code error) {
    stream_.next_layer().shutdown(tcp::socket::shutdown_send, error);
  }

  void Accepted(error_code error) {
    if (error) return;
    const tcp::endpoint peer = stream_.next_layer().remote_endpoint(error);
    if (error) return;
    deadline_.cancel();
    stream_.next_layer().set_option(tcp::no_delay(true), error);
    registry_.handler.Opened(id_, peer.address().to_string());
    Read();
  }

  void Read() {
    buffer_.clear();
    stream_.async_read(buffer_, Then(&WebConnection::Received));
  }

  void Received(error_code error) {
    if (error) {
      Close();
      return registry_.handler.Closed(id_);
    }
    registry_.handler.Received(id_, {beast::buffers_to_string(buffer_.data()), stream_.got_text()});
    Read();
  }

  void Write() {
    if (unsent_.empty()) return;
    stream_.text(unsent_.front().text);
    stream_.async_write(asio::buffer(unsent_.front().bytes), Then(&WebConnection::Written));
  }

  void Written(error_code error) {
    if (error) return Close();
    unsent_bytes_ -= unsent_.front().bytes.size();
    unsent_.pop_front();
    Write();
  }

  void Close() {
    error_code ignored;
    stream_.next_layer().close(ignored);
  }

  websocket::stream<tcp::socket, /*deflateSupported=*/false> stream_;
  asio::steady_timer deadline_;
  WebRegistry& registry_;
  const int64_t id_;
  beast::flat_buffer buffer_;
  http::request<http::empty_body> request_;
  http::response<http::string_body> response_;
  bool upgraded_ = false;
  std::deque<WebMessage> unsent_;  // The first is being written.
  size_t unsent_bytes_ = 0;
};

class BeastServer final : public WebServer {
 public:
  explicit BeastServer(WebHandler& handler) : registry_{handler} {}
  ~BeastServer() override { io_.stop(); }

  absl::Status Listen(const HostPort& address) {
    error_code error;
    const tcp::endpoint endpoint(asio::ip::make_address(address.host, error), address.port);
    tcp::acceptor acceptor(io_);
    if (!error) acceptor.open(endpoint.protocol(), error);
    if (!error) acceptor.set_option(tcp::acceptor::reuse_address(true), error);
    if (!error) acceptor.bind(endpoint, error);
    if (!error) acceptor.listen(tcp::acceptor::max_listen_connections, error);
    if (error) {
      return absl::UnavailableError(
          absl::StrCat("cannot listen on TCP ", address.ToString(), ": ", error.message()));
    }
    Accept(ports_.emplace_back(Port{std::move(acceptor), asio::steady_timer(io_)}));
    return absl::OkStatus();
  }

  void Start() override {
    thread_ = std::jthread([this] { io_.run(); });
  }

  void Send(int64_t socket, std::vector<WebMessage> messages) override {
    asio::post(io_, [this, socket, messages = std::move(messages)]() mutable {
      const auto found = registry_.connections.find(socket);
      if (found != registry_.connections.end()) found->second->Send(std::move(messages));
    });
  }

 private:
  struct Port {
    tcp::acceptor acceptor;
    asio::steady_timer pause;
  };

  void Accept(Port& port) {
    if (registry_.connections.size() >= kMaxWebConnections) return AcceptLater(port);
    port.acceptor.async_accept([this, &port](error_code error, tcp::socket socket) {
      if (error) return AcceptLater(port);
      std::make_shared<WebConnection>(std::move(socket), registry_)->Start();
      Accept(port);
    });
  }

  void AcceptLater(Port& port) {
    port.pause.expires_after(kPauseBeforeAccept);
    port.pause.async_wait([this, &port](error_code /*error*/) { Accept(port); });
  }

  WebRegistry registry_;  // Outlives the connections, which end with `io_`.
  asio::io_context io_{1};
  std::list<Port> ports_;
  std::jthread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<WebServer>> WebServer::Open(const std::vector<HostPort>& addresses,
                                                           WebHandler& handler) {
  auto server = std::make_unique<BeastServer>(handler);
  RETURN_IF_ERROR(server->Listen(addresses.front()));
  for (size_t i = 1; i < addresses.size(); ++i) server->Listen(addresses[i]).IgnoreError();
  return server;
}

}  // namespace temblor::osc

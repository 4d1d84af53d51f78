#include "http/listener.h"

#include <algorithm>
#include <future>
#include <list>
#include <thread>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/steady_timer.hpp>
#include <fcntl.h>

#include "base/log.h"
#include "http/connection.h"

namespace temblor::http {
namespace {

constexpr size_t kMaxConnections = 128;
constexpr size_t kMaxConnectionsEach = 48;  // From one address.
constexpr std::chrono::milliseconds kPauseAfterFailedAccept{10};

class AsioListener final : public Listener {
 public:
  AsioListener(RequestHandler handler, Clock& clock)
      : handler_(std::move(handler)), clock_(clock) {}
  ~AsioListener() override {
    stop_.request_stop();
    io_.stop();
  }

  absl::Status LoadCertificate(const TlsFiles& files) {
    tls_ = std::make_unique<asio::ssl::context>(asio::ssl::context::tls_server);
    SSL_CTX_set_min_proto_version(tls_->native_handle(), TLS1_2_VERSION);
    error_code error;
    tls_->use_certificate_chain_file(files.certificate, error);
    if (!error) tls_->use_private_key_file(files.key, asio::ssl::context::pem, error);
    if (!error) return absl::OkStatus();
    return Invalid("cannot use the certificate ", files.certificate.string(), " with the key ",
                   files.key.string(), ": ", error.message());
  }

  // Takes the first of the host's addresses that can be had.
  absl::Status Listen(const HostPort& address) {
    error_code error;
    const auto found = tcp::resolver(io_).resolve(address.host, absl::StrCat(address.port), error);
    for (const auto& each : found) {
      error = Bind(each.endpoint());
      if (error) continue;
      Accept();
      io_thread_ = std::jthread([this] { io_.run(); });
      return absl::OkStatus();
    }
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address.ToString(), ": ", error.message()));
  }

  int port() const override { return port_; }

 private:
  struct Client {
    std::string host;
    std::future<void> served;
  };

  error_code Bind(const tcp::endpoint& endpoint) {
    try {
      acceptor_.close();
      acceptor_.open(endpoint.protocol());
      fcntl(acceptor_.native_handle(), F_SETFD, FD_CLOEXEC);
      acceptor_.set_option(tcp::acceptor::reuse_address(true));
      if (endpoint.address().is_v6()) acceptor_.set_option(asio::ip::v6_only(false));
      acceptor_.bind(endpoint);
      acceptor_.listen(kMaxConnections);
      port_ = acceptor_.local_endpoint().port();
      return {};
    } catch (const boost::system::system_error& failure) {
      return failure.code();
    }
  }

  void Accept() {
    acceptor_.async_accept(arrival_, arrival_address_, [this](error_code error) {
      if (error) {
        // Out of files, perhaps, in which case the client is still waiting.
        pause_.expires_after(kPauseAfterFailedAccept);
        pause_.async_wait([this](error_code) { Accept(); });
        return;
      }
      Admit(std::move(arrival_), ToHostPort(arrival_address_).host);
      Accept();
    });
  }

  void Admit(tcp::socket socket, const std::string& host) {
    if (!HasRoomFor(host)) return log_("too many HTTP connections; turned away one from ", host);
    auto serve = [this, socket = std::move(socket)]() mutable {
      ClientSocket client(std::move(socket), tls_.get(), clock_, stop_.get_token());
      ServeConnection(client, handler_);
    };
    clients_.push_back({host, std::async(std::launch::async, std::move(serve))});
  }

  bool HasRoomFor(const std::string& host) {
    clients_.remove_if([](const Client& client) {
      return client.served.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    const size_t its_own = std::count_if(clients_.begin(), clients_.end(),
                                         [&](const Client& client) { return client.host == host; });
    return clients_.size() < kMaxConnections && its_own < kMaxConnectionsEach;
  }

  const RequestHandler handler_;
  Clock& clock_;
  ThrottledLog log_{"http"};
  std::stop_source stop_;
  std::unique_ptr<asio::ssl::context> tls_;
  int port_ = 0;

  asio::io_context io_;
  tcp::acceptor acceptor_{io_};
  asio::steady_timer pause_{io_};
  tcp::socket arrival_{io_};
  tcp::endpoint arrival_address_;

  // These two wait for their threads when destroyed, so they come last.
  std::list<Client> clients_;
  std::jthread io_thread_;  // Accepts, and wakes the clients' threads when their sockets are ready.
};

}  // namespace

absl::StatusOr<std::unique_ptr<Listener>> Listener::Start(const HostPort& address,
                                                          const std::optional<TlsFiles>& tls,
                                                          RequestHandler handler, Clock& clock) {
  auto listener = std::make_unique<AsioListener>(std::move(handler), clock);
  if (tls) RETURN_IF_ERROR(listener->LoadCertificate(*tls));
  RETURN_IF_ERROR(listener->Listen(address));
  return listener;
}

}  // namespace temblor::http

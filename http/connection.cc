#include "http/connection.h"

#include <limits>
#include <sstream>

#include <absl/strings/match.h>
#include <boost/beast/core/buffers_to_string.hpp>
#include <boost/beast/http/chunk_encode.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

#include "http/replies.h"

namespace temblor::http {
namespace {

namespace beast = boost::beast;
namespace http = beast::http;

constexpr size_t kMaxHeadBytes = 16 << 10;
constexpr size_t kMaxPathBytes = 256;
constexpr size_t kMaxBodyBytes = 1 << 20;
constexpr std::chrono::seconds kLongestIdle{15};
constexpr std::chrono::seconds kLongestRequest{10};  // From its first byte to its last.

using Parser = http::request_parser<http::string_body>;
using Refusal = std::optional<Response>;

Response LengthRequired() {
  return ErrorReply(411, Invalid("send the body uncompressed, with a Content-Length"));
}

Response RefusalOfUnreadable(error_code error) {
  if (error == http::error::bad_content_length || error == http::error::bad_transfer_encoding) {
    return LengthRequired();
  }
  if (error == http::error::header_limit) {
    return ErrorReply(Invalid("the request's line and headers are over ", kMaxHeadBytes, " bytes"));
  }
  if (error == http::error::partial_message) {
    return ErrorReply(
        Invalid("the request was cut short, or took over ", kLongestRequest.count(), " s to send"));
  }
  return ErrorReply(Invalid("the request is not valid HTTP/1.1: ", error.message()));
}

// Why the body of this request is not to be read.
Refusal RefusalOfHead(const Request& request, uint64_t body_bytes) {
  const bool post = request.method == "POST";
  if (!post && request.method != "GET" && request.method != "HEAD") {
    return ErrorReply(405, absl::UnimplementedError("the server takes GET, HEAD and POST"));
  }
  if (request.target.path.size() > kMaxPathBytes) {
    return ErrorReply(414, Invalid("the path is too long"));
  }
  if (!request.headers.Get("Transfer-Encoding").empty() ||
      !request.headers.Get("Content-Encoding").empty()) {
    return LengthRequired();
  }
  if (body_bytes <= (post ? kMaxBodyBytes : 0)) return std::nullopt;
  return ErrorReply(413, Invalid("only POST takes a body, of at most ", kMaxBodyBytes, " bytes"));
}

std::string HeadOf(const Response& response, bool keep_alive) {
  http::response_header<> head;
  head.result(response.status);
  for (const auto& [name, value] : SafetyHeaders()) head.insert(name, value);
  for (const auto& [name, value] : response.headers) head.insert(name, value);
  if (!response.media_type.empty()) head.set(http::field::content_type, response.media_type);
  if (response.stream) {
    head.set(http::field::transfer_encoding, "chunked");
  } else {
    head.set(http::field::content_length, absl::StrCat(response.body.size()));
  }
  if (keep_alive) {
    head.set(http::field::keep_alive, absl::StrCat("timeout=", kLongestIdle.count()));
  } else {
    head.set(http::field::connection, "close");
  }
  std::ostringstream text;
  text << head;
  return text.str();
}

// One request and its response.
class Exchange {
 public:
  // `received` holds the start of the request, and is left with whatever follows it.
  Exchange(ClientSocket& socket, std::string& received)
      : socket_(socket), received_(received), deadline_(socket.After(kLongestRequest)) {
    parser_.header_limit(kMaxHeadBytes);
    parser_.body_limit(std::numeric_limits<uint64_t>::max());  // RefusalOfHead has the limit.
  }

  // Tells whether the connection can take another request.
  bool Run(const RequestHandler& handler) {
    if (const Refusal refusal = Read()) {
      // After a request that was not read to its end, the next could not be told from its body.
      Write(*refusal, /*keep_alive=*/false);
      return false;
    }
    return Write(Answer(handler), parser_.keep_alive()) && parser_.keep_alive();
  }

 private:
  Refusal Read() {
    if (const error_code error = ParseHead()) return RefusalOfUnreadable(error);
    const auto& head = parser_.get();
    request_ = {.method = std::string(head.method_string()),
                .target = RequestTarget::Parse(std::string(head.target())),
                .client = socket_.client(),
                .local = socket_.local(),
                .hung_up = [&socket = socket_] { return socket.HungUp(); }};
    for (const auto& field : head) {
      request_.headers.Add(std::string(field.name_string()), std::string(field.value()));
    }
    if (Refusal refusal = RefusalOfHead(request_, parser_.content_length().value_or(0))) {
      return refusal;
    }
    if (absl::EqualsIgnoreCase(request_.headers.Get("Expect"), "100-continue")) {
      socket_.Send("HTTP/1.1 100 Continue\r\n\r\n");
    }
    while (!parser_.is_done()) {
      if (const error_code error = ParseMore()) return RefusalOfUnreadable(error);
    }
    request_.body = std::move(parser_.get().body());
    return std::nullopt;
  }

  error_code ParseHead() {
    while (!parser_.is_header_done()) {
      if (const error_code error = ParseMore()) return error;
      // Beast 1.74 counts only what it has yet to parse, so a head sent line by line has no limit.
      if (parsed_bytes_ > kMaxHeadBytes) return http::error::header_limit;
    }
    return {};
  }

  // Parses what has been received or, if that is too little, receives more.
  error_code ParseMore() {
    error_code error = http::error::need_more;
    if (!received_.empty()) {
      const size_t used =
          parser_.put(asio::const_buffer(received_.data(), received_.size()), error);
      received_.erase(0, used);
      parsed_bytes_ += used;
    }
    if (error != http::error::need_more) return error;
    if (!socket_.Receive(received_, deadline_)) return http::error::partial_message;
    return {};
  }

  Response Answer(const RequestHandler& handler) const {
    try {
      return handler(request_);
    } catch (const std::exception& exception) {
      return ErrorReply(absl::InternalError(exception.what()));
    }
  }

  // Tells whether all of it was sent.
  bool Write(const Response& response, bool keep_alive) {
    const std::string head = HeadOf(response, keep_alive);
    if (parser_.get().method() == http::verb::head) return socket_.Send(head);
    if (!response.stream) return socket_.Send(head + response.body);
    const auto send_chunk = [this](string_view piece) {
      const asio::const_buffer bytes(piece.data(), piece.size());
      // An empty chunk would end the body.
      return piece.empty() || socket_.Send(beast::buffers_to_string(http::make_chunk(bytes)));
    };
    return socket_.Send(head) && response.stream(send_chunk) &&
           socket_.Send(beast::buffers_to_string(http::make_chunk_last()));
  }

  ClientSocket& socket_;
  std::string& received_;
  const LocalTime deadline_;
  Parser parser_;
  size_t parsed_bytes_ = 0;
  Request request_;
};

}  // namespace

void ServeConnection(ClientSocket& socket, const RequestHandler& handler) {
  std::string received;
  while (!received.empty() || socket.Receive(received, socket.After(kLongestIdle))) {
    // Some clients end a body with a line break, which is to be ignored.
    received.erase(0, received.find_first_not_of("\r\n"));
    if (!received.empty() && !Exchange(socket, received).Run(handler)) return;
  }
}

}  // namespace temblor::http

// Requests and responses as plain data, so that the routes know nothing of the HTTP library.
#pragma once

#include <functional>
#include <initializer_list>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "proto/endpoint.h"

namespace temblor::http {

class Headers {
 public:
  Headers() = default;
  Headers(std::initializer_list<std::pair<string_view, string_view>> fields) {
    for (const auto& [name, value] : fields) Add(name, value);
  }

  // Leaves out a value that is empty, or that would break out of its line.
  void Add(string_view name, string_view value);
  // The first of that name in any letter case, or else empty.
  string_view Get(string_view name) const;

  auto begin() const { return fields_.begin(); }
  auto end() const { return fields_.end(); }

 private:
  std::vector<std::pair<std::string, std::string>> fields_;
};

// What follows the method in a request's first line, percent-decoded.
struct RequestTarget {
  using Query = std::multimap<std::string, std::string>;

  static RequestTarget Parse(string_view text);

  std::string path;
  Query query;
};

struct Request {
  std::string method;
  RequestTarget target;
  Headers headers;
  std::string body;
  HostPort client;
  HostPort local;  // Where the connection came in.
  // Whether the client has closed its side. May be asked for as long as the response lives.
  std::function<bool()> hung_up;
};

struct Response {
  // Sends one piece of a body. False if the client can take no more.
  using Sink = std::function<bool(string_view piece)>;
  // Sends all the pieces. False leaves the body unfinished, which the client sees as an error.
  using Stream = std::function<bool(const Sink&)>;

  int status = 200;
  std::string media_type;
  Headers headers;
  std::string body;
  Stream stream;  // If set, it gives the body.
};

using RequestHandler = std::function<Response(const Request&)>;

}  // namespace temblor::http

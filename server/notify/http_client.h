// Calls to other people's servers, by libcurl. No error names the address.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::server {

struct Destination {
  std::string url;
  std::string token;    // Sent as a bearer's, unless it is empty.
  std::string ca_file;  // Trusted in place of the system's authorities, unless it is empty.
};

struct HttpRequest {
  std::optional<std::string> body;  // Makes it a POST.
  std::vector<std::string> headers;
};

struct HttpOutcome {
  absl::Status status;
  std::chrono::seconds retry_after{};  // If the other end asks for a pause.
};

using SendRequest = std::function<HttpOutcome(const HttpRequest&)>;

// In small letters. Fails for anything but an address of HTTP or HTTPS.
absl::StatusOr<std::string> HostOfUrl(const std::string& url);

// Succeeds on an answer from 200 to 299. Gives up after 10 s, and is cancelled soon after a stop.
HttpOutcome SendHttp(const Destination& destination, const HttpRequest& request,
                     std::stop_token stop = {});

}  // namespace temblor::server

#include "server/notify/http_client.h"

#include <memory>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <curl/curl.h>

#include "base/version.h"
#include "proto/endpoint.h"

namespace temblor::server {
namespace {

constexpr long kTimeoutSeconds = 10;

template <auto kFree>
struct Freeing {
  void operator()(auto* handle) const { kFree(handle); }
};
template <typename T, auto kFree>
using Owned = std::unique_ptr<T, Freeing<kFree>>;

size_t Discard(char* /*bytes*/, size_t size, size_t count, void* /*user*/) { return size * count; }

int ShouldAbort(void* stop, curl_off_t /*to_get*/, curl_off_t /*got*/, curl_off_t /*to_send*/,
                curl_off_t /*sent*/) {
  return static_cast<std::stop_token*>(stop)->stop_requested() ? 1 : 0;
}

string_view AdviceFor(long status) {
  if (status / 100 == 3) return ", a redirection. Give the address that it leads to";
  if (status == 400 || status == 415 || status == 422) return ". Check the format";
  if (status == 401 || status == 403) return ". Check the address and the token";
  if (status == 404 || status == 405 || status == 410) return ". Check the address";
  if (status == 429) return ", for too many messages";
  return "";
}

}  // namespace

absl::StatusOr<std::string> HostOfUrl(const std::string& url) {
  if (!absl::StartsWithIgnoreCase(url, "https://") && !absl::StartsWithIgnoreCase(url, "http://"))
    return Invalid("must start with https:// or http://");
  const Owned<CURLU, curl_url_cleanup> parsed(curl_url());
  char* host = nullptr;
  CURLUcode code = absl::StrContains(url, '\0')
                       ? CURLUE_MALFORMED_INPUT
                       : curl_url_set(parsed.get(), CURLUPART_URL, url.c_str(), 0);
  if (code == CURLUE_OK) code = curl_url_get(parsed.get(), CURLUPART_HOST, &host, 0);
  const Owned<char, curl_free> owned(host);
  if (code != CURLUE_OK) return Invalid("is not an address: ", curl_url_strerror(code));
  return absl::AsciiStrToLower(host);
}

HttpOutcome SendHttp(const Destination& destination, const HttpRequest& request,
                     std::stop_token stop) {
  static const CURLcode kInitialised = curl_global_init(CURL_GLOBAL_DEFAULT);
  const Owned<CURL, curl_easy_cleanup> curl(kInitialised == CURLE_OK ? curl_easy_init() : nullptr);
  if (curl == nullptr) return {absl::InternalError("libcurl does not start")};
  const auto set = [&](CURLoption option, auto value) {
    curl_easy_setopt(curl.get(), option, value);
  };

  std::vector<std::string> lines = request.headers;
  if (!destination.token.empty()) lines.push_back("Authorization: Bearer " + destination.token);
  Owned<curl_slist, curl_slist_free_all> headers;
  for (const std::string& line : lines)
    headers.reset(curl_slist_append(headers.release(), line.c_str()));

  set(CURLOPT_URL, destination.url.c_str());
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_USERAGENT, absl::StrCat("temblor/", Version()).c_str());
  set(CURLOPT_HTTPHEADER, headers.get());
  if (request.body) {
    set(CURLOPT_POSTFIELDSIZE, static_cast<long>(request.body->size()));
    set(CURLOPT_POSTFIELDS, request.body->data());
  }
  if (!destination.ca_file.empty()) {
    set(CURLOPT_CAINFO, destination.ca_file.c_str());
    set(CURLOPT_CAPATH, static_cast<const char*>(nullptr));
  }
  // The proxy in the environment could not reach this computer's loopback.
  const absl::StatusOr<HostPort> host =
      ParseHostPort(HostOfUrl(destination.url).value_or("") + ":1");
  if (host.ok() && host->IsLoopback()) set(CURLOPT_NOPROXY, "*");
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_TIMEOUT, kTimeoutSeconds);
  set(CURLOPT_WRITEFUNCTION, Discard);
  set(CURLOPT_NOPROGRESS, 0L);
  set(CURLOPT_XFERINFOFUNCTION, ShouldAbort);
  set(CURLOPT_XFERINFODATA, &stop);

  const CURLcode code = curl_easy_perform(curl.get());
  if (code == CURLE_ABORTED_BY_CALLBACK) return {absl::CancelledError()};
  // libcurl's fuller messages name the host.
  if (code != CURLE_OK) return {absl::UnavailableError(curl_easy_strerror(code))};
  long status = 0;
  curl_off_t pause = 0;
  curl_easy_getinfo(curl.get(), CURLINFO_RESPONSE_CODE, &status);
  curl_easy_getinfo(curl.get(), CURLINFO_RETRY_AFTER, &pause);
  if (status / 100 == 2) return {};
  return {absl::UnavailableError(absl::StrCat("The answer is ", status, AdviceFor(status))),
          std::chrono::seconds(pause)};
}

}  // namespace temblor::server

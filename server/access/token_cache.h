#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <tuple>

#include "base/log.h"
#include "server/access/tokens.h"

namespace temblor::server {

// The token file as a running server sees it: read again whenever it has changed, so that inviting
// and revoking need no restart. A token on a line that cannot be read counts as unknown.
class TokenCache {
 public:
  explicit TokenCache(const std::filesystem::path& folder) : path_(folder / kTokenFile) {}

  // Any thread may call it.
  std::optional<TokenRecord> Find(string_view token);

 private:
  void Refresh();

  const std::filesystem::path path_;
  ThrottledLog complain_{"server"};
  std::mutex mutex_;
  std::optional<std::tuple<uint64_t, int64_t, int64_t, int64_t>> version_;
  // By hash. The time that a search takes says nothing about a secret.
  std::map<std::string, TokenRecord> records_;
};

}  // namespace temblor::server

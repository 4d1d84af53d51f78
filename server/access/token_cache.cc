#include "server/access/token_cache.h"

#include <sys/stat.h>

#include "base/files.h"
#include "proto/certificate.h"

namespace temblor::server {

std::optional<TokenRecord> TokenCache::Find(string_view token) {
  const std::string hash = Sha256(token);
  const std::lock_guard lock(mutex_);
  Refresh();
  const auto found = records_.find(hash);
  return found == records_.end() ? std::nullopt : std::optional(found->second);
}

void TokenCache::Refresh() {
  struct stat about {};
  stat(path_.c_str(), &about);
  const decltype(version_) version(
      {about.st_ino, about.st_size, about.st_ctim.tv_sec, about.st_ctim.tv_nsec});
  if (version == version_) return;
  records_.clear();
  version_.reset();
  const absl::StatusOr<std::string> text = ReadFile(path_, kMaxAccessFileBytes);
  if (!text.ok()) {
    if (!absl::IsNotFound(text.status())) complain_("nobody can join: ", text.status().message());
    return;
  }
  version_ = version;
  const TokenList list = ParseTokens(*text);
  if (!list.damage.ok()) complain_(path_.string(), ": ", list.damage.message());
  for (const TokenRecord& record : list.records) records_[record.hash] = record;
}

}  // namespace temblor::server

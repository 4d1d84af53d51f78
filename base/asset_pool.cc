#include "base/asset_pool.h"

#include <map>
#include <mutex>

#include "base/file_hash.h"

namespace temblor {
namespace {

class AssetPool {
 public:
  std::shared_ptr<const AssetContents> Find(const FileHash& hash) {
    const std::lock_guard lock(mutex_);
    const auto found = contents_.find(hash);
    return found == contents_.end() ? nullptr : found->second.lock();
  }

  // Gives the contents that were there first.
  std::shared_ptr<const AssetContents> Add(const FileHash& hash,
                                           const std::shared_ptr<const AssetContents>& contents) {
    const std::lock_guard lock(mutex_);
    std::erase_if(contents_, [](const auto& entry) { return entry.second.expired(); });
    if (auto known = contents_[hash].lock()) return known;
    contents_[hash] = contents;
    return contents;
  }

 private:
  std::mutex mutex_;
  std::map<FileHash, std::weak_ptr<const AssetContents>> contents_;
};

AssetPool& TheAssetPool() {
  static AssetPool pool;
  return pool;
}

}  // namespace

Asset MakeAsset(std::string bytes) {
  const auto owner = std::make_shared<const std::string>(std::move(bytes));
  return MakeAsset(HashFile(*owner), *owner, owner);
}

Asset MakeAsset(const FileHash& hash, string_view bytes, std::shared_ptr<const void> owner) {
  Asset asset{hash, bytes.size(), TheAssetPool().Find(hash)};
  if (asset.contents) return asset;
  asset.contents =
      TheAssetPool().Add(hash, std::make_shared<AssetContents>(std::move(owner), bytes));
  return asset;
}

std::optional<Asset> FindInMemory(const Asset& listed) {
  Asset asset{listed.hash, listed.size, TheAssetPool().Find(listed.hash)};
  if (!asset.contents || asset.contents->bytes().size() != listed.size) return std::nullopt;
  return asset;
}

}  // namespace temblor

#include "base/file_hash.h"

#include <algorithm>
#include <cstdlib>

#include <openssl/evp.h>

namespace temblor {

FileHash HashFile(string_view bytes) { return *HashFile(bytes, {}); }

std::optional<FileHash> HashFile(string_view bytes, const std::stop_token& stop) {
  constexpr size_t kBytesPerStep = 1 << 20;
  const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> digest(EVP_MD_CTX_new(),
                                                                  EVP_MD_CTX_free);
  bool ok = digest && EVP_DigestInit_ex(digest.get(), EVP_sha256(), nullptr) == 1;
  for (size_t at = 0; ok && at < bytes.size(); at += kBytesPerStep) {
    if (stop.stop_requested()) return std::nullopt;
    const string_view step = bytes.substr(at, kBytesPerStep);
    ok = EVP_DigestUpdate(digest.get(), step.data(), step.size()) == 1;
  }
  FileHash hash{};
  auto* const out = reinterpret_cast<unsigned char*>(hash.data());
  // A failure here must not make all files look alike.
  if (!ok || EVP_DigestFinal_ex(digest.get(), out, nullptr) != 1) std::abort();
  return hash;
}

std::optional<FileHash> HashFromBytes(string_view bytes) {
  FileHash hash{};
  if (bytes.size() != hash.size()) return std::nullopt;
  std::copy(bytes.begin(), bytes.end(), hash.begin());
  return hash;
}

}  // namespace temblor

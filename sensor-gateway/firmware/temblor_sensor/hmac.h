// HMAC-SHA-256 (RFC 2104, FIPS 180-4), here so that the sketch needs no library but WiFiNINA.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace firmware {

constexpr size_t kDigestBytes = 32;
constexpr size_t kMaxKeyBytes = 64;

class Sha256 {
 public:
  void Add(uint8_t byte);
  void Finish(uint8_t (&digest)[kDigestBytes]);

 private:
  uint32_t Schedule(uint8_t round);
  void Compress();

  uint32_t state_[8] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                        0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};
  uint32_t block_[16] = {};
  uint16_t size_ = 0;
};

class Hmac {
 public:
  // Uses at most kMaxKeyBytes of `key`.
  explicit Hmac(const char* key);

  void Sign(const char* message, uint8_t (&digest)[kDigestBytes]) const;

 private:
  // With the key already hashed, or a signature would not fit between two pings.
  Sha256 inner_;
  Sha256 outer_;
};

}  // namespace firmware

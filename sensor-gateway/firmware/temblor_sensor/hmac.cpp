#include "hmac.h"

#include <string.h>

namespace firmware {
namespace {

constexpr uint8_t kBlockBytes = 64;

const uint32_t kRoundConstants[64] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2};

// Keeps the compiler from joining the quick steps of a rotation into one slow one.
__attribute__((always_inline)) inline uint32_t Opaque(uint32_t word) {
  __asm__("" : "+r"(word));
  return word;
}

// To the right. An AVR rotates quickly by whole bytes and by one bit, and very slowly otherwise.
template <int kBits>
__attribute__((always_inline)) inline uint32_t Rotate(uint32_t word) {
  constexpr int kBytes = (kBits + 4) / 8;
  for (int i = 0; i < kBytes; ++i) word = Opaque(word >> 8 | word << 24);
  for (int i = 8 * kBytes; i > kBits; --i) word = Opaque(word << 1 | word >> 31);
  for (int i = 8 * kBytes; i < kBits; ++i) word = Opaque(word >> 1 | word << 31);
  return word;
}

uint8_t ByteOf(uint32_t word, uint8_t index) { return word >> (24 - index % 4 * 8); }

}  // namespace

void Sha256::Add(uint8_t byte) {
  uint32_t& word = block_[size_ % kBlockBytes / 4];
  word = word << 8 | byte;
  if (++size_ % kBlockBytes == 0) Compress();
}

void Sha256::Finish(uint8_t (&digest)[kDigestBytes]) {
  const uint32_t bits = uint32_t{size_} * 8;
  Add(0x80);
  while (size_ % kBlockBytes != kBlockBytes - 8) Add(0);
  for (uint8_t i = 0; i < 8; ++i) Add(i < 4 ? 0 : ByteOf(bits, i));
  for (uint8_t i = 0; i < kDigestBytes; ++i) digest[i] = ByteOf(state_[i / 4], i);
}

// The message schedule is kept in the block itself, to save memory.
uint32_t Sha256::Schedule(uint8_t round) {
  uint32_t& word = block_[round % 16];
  if (round < 16) return word;
  const uint32_t x = block_[(round + 1) % 16];
  const uint32_t y = block_[(round + 14) % 16];
  return word += (Rotate<7>(x) ^ Rotate<18>(x) ^ x >> 3) + block_[(round + 9) % 16] +
                 (Rotate<17>(y) ^ Rotate<19>(y) ^ (Rotate<10>(y) & 0x3fffff));
}

void Sha256::Compress() {
  uint32_t v[8];  // The standard's a to h.
  memcpy(v, state_, sizeof(v));
  for (uint8_t round = 0; round < 64; ++round) {
    const uint32_t first = v[7] + (Rotate<6>(v[4]) ^ Rotate<11>(v[4]) ^ Rotate<25>(v[4])) +
                           ((v[4] & v[5]) ^ (~v[4] & v[6])) + kRoundConstants[round] +
                           Schedule(round);
    const uint32_t second = (Rotate<2>(v[0]) ^ Rotate<13>(v[0]) ^ Rotate<22>(v[0])) +
                            ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));
    memmove(v + 1, v, 7 * sizeof(v[0]));
    v[4] += first;
    v[0] = first + second;
  }
  for (uint8_t i = 0; i < 8; ++i) state_[i] += v[i];
}

Hmac::Hmac(const char* key) {
  for (uint8_t i = 0; i < kBlockBytes; ++i) {
    const uint8_t byte = *key == '\0' ? 0 : *key++;
    inner_.Add(byte ^ 0x36);
    outer_.Add(byte ^ 0x5c);
  }
}

void Hmac::Sign(const char* message, uint8_t (&digest)[kDigestBytes]) const {
  Sha256 hash = inner_;
  while (*message != '\0') hash.Add(*message++);
  hash.Finish(digest);
  hash = outer_;
  for (const uint8_t byte : digest) hash.Add(byte);
  hash.Finish(digest);
}

}  // namespace firmware

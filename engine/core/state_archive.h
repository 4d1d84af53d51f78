#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <type_traits>

#include "engine/core/status.h"

namespace temblor {

static_assert(std::endian::native == std::endian::little, "states are stored little-endian");

// Carries a state to or from bytes. One function lists a class's fields for both directions, so
// that saving and loading cannot disagree.
//
// Loaded bytes may come from anywhere. A field that is short, not finite or out of its range fails
// the archive and is left within range; the object is then thrown away.
class StateArchive {
 public:
  static StateArchive Saving() { return {false, {}}; }
  static StateArchive Loading(string_view bytes) { return {true, bytes}; }

  bool loading() const { return loading_; }

  template <typename T>
  requires std::is_arithmetic_v<T>
  void Field(T& value, std::type_identity_t<T> min = std::numeric_limits<T>::lowest(),
             std::type_identity_t<T> max = std::numeric_limits<T>::max()) {
    Bytes(&value, sizeof value);
    if (loading_) Confine(value, min, max);
  }

  void Field(bool& value) {
    uint8_t byte = value ? 1 : 0;
    Field(byte, 0, 1);
    value = byte != 0;
  }

  // The elements of an array whose size both sides already know.
  template <typename Array, typename T = std::remove_reference_t<decltype(*Array().data())>>
  void Fields(Array& values, std::type_identity_t<T> min = std::numeric_limits<T>::lowest(),
              std::type_identity_t<T> max = std::numeric_limits<T>::max()) {
    Bytes(values.data(), values.size() * sizeof(T));
    if (!loading_) return;
    for (T& value : values) Confine(value, min, max);
  }

  // The size of an array, which loading resizes.
  template <typename Array>
  void Size(Array& values, uint32_t max_size) {
    auto size = static_cast<uint32_t>(values.size());
    Field(size, 0, max_size);
    if (loading_) values.resize(size);
  }

  // Fails a load whose fields do not fit together.
  void Require(bool condition) { failed_ = failed_ || (loading_ && !condition); }

  bool failed() const { return failed_; }
  bool exhausted() const { return unread_.empty(); }
  std::string TakeBytes() { return std::move(saved_); }

 private:
  StateArchive(bool loading, string_view bytes) : loading_(loading), unread_(bytes) {}

  void Bytes(void* data, size_t size);

  template <typename T>
  void Confine(T& value, T min, T max) {
    if (value >= min && value <= max) return;
    value = min;
    failed_ = true;
  }

  bool loading_;
  bool failed_ = false;
  string_view unread_;
  std::string saved_;
};

// A short fingerprint of a saved state (64-bit FNV-1a).
uint64_t HashState(string_view state);

}  // namespace temblor

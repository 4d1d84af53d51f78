#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <type_traits>

#include "engine/core/records.h"

namespace temblor {

static_assert(std::endian::native == std::endian::little, "states are stored little-endian");

// Carries a state to or from bytes. One function lists a class's fields for both directions, so
// that saving and loading cannot disagree.
//
// Loaded bytes may come from anywhere. A field that is short, not finite or out of its range fails
// the archive and is left within range; the object is then thrown away.
class StateArchive {
 public:
  static StateArchive Saving() { return {false, {}, {}}; }
  static StateArchive Loading(string_view bytes, string_view additions = {}) {
    return {true, bytes, additions};
  }

  // The bytes of the fields that `transfer` lists.
  template <typename Transfer>
  static std::string Save(Transfer transfer) {
    StateArchive archive = Saving();
    transfer(archive);
    return archive.TakeBytes();
  }
  // Tells whether `bytes` are exactly such fields.
  template <typename Transfer>
  static bool Load(string_view bytes, Transfer transfer) {
    StateArchive archive = Loading(bytes);
    transfer(archive);
    return !archive.failed() && archive.exhausted();
  }

  // From one object to another, additions too. Tells whether the fields fit it.
  template <typename From, typename To>
  static bool Copy(From& from, To& to) {
    StateArchive saved = Saving();
    from.Transfer(saved);
    StateArchive archive = Loading(saved.saved_, saved.saved_additions_);
    to.Transfer(archive);
    return !archive.failed() && archive.exhausted();
  }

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

  // Fields that a class gains after its first release. They are kept apart under `name`, and only
  // while `in_use`, so that earlier states still load and earlier scenes keep their bytes. A state
  // that lacks them leaves them as they are.
  template <typename Transfer>
  void Addition(string_view name, bool in_use, Transfer transfer) {
    if (!loading_) {
      if (in_use) AppendRecord(name, Save(transfer), saved_additions_);
    } else if (const std::optional<string_view> bytes = unread_additions_.Take(name)) {
      Require(Load(*bytes, transfer));
    }
  }

  // Fails a load whose fields do not fit together.
  void Require(bool condition) { failed_ = failed_ || (loading_ && !condition); }

  bool failed() const { return failed_; }
  bool exhausted() const { return unread_.empty() && unread_additions_.finished(); }
  std::string TakeBytes() { return std::move(saved_); }
  const std::string& additions() const { return saved_additions_; }

 private:
  StateArchive(bool loading, string_view bytes, string_view additions)
      : loading_(loading), unread_(bytes), unread_additions_(additions) {}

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
  RecordReader unread_additions_;
  std::string saved_;
  std::string saved_additions_;
};

// A short fingerprint of a saved state (64-bit FNV-1a).
uint64_t HashState(string_view state);

}  // namespace temblor

#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <span>
#include <vector>

namespace temblor {

// The most elements that any vector instruction of ours touches at once.
inline constexpr size_t kMaxLanes = 16;

inline constexpr size_t kVectorBytes = kMaxLanes * sizeof(float);

constexpr size_t PaddedSize(size_t size) { return (size + kMaxLanes - 1) / kMaxLanes * kMaxLanes; }

// A vector that lies across two cache lines takes twice as long to load.
template <typename T>
struct VectorAllocator {
  using value_type = T;

  VectorAllocator() = default;
  template <typename U>
  explicit VectorAllocator(const VectorAllocator<U>& /*other*/) {}
  bool operator==(const VectorAllocator&) const = default;

  T* allocate(size_t count) {
    return static_cast<T*>(operator new (count * sizeof(T), std::align_val_t{kVectorBytes}));
  }
  void deallocate(T* memory, size_t /*count*/) {
    operator delete (memory, std::align_val_t{kVectorBytes});
  }
};

// An array that a vector loop may overrun, up to PaddedSize(size()), so that it needs no tail.
template <typename T>
class PaddedVector {
 public:
  PaddedVector() = default;
  explicit PaddedVector(size_t size) { resize(size); }

  // New elements are zero.
  void resize(size_t size) {
    if (size != size_) ChangeSize(size);
  }

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* data() { return storage_.data(); }
  const T* data() const { return storage_.data(); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](size_t i) { return storage_[i]; }
  const T& operator[](size_t i) const { return storage_[i]; }

 private:
  // Apart, so that the check above is inlined: most calls find the size as it is.
  [[gnu::noinline]] void ChangeSize(size_t size) {
    storage_.resize(PaddedSize(size));
    std::fill(storage_.begin() + std::min(size, size_), storage_.end(), T{});
    size_ = size;
  }

  std::vector<T, VectorAllocator<T>> storage_;
  size_t size_ = 0;
};

}  // namespace temblor

#include "engine/core/state_archive.h"

#include <cstring>

namespace temblor {

void StateArchive::Bytes(void* data, size_t size) {
  if (size == 0) return;
  if (!loading_) {
    saved_.append(static_cast<const char*>(data), size);
  } else if (size <= unread_.size()) {
    std::memcpy(data, unread_.data(), size);
    unread_.remove_prefix(size);
  } else {
    std::memset(data, 0, size);
    failed_ = true;
  }
}

uint64_t HashState(string_view state) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : state) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace temblor

#include "engine/voices/slots.h"

#include <algorithm>
#include <bit>

namespace temblor {
namespace {

constexpr size_t kSlotsPerWord = 64;

uint64_t SlotBit(int slot) { return uint64_t{1} << slot % kSlotsPerWord; }

}  // namespace

int Slots::Take() {
  while (full_words_ < taken_.size() && taken_[full_words_] == ~uint64_t{0}) ++full_words_;
  if (full_words_ == taken_.size()) taken_.push_back(0);
  uint64_t& word = taken_[full_words_];
  const int slot = static_cast<int>(full_words_ * kSlotsPerWord) + std::countr_one(word);
  word |= SlotBit(slot);
  return slot;
}

void Slots::Free(int slot) {
  const size_t word = slot / kSlotsPerWord;
  taken_[word] &= ~SlotBit(slot);
  full_words_ = std::min(full_words_, word);
  while (!taken_.empty() && taken_.back() == 0) taken_.pop_back();
}

size_t Slots::extent() const {
  return taken_.empty() ? 0 : taken_.size() * kSlotsPerWord - std::countl_zero(taken_.back());
}

void Slots::Transfer(StateArchive& archive, int& slot, int most_slots) {
  archive.Field(slot, 0, most_slots - 1);
  if (!archive.loading()) return;
  const size_t word = slot / kSlotsPerWord;
  if (word >= taken_.size()) taken_.resize(word + 1);
  archive.Require((taken_[word] & SlotBit(slot)) == 0);
  taken_[word] |= SlotBit(slot);
}

}  // namespace temblor

#pragma once

#include <algorithm>
#include <vector>

#include "engine/core/state_archive.h"
#include "engine/voices/fade.h"

namespace temblor {

// A stolen note fades for this long: too slowly to click, and too quickly to be heard as a note.
inline constexpr int kStealTicks = 8;

// The struck notes that are sounding, and the rules by which the oldest give way. A Note has
// `int weight() const`, its cost, which is at least 1 and never grows.
//
// Notes past their owner's polyphony or past the budget are stolen. They still cost time as they
// fade, so strikes that would take the total past the limit are dropped.
template <typename Note>
class NotePool {
 public:
  NotePool(int owners, int budget, int limit) : owners_(owners), budget_(budget), limit_(limit) {}

  // More than the budget in one tick would only steal notes that have not yet been heard.
  bool HasRoom(int weight) const {
    return weight_ + weight <= limit_ && fresh_weight_ + weight <= budget_;
  }

  // There must be room.
  void Add(int owner, int polyphony, const Note& note) {
    entries_.push_back({note, std::clamp(owner, 0, owners_ - 1), std::clamp(polyphony, 1, limit_)});
    Weigh(entries_.back());
  }

  // Runs one tick. Calls play(note, gain) for each note, oldest first, with its gain at the tick's
  // end. That tells whether the note goes on, which it must not once the gain is 0.
  template <typename Play>
  void Advance(Play play) {
    if (fresh_weight_ > 0) Steal();
    weight_ = fresh_weight_ = 0;
    size_t kept = 0;
    for (Entry& entry : entries_) {
      if (entry.stolen) --entry.ticks_left;
      if (!play(entry.note, FadeIn(entry.ticks_left, kStealTicks))) continue;
      Weigh(entry);
      if (&entry != &entries_[kept]) entries_[kept] = entry;
      ++kept;
    }
    entries_.resize(kept);
  }

  // Calls transfer(note) for each note, oldest first.
  template <typename TransferNote>
  void Transfer(StateArchive& archive, int most_notes, TransferNote transfer) {
    archive.Size(entries_, most_notes);
    weight_ = fresh_weight_ = 0;
    for (Entry& entry : entries_) {
      archive.Field(entry.owner, 0, owners_ - 1);
      archive.Field(entry.polyphony, 0, limit_);
      archive.Field(entry.ticks_left, 1, kStealTicks);
      archive.Field(entry.stolen);
      transfer(entry.note);
      Weigh(entry);
    }
    archive.Require(weight_ <= limit_);
  }

  template <typename Visit>
  void ForEach(Visit visit) {
    for (Entry& entry : entries_) visit(entry.note);
  }

 private:
  struct Entry {
    Note note;
    int owner = 0;
    int polyphony = 0;  // Until it has been enforced, in the note's first tick; then 0.
    int ticks_left = kStealTicks;
    bool stolen = false;
  };

  void Weigh(const Entry& entry) {
    weight_ += entry.note.weight();
    if (entry.polyphony > 0) fresh_weight_ += entry.note.weight();
  }

  // One pass serves all of a tick's strikes.
  void Steal() {
    allowance_.resize(owners_, kUnlimited);
    int weight = 0;
    for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
      int& allowance = allowance_[entry->owner];
      if (entry->polyphony > 0 && allowance == kUnlimited) allowance = entry->polyphony;
      entry->polyphony = 0;
      if (entry->stolen) continue;
      if (allowance != 0) weight += entry->note.weight();
      entry->stolen = allowance == 0 || weight > budget_;
      if (allowance > 0) --allowance;
    }
    for (const Entry& entry : entries_) allowance_[entry.owner] = kUnlimited;
  }

  static constexpr int kUnlimited = -1;

  int owners_;
  int budget_;
  int limit_;
  std::vector<Entry> entries_;  // Oldest first.
  int weight_ = 0;
  int fresh_weight_ = 0;        // Of this tick's strikes.
  std::vector<int> allowance_;  // Within Steal, how many older notes each owner may keep.
};

}  // namespace temblor

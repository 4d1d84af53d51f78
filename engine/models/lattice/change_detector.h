#pragma once

#include <initializer_list>
#include <vector>

#include "engine/model/parameters.h"

namespace temblor::lattice {

// Tells whether any of some parameters changed. A route calls Model::Changed on every tick, which
// is too often to work out 10,000 pitches or springs that are as they were.
class ChangeDetector {
 public:
  // Every table depends on the shape, so that is always watched. `parameters` must outlive this.
  ChangeDetector(const Parameters& parameters, std::initializer_list<string_view> names) {
    for (const string_view name : {"nx", "ny", "nz"}) watched_.push_back(&parameters[name]);
    for (const string_view name : names) watched_.push_back(&parameters[name]);
  }

  // True the first time, and then if anything differs from the time before.
  bool Fired() {
    bool fired = seen_.empty();
    seen_.resize(watched_.size());
    for (size_t i = 0; i < watched_.size(); ++i) {
      if (seen_[i] == *watched_[i]) continue;
      seen_[i] = *watched_[i];
      fired = true;
    }
    return fired;
  }

 private:
  std::vector<const Value*> watched_;
  std::vector<Value> seen_;
};

}  // namespace temblor::lattice

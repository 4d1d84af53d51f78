#pragma once

#include <optional>

#include "tests/sound-cards/card.h"

namespace temblor::test {

struct Setup {
  Mode mode;
  unsigned period = 0;  // In frames.
  unsigned periods = 0;

  unsigned buffer() const { return period * periods; }
  unsigned frame_bytes() const { return mode.channels * mode.bits / 8; }
};

// Narrows `params` to the setups that the card takes, by trying every one. Gives the first of them.
std::optional<Setup> Refine(const Card& card, snd_pcm_hw_params& params);

}  // namespace temblor::test

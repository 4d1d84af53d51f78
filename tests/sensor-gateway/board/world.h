// What goes on around the simulated board, and outlasts its restarts.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

struct Step {
  int64_t end_us = 0;
  int echo_us = 38000;  // An HC-SR04 that hears nothing.
  bool network = true;
  bool radio_hangs = false;  // Until the board restarts.
  bool real_time = true;
};

struct World {
  std::vector<Step> steps;
  uint32_t first_millis = 0;
  uint32_t first_micros = 0;
  int64_t* now_us = nullptr;  // In memory that each run of the sketch shares with the next.
};
extern World world;

// Exit statuses of one run of the sketch.
inline constexpr int kStepsEnded = 0;
inline constexpr int kWatchdogBit = 3;

// A line of the output: "MICROSECONDS WHAT".
void Note(const std::string& what);

#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/sensor_config.h"

namespace temblor::gateway {

// In the order of the API's SensorHealth.State.
enum class Health { kUnheard, kLive, kStale, kStuck };

struct SensorStatus {
  SensorConfig config;
  Health health = Health::kUnheard;
  std::optional<double> value;  // The last. A distance with nothing in range reads `config.high`.
  std::chrono::milliseconds age{0};
  bool visited = false;  // Whether a visitor is there now.
  int64_t readings = 0;
  int64_t events = 0;
  int64_t dropped = 0;
  std::string link;     // The port, broker or device on which it was last heard, if any.
  std::string problem;  // That link's.
};

// An event, or why a message was ignored.
struct Note {
  int64_t number = 0;  // Counts from 1.
  std::string text;
};

struct GatewayStatus {
  bool connected = false;  // To the server.
  std::vector<SensorStatus> sensors;
  int64_t dropped = 0;  // Messages that belonged to no sensor.
  std::vector<std::string> problems;
  std::vector<Note> notes;  // The last few, oldest first.
  std::string suggestion;   // Lines for the scene, of the control that was touched last.
};

}  // namespace temblor::gateway

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

struct Origin {
  enum class Via { kUdp, kSerial, kMqtt };

  Via via = Via::kUdp;
  std::string from;                  // An IP address, a port's path or a topic.
  std::vector<std::string> sensors;  // Those that a serial port was opened for.

  bool IsThisComputer() const { return via == Via::kUdp && (from == "127.0.0.1" || from == "::1"); }
};

// How a reading was written. Some faults show only in how that changes from line to line.
struct Notation {
  // What says that this is the distance.
  enum class Basis {
    kStated,    // The scene, the sensor's name, the word "distance", or that it stands alone.
    kSynonym,   // "Range" and the like, which may be something else beside "Distance".
    kPresumed,  // Only that it is a length, or its position.
  };

  std::string label;
  Basis basis = Basis::kStated;
  bool may_be_comment = false;       // "No obstacle" may be about the distance in the line before.
  std::optional<double> unit_cm;     // As the message gave it.
  std::optional<double> assumed_cm;  // The number, if it counts as centimetres only by custom.
};

// One reading of a message, or why there is none.
struct ParsedReading {
  std::optional<int> sensor;  // An index among the sensors. Only an error can be without one.
  absl::StatusOr<Echo> echo;
  Notation notation;
};

}  // namespace temblor::gateway

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {

struct Origin {
  enum class Via { kUdp, kSerial, kMqtt, kHttp };

  Via via = Via::kUdp;
  std::string from;  // An IP address, a port's path or a topic.
  std::vector<std::string>
      sensors;            // Those that a serial port was opened for, or that it is addressed to.
  bool retained = false;  // A broker kept the message from earlier.
  std::string link;       // A port or a broker, as the subject of its problems.

  bool HasSender() const { return via == Via::kUdp || via == Via::kHttp; }
  bool IsAddressed() const { return HasSender() && !sensors.empty(); }
  bool IsThisComputer() const { return HasSender() && (from == "127.0.0.1" || from == "::1"); }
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
  std::string unit;                  // Of a value, as the message gave it.
};

// One reading of a message, or why there is none.
struct ParsedReading {
  std::optional<int> sensor;  // An index among the sensors. Only an error can be without one.
  // Centimetres, a value in its sensor's unit, or a switch's 0 or 1. None is no echo for a
  // distance, and a gap for the others.
  absl::StatusOr<std::optional<double>> value;
  Notation notation;
  bool press = false;  // The switch closed and opened again.
};

}  // namespace temblor::gateway

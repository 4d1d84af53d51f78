#pragma once

#include "base/sensor_config.h"
#include "engine/model/table_reader.h"

namespace temblor {

// Reads the keys that say which messages are a sensor's, and which part of them.
void ReadSensorSource(TableReader& reader, SensorConfig& sensor);

}  // namespace temblor

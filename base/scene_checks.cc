#include "base/scene_checks.h"

#include "base/opening_hours.h"
#include "base/scale_files.h"
#include "base/sensor_config.h"

namespace temblor {

absl::Status CheckOutsideEngine(const Scene& scene) {
  for (const SensorSpec& sensor : scene.sensors) RETURN_IF_ERROR(ReadSensorConfig(sensor).status());
  RETURN_IF_ERROR(CheckScaleFiles(scene));
  return OpeningHours::Create(scene.hours).status();
}

}  // namespace temblor

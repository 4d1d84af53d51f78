#include "sensor-gateway/transports/joystick.h"

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <map>

#include <linux/joystick.h>

#include "sensor-gateway/sensing/hub.h"

namespace temblor::gateway {
namespace {

class Joystick {
 public:
  Joystick(int number, std::string link, Hub& hub)
      : number_(number), link_(std::move(link)), hub_(hub) {}

  bool Wanted() const {
    const Hub::Configs configs = hub_.configs();
    return std::any_of(configs->begin(), configs->end(),
                       [&](const SensorConfig& sensor) { return ControlOf(sensor).has_value(); });
  }

  absl::Status Read(const Descriptor& device, bool recording, std::stop_token stop) {
    std::string bytes;
    while (!stop.stop_requested()) {
      ASSIGN_OR_RETURN(const std::string more, device.Read());
      bytes += more;
      for (js_event event{}; bytes.size() >= sizeof(event); bytes.erase(0, sizeof(event))) {
        std::memcpy(&event, bytes.data(), sizeof(event));
        if (recording) HoldUntil(DueTime(event), stop);
        if (!stop.stop_requested()) Apply(event);
      }
      Tell();
    }
    return absl::OkStatus();
  }

  void HoldUntil(LocalTime time, std::stop_token stop) const {
    Clock& clock = SystemClock();
    while (clock.Now() < time &&
           clock.SleepUntil(std::min(time, clock.Now() + kTransportPollInterval), stop)) {
      Tell();
    }
  }

 private:
  using Control = std::pair<int, int>;  // An event's type and number.

  std::optional<Control> ControlOf(const SensorConfig& sensor) const {
    if (sensor.joystick != number_) return std::nullopt;
    if (sensor.kind == SensorSpec::kJoystickAxis) return Control(JS_EVENT_AXIS, sensor.control);
    if (sensor.kind == SensorSpec::kJoystickButton) return Control(JS_EVENT_BUTTON, sensor.control);
    return std::nullopt;
  }

  LocalTime DueTime(const js_event& event) {
    // The kernel's milliseconds wrap, hence the difference in 32 bits.
    const auto gap = static_cast<int32_t>(event.time - recorded_ms_.value_or(event.time));
    recorded_ms_ = event.time;
    return due_ += std::chrono::milliseconds(std::max(gap, 0));
  }

  void Apply(const js_event& event) {
    const Control control(event.type & ~JS_EVENT_INIT, event.number);
    positions_[control] = control.first == JS_EVENT_AXIS ? std::max(event.value / 32767.0, -1.0)
                                                         : static_cast<double>(event.value != 0);
    Tell();
    // A button that is found down at the start was not pressed just now.
    if (event.type != JS_EVENT_BUTTON || event.value == 0) return;
    const Hub::Configs configs = hub_.configs();
    for (const SensorConfig& sensor : *configs) {
      if (ControlOf(sensor) == control) hub_.Press(sensor.name);
    }
  }

  // Also when nothing moves, since a joystick at rest sends nothing and is still there.
  void Tell() const {
    const Hub::Configs configs = hub_.configs();
    for (const SensorConfig& sensor : *configs) {
      const std::optional<Control> control = ControlOf(sensor);
      if (control && positions_.contains(*control))
        hub_.Hold(sensor.name, positions_.at(*control), link_);
    }
  }

  const int number_;
  const std::string link_;
  Hub& hub_;
  std::map<Control, double> positions_;
  std::optional<uint32_t> recorded_ms_;
  LocalTime due_ = SystemClock().Now();
};

}  // namespace

void ListenToJoystick(int number, const std::optional<std::string>& path, Hub& hub,
                      std::stop_token stop) {
  const std::string file = path.value_or(absl::StrCat("/dev/input/js", number));
  Reconnector reconnector(absl::StrCat("the joystick ", file), hub, path.has_value());
  reconnector.Run(stop, [&]() -> absl::Status {
    Joystick joystick(number, reconnector.name(), hub);
    if (!joystick.Wanted()) return absl::OkStatus();
    ASSIGN_OR_RETURN(const Descriptor device, Descriptor::Open(file));
    reconnector.Connected();
    std::error_code unknown;
    const bool recording = std::filesystem::is_regular_file(file, unknown);
    absl::Status status = joystick.Read(device, recording, stop);
    if (recording) joystick.HoldUntil(LocalTime::max(), stop);
    return status;
  });
}

}  // namespace temblor::gateway

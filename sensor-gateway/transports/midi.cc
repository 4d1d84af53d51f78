#include "sensor-gateway/transports/midi.h"

#include <algorithm>

#include "base/midi_port_names.h"
#include "engine/core/names.h"
#include "sensor-gateway/transports/device.h"
#include "sensor-gateway/transports/midi_sensors.h"
#include "sensor-gateway/transports/midi_suggester.h"

namespace temblor::gateway {
namespace {

// So that a port which is being opened, or a program that restarts, raises no alarm.
constexpr std::chrono::milliseconds kMidiProblemAfter{700};

class MidiListener {
 public:
  MidiListener(const MidiOptions& options, Hub& hub)
      : options_(options), hub_(hub), sensors_(hub) {}
  ~MidiListener() {
    sensors_.Refresh({});
    hub_.SetProblem("MIDI", absl::OkStatus());
  }

  // Whether there is anything to listen for.
  static bool Wanted(const MidiOptions& options, const Hub& hub) {
    return options.monitor || !options.ports.empty() ||
           std::ranges::any_of(*hub.configs(), IsMidiSensor);
  }

  void Run(std::stop_token stop) {
    for (LocalTime next_review; !stop.stop_requested();) {
      for (const HeardMidi& heard : ports_.Poll(kTransportPollInterval)) {
        sensors_.Hear(heard, SystemClock().Now());
        if (std::optional<std::string> lines = suggester_.Suggest(heard, SystemClock().Now()))
          hub_.Suggest(*std::move(lines));
      }
      if (SystemClock().Now() < next_review) continue;
      next_review = SystemClock().Now() + kTransportPollInterval / 2;
      if (!Wanted(options_, hub_)) return;
      Review();
    }
  }

 private:
  // Parts of names, from the command line and from the scene.
  std::vector<std::string> NamedPorts() const {
    std::vector<std::string> parts = options_.ports;
    const Hub::Configs configs = hub_.configs();
    for (const SensorConfig& sensor : *configs) {
      if (IsMidiSensor(sensor) && !sensor.midi.port.empty()) parts.push_back(sensor.midi.port);
    }
    return parts;
  }

  void Review() {
    const std::vector<std::string> named = NamedPorts();
    std::vector<MidiPort> wanted = ports_.own();
    for (const MidiPort& port : ports_.listed()) {
      const auto names_it = [&](const std::string& part) {
        return MidiPortMatches(port.name, part);
      };
      if ((options_.ports.empty() && !IsOwnMidiPort(port.name)) ||
          std::ranges::any_of(named, names_it))
        wanted.push_back(port);
    }
    ports_.Want(wanted);

    const std::vector<MidiPort> open = ports_.opened();
    for (const MidiPort& port : open) {
      if (std::ranges::count(open_, port) == 0)
        Log("gateway", "listening to the MIDI port ", Quoted(port.name));
    }
    open_ = open;
    sensors_.Refresh(open_);

    const absl::Status problem = ports_.known() ? FindProblem(named) : absl::OkStatus();
    if (problem.ok()) last_well_ = SystemClock().Now();
    if (problem.ok() || SystemClock().Now() - last_well_ > kMidiProblemAfter)
      hub_.SetProblem("MIDI", problem);
  }

  absl::Status FindProblem(std::span<const std::string> named) const {
    if (named.empty() && std::ranges::none_of(*hub_.configs(), IsMidiSensor)) return {};
    if (!ports_.has_system()) return absl::UnavailableError(kNoMidiSystem);
    const std::vector<std::string> listed = NamesOf(ports_.listed());
    const std::vector<std::string> open = NamesOf(open_);
    for (const std::string& part : named) {
      const auto has_it = [&](const std::string& name) { return MidiPortMatches(name, part); };
      if (std::ranges::any_of(open, has_it)) continue;
      return absl::UnavailableError(
          std::ranges::any_of(listed, has_it)
              ? absl::StrCat("the port ", Quoted(part), " cannot be opened; is it in use?")
              : absl::StrCat("the port ", Quoted(part), " is not there; ", ListMidiPorts(listed)));
    }
    if (const std::set<std::string> lost = sensors_.lost_ports(); !lost.empty())
      return absl::UnavailableError(absl::StrCat("the port ", Quoted(*lost.begin()), " has gone"));
    // ALSA has a "Midi Through" with nothing plugged in.
    const auto is_device = [](const std::string& name) {
      return !IsOwnMidiPort(name) && !MidiPortMatches(name, "Midi Through");
    };
    const bool has_source =
        !named.empty() || sensors_.any_heard() || std::ranges::any_of(open, is_device);
    return has_source ? absl::OkStatus() : absl::UnavailableError("no controller is plugged in");
  }

  const MidiOptions& options_;
  Hub& hub_;
  MidiPorts ports_{MidiDirection::kIn};
  MidiSensors sensors_;
  MidiSuggester suggester_;
  std::vector<MidiPort> open_;
  LocalTime last_well_ = SystemClock().Now();
};

}  // namespace

void ListenToMidi(const MidiOptions& options, Hub& hub, std::stop_token stop) {
  if (std::ranges::count(options.ports, "none") > 0) return;
  do {
    if (MidiListener::Wanted(options, hub)) MidiListener(options, hub).Run(stop);
  } while (SystemClock().SleepFor(kTransportPollInterval, stop));
}

}  // namespace temblor::gateway

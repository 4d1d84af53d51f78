#include "sensor-gateway/sensing/hub.h"

#include <algorithm>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "base/osc_message.h"
#include "engine/core/names.h"
#include "sensor-gateway/formats/units.h"

namespace temblor::gateway {
namespace {

constexpr size_t kMostEarlyMessages = 256;
constexpr size_t kMostNotes = 32;

std::string AnswerToBoard(const Origin& origin, const absl::Status& status) {
  if (status.ok()) return std::string(kAcceptedAnswer);
  if (absl::IsFailedPrecondition(status)) return std::string(status.message());
  if (!origin.IsThisComputer()) return std::string(kRefusedAnswer);
  return absl::StrCat(kRefusedAnswer, " ", status.message());
}

// What `temblor sensor` sends by default, to a sensor that does not measure a length.
bool IsMisplacedVisitor(const SensorConfig& sensor, const Origin& origin,
                        const Envelope& envelope) {
  return sensor.is_value_or_switch() && !Convert(1, "mm", sensor.unit) && envelope.stamp &&
         origin.IsThisComputer() && !origin.IsAddressed() && absl::EndsWith(envelope.body, "mm");
}

}  // namespace

Hub::Hub(std::vector<SensorKey> keys, const Clock& clock, std::vector<std::string> on_ports)
    : keys_(std::move(keys)),
      on_ports_(std::move(on_ports)),
      clock_(clock),
      unknown_senders_log_("gateway", std::chrono::seconds(10), clock) {}

void Hub::Configure(const std::vector<SensorConfig>& configs) {
  const std::lock_guard lock(mutex_);
  std::vector<std::unique_ptr<Sensor>> sensors;
  for (const SensorConfig& config : configs) {
    const std::optional<int> old = IndexOf(config.name);
    sensors.push_back(old && (*configs_)[*old].kind == config.kind
                          ? std::move(sensors_[*old])
                          : std::make_unique<Sensor>(KeyOf(keys_, config.name), clock_));
    sensors.back()->Configure(config);
  }
  sensors_ = std::move(sensors);
  if (configs != *configs_) configs_ = std::make_shared<std::vector<SensorConfig>>(configs);
  configured_ = true;
  for (const EarlyMessage& early : std::exchange(early_, {})) {
    Process(early.origin, early.message, early.time).IgnoreError();
  }
  offered_.notify_all();
}

Hub::Configs Hub::configs() const {
  const std::lock_guard lock(mutex_);
  return configs_;
}

std::optional<std::string> Hub::Receive(const Origin& origin, string_view message) {
  const absl::StatusOr<Envelope> envelope = OpenEnvelope(message);
  const bool stamped = envelope.ok() && envelope->stamp;
  const std::lock_guard lock(mutex_);
  if (configured_) {
    const absl::Status status = Process(origin, message, clock_.Now());
    return stamped ? std::optional(AnswerToBoard(origin, status)) : std::nullopt;
  }
  if (stamped) return std::string(kWaitingAnswer);
  if (early_.size() == kMostEarlyMessages) early_.pop_front();
  early_.push_back({origin, std::string(message.substr(0, kMaxMessageBytes + 1)), clock_.Now()});
  return std::nullopt;
}

absl::Status Hub::Submit(const Origin& origin, string_view message) {
  const std::lock_guard lock(mutex_);
  if (!configured_) return absl::UnavailableError("the gateway is waiting for its server");
  return Process(origin, message, clock_.Now());
}

absl::Status Hub::Process(Origin origin, string_view message, LocalTime now) {
  const absl::StatusOr<Envelope> envelope = OpenEnvelope(message);
  if (!envelope.ok()) {
    Drop(std::nullopt, origin, message, envelope.status().message());
    return envelope.status();
  }
  if (!envelope->addressee.empty() && origin.HasSender())
    origin.sensors = {std::string(envelope->addressee)};
  absl::Status outcome;
  std::map<int, absl::Status> trust;  // By sensor: a stamp holds for the whole message.
  for (const ParsedReading& parsed : Interpret(*configs_, origin, envelope->body, on_ports_)) {
    absl::Status status = parsed.value.status();
    // A visitor who stood there earlier has gone, whereas a value or a state still holds.
    if (origin.retained && parsed.sensor && !(*configs_)[*parsed.sensor].is_value_or_switch()) {
      status = Invalid("the broker retained it from earlier");
    }
    if (parsed.sensor && absl::IsNotFound(status)) status = Invalid(status.message());
    if (parsed.sensor && IsMisplacedVisitor((*configs_)[*parsed.sensor], origin, *envelope))
      status = Invalid("it is a distance, which the sensor is not: use --value or --stdin");
    if (status.ok()) {
      const auto [trusted, first] = trust.try_emplace(*parsed.sensor);
      Sensor& sensor = *sensors_[*parsed.sensor];
      if (first) trusted->second = sensor.guard().Admit(*envelope);
      // In this order, so that forgeries do not use up the real board's share.
      status =
          trusted->second.ok() ? Accept(sensor, parsed, origin.retained, now) : trusted->second;
    }
    if (status.ok()) {
      sensors_[*parsed.sensor]->HeardOn(origin.link);
      continue;
    }
    Drop(parsed.sensor, origin, envelope->body, status.message());
    outcome = status;
    if (absl::IsFailedPrecondition(status)) {
      outcome = absl::FailedPreconditionError(
          absl::StrCat(kNonceAnswer, sensors_[*parsed.sensor]->guard().offer()));
    }
  }
  return outcome;
}

absl::Status Hub::Accept(Sensor& sensor, const ParsedReading& reading, bool retained,
                         LocalTime now) {
  RETURN_IF_ERROR(sensor.Admit(reading, now));
  if (sensor.config().is_value_or_switch()) {
    AcceptValue(sensor, reading, retained, now);
  } else {
    AcceptDistance(sensor, *reading.value, reading.notation, now);
  }
  if (sensor.throttle().pending()) offered_.notify_all();
  return absl::OkStatus();
}

void Hub::AcceptDistance(Sensor& sensor, Echo echo, const Notation& notation, LocalTime now) {
  if (sensor.AbsorbRepeat(echo, notation, now)) return;
  if (sensor.unit_check().Observe(sensor.config(), notation)) {
    Log("gateway", UnitCheck::Hint(sensor.config()));
    AddNote(UnitCheck::Hint(sensor.config()));
  }
  if (sensor.Measure(echo, now)) Fire(sensor, echo.value_or(0), now);
}

void Hub::AcceptValue(Sensor& sensor, const ParsedReading& reading, bool retained, LocalTime now) {
  const SensorConfig& config = sensor.config();
  const std::optional<double>& value = *reading.value;
  if (!value) {
    if (!config.momentary && sensor.BeginGap())
      AddNote(config.name + " says that it has no reading");
    return;
  }
  if (sensor.Set(*value, reading.press, retained, now)) Fire(sensor, 1, now);
  if (!reading.press && sensor.contact().SeemsMomentary()) {
    const std::string hint = config.name +
                             " keeps saying on, and never off, so it fires only once. If it is a "
                             "button, set momentary = true";
    Log("gateway", hint);
    AddNote(hint);
  }
}

void Hub::Ignore(const Origin& origin, string_view message, string_view why) {
  const std::lock_guard lock(mutex_);
  Drop(Interpret(*configs_, origin, message, on_ports_)[0].sensor, origin, message, why);
}

void Hub::Drop(std::optional<int> sensor, const Origin& origin, string_view message,
               string_view why) {
  const string_view shown = osc::IsOsc(message) ? message.substr(0, message.find('\0')) : message;
  std::string text = absl::StrCat("ignored ", Quoted(absl::StripAsciiWhitespace(shown)), " from ",
                                  origin.from, ": ", why);
  if (sensor) {
    sensors_[*sensor]->Drop(text);
  } else {
    ++dropped_;
    unknown_senders_log_(text);
  }
  AddNote(std::move(text));
}

void Hub::Hold(string_view sensor, double value, string_view link) {
  const std::lock_guard lock(mutex_);
  if (const std::optional<int> index = IndexOf(sensor)) {
    sensors_[*index]->Hold(value, clock_.Now());
    sensors_[*index]->HeardOn(link);
    if (sensors_[*index]->throttle().pending()) offered_.notify_all();
  }
}

void Hub::Press(string_view sensor, double value, std::optional<double> pitch) {
  const std::lock_guard lock(mutex_);
  const std::optional<int> index = IndexOf(sensor);
  if (index && sensors_[*index]->Press(clock_.Now()))
    Fire(*sensors_[*index], value, clock_.Now(), pitch);
}

void Hub::Suggest(std::string lines) {
  const std::lock_guard lock(mutex_);
  suggestion_ = std::move(lines);
}

void Hub::Fire(const Sensor& sensor, double value, LocalTime now, std::optional<double> pitch) {
  outbox_.Push(sensor.config().name, value, now, pitch,
               sensor.config().kind == SensorSpec::kDistance && sensor.presence().repeating());
  AddNote(absl::StrCat(sensor.config().name, " fired"));
}

void Hub::AddNote(std::string text) {
  notes_.push_back({notes_.empty() ? 1 : notes_.back().number + 1, std::move(text)});
  if (notes_.size() > kMostNotes) notes_.pop_front();
}

std::optional<int> Hub::IndexOf(string_view sensor) const {
  for (size_t i = 0; i < configs_->size(); ++i) {
    if (SameName((*configs_)[i].name, sensor)) return i;
  }
  return std::nullopt;
}

void Hub::AwaitValues(std::chrono::milliseconds timeout, std::stop_token stop) {
  std::unique_lock lock(mutex_);
  offered_.wait_for(lock, stop, timeout, [&] {
    return std::any_of(sensors_.begin(), sensors_.end(),
                       [](const auto& sensor) { return sensor->throttle().pending(); });
  });
}

std::vector<Hub::Value> Hub::TakeValues() {
  const std::lock_guard lock(mutex_);
  std::vector<Value> values;
  for (const auto& sensor : sensors_) {
    sensor->EndPress(clock_.Now());
    if (const std::optional<double> value =
            sensor->throttle().Take(sensor->config(), clock_.Now())) {
      values.push_back({sensor->config().name, *value});
    }
  }
  return values;
}

void Hub::ResendValues() {
  const std::lock_guard lock(mutex_);
  for (const auto& sensor : sensors_) sensor->throttle().Resend();
}

void Hub::SetProblem(const std::string& subject, const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  if (status.ok()) {
    problems_.erase(subject);
    return;
  }
  const std::string text = absl::StrCat(subject, ": ", status.message());
  if (std::exchange(problems_[subject], text) != text) Log("gateway", text);
}

void Hub::SetConnected(bool connected) {
  const std::lock_guard lock(mutex_);
  connected_ = connected;
}

GatewayStatus Hub::Status() const {
  const std::lock_guard lock(mutex_);
  GatewayStatus status{.connected = connected_,
                       .dropped = dropped_,
                       .notes = {notes_.begin(), notes_.end()},
                       .suggestion = suggestion_};
  for (const auto& sensor : sensors_) {
    SensorStatus& described = status.sensors.emplace_back(sensor->Status(clock_.Now()));
    if (problems_.contains(described.link)) described.problem = problems_.at(described.link);
    if (sensor->unit_check().LikelyWrong()) {
      status.problems.push_back(UnitCheck::Hint(sensor->config()));
    }
  }
  for (const auto& [subject, text] : problems_) status.problems.push_back(text);
  for (const SensorKey& key : keys_) {
    // A misspelt name would leave the sensor that was meant open to anyone.
    if (configured_ && !IndexOf(key.name)) {
      status.problems.push_back(absl::StrCat("there is a key for ", Quoted(key.name),
                                             ", which is not a sensor of the scene"));
    }
  }
  return status;
}

}  // namespace temblor::gateway

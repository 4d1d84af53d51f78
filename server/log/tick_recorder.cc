#include "server/log/tick_recorder.h"

#include <algorithm>
#include <cmath>

#include "base/sensor_config.h"
#include "server/log/loudness.h"

namespace temblor::server {
namespace {

// Less than this is no step of the clock, but the noise of reading two clocks in turn.
constexpr absl::Duration kClockTolerance = absl::Milliseconds(250);
constexpr int kTicksPerMeasurement = 10;

bool IsVisitor(const Scene& scene, const LoggedInput& logged) {
  if (logged.input.kind != Input::Kind::kTrigger || logged.counted_before) return false;
  const absl::StatusOr<int> sensor = scene.FindSensor(logged.input.target);
  if (!sensor.ok()) return false;
  const absl::StatusOr<SensorConfig> config = ReadSensorConfig(scene.sensors[*sensor]);
  return config.ok() && config->counts_visitors;
}

}  // namespace

Ticks StateInterval(size_t state_bytes) {
  // Up to the first instrument's size, states take 23 MB a day at most. Larger ones share the cost
  // between the disk and seeking.
  constexpr double kUsualBytes = 2300;
  constexpr double kUsualTicks = 8500;
  constexpr double kRowOverhead = 200;
  const double size = (static_cast<double>(state_bytes) + kRowOverhead) / kUsualBytes;
  const Ticks interval(std::lround(kUsualTicks * (size > 1 ? std::cbrt(size) : size)));
  return std::clamp<Ticks>(interval, std::chrono::seconds(4), kMaxStateInterval);
}

void TickRecorder::Start(const Engine& engine, LocalTime sounds_at, LogBatch& batch) {
  mark_.reset();
  power_ = 0;
  measurements_ = 0;
  MarkClock(engine.now(), sounds_at, batch);
  Reach(engine.now(), sounds_at, batch);
  AddState(engine, batch);
}

void TickRecorder::Record(const Engine& engine, LocalTime sounds_at,
                          std::span<const LoggedInput> inputs, LogBatch& batch) {
  const Tick tick = engine.now() - Ticks(1);
  MarkClock(tick, sounds_at - Ticks(1), batch);
  Reach(engine.now(), sounds_at, batch);
  const absl::Time time = mark_->TimeAt(tick);
  int position = 0;
  for (const LoggedInput& input : inputs) {
    batch.inputs.push_back({{tick, time}, position++, input, IsVisitor(engine.scene(), input)});
    batch.bytes += sizeof(LogBatch::InputRow) + input.input.values.size() * sizeof(double);
  }
  position = 0;
  for (const Event& event : engine.events()) {
    batch.events.push_back({position++, {event, time}});
    batch.bytes += sizeof(LogBatch::EventRow);
  }
  MeasureLoudness(engine, batch);
  if (engine.now() >= next_state_) AddState(engine, batch);
}

void TickRecorder::AddEdit(const Engine& engine, const std::string& sender, LogBatch& batch) {
  batch.edits.push_back(
      {{engine.now(), mark_->TimeAt(engine.now())}, sender, engine.shared_scene()});
  batch.bytes += engine.scene().source.text.size();
  AddState(engine, batch);
}

void TickRecorder::AddState(const Engine& engine, LogBatch& batch) {
  batch.states.push_back({engine.now(), engine.Save()});
  const size_t bytes = batch.states.back().state.size();
  batch.bytes += bytes;
  next_state_ = engine.now() + StateInterval(bytes);
}

void TickRecorder::MarkClock(Tick tick, LocalTime sounds_at, LogBatch& batch) {
  const absl::Time time = clock_.WallTime() + absl::FromChrono(sounds_at - clock_.Now());
  if (!mark_ || absl::AbsDuration(time - mark_->TimeAt(tick)) > kClockTolerance) {
    mark_ = {tick, time};
    batch.marks.push_back(*mark_);
    batch.bytes += sizeof(ClockMark);
  }
}

void TickRecorder::Reach(Tick tick, LocalTime sounds_at, LogBatch& batch) const {
  batch.end = {tick, mark_->TimeAt(tick)};
  batch.end_local_time = sounds_at;
}

void TickRecorder::MeasureLoudness(const Engine& engine, LogBatch& batch) {
  if (Count(engine.now()) % kTicksPerMeasurement != 0) return;
  power_ += PowerOf(engine.sound());
  ++measurements_;
  if (Count(engine.now()) % kTickRate != 0) return;
  batch.levels.push_back({engine.now() - Ticks(kTickRate), LevelOfPower(power_ / measurements_)});
  batch.bytes += sizeof(LogBatch::Level);
  power_ = 0;
  measurements_ = 0;
}

}  // namespace temblor::server

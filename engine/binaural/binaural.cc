#include "engine/binaural/binaural.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engine/math/portable.h"
#include "engine/voices/resample.h"

namespace temblor {
namespace {

constexpr double kFramesPerMetre = kSampleRate / kSpeedOfSound;

// Wherever the listener goes, no speaker falls behind another by more than the room's diameter.
int LongestDelayAmong(const std::vector<Speaker>& speakers) {
  double radius = 0;
  for (const Speaker& speaker : speakers) radius = std::max(radius, speaker.position.distance());
  return static_cast<int>(std::ceil(std::min(2 * radius * kFramesPerMetre, 0.3 * kSampleRate)));
}

}  // namespace

Binaural::Binaural(std::shared_ptr<const Hrtf> hrtf, std::vector<Speaker> speakers,
                   Listener listener)
    : hrtf_(std::move(hrtf)),
      speakers_(std::move(speakers)),
      longest_delay_(LongestDelayAmong(speakers_)),
      played_(speakers_.size(), SignalHistory(longest_delay_ + hrtf_->taps())),
      heard_(2, SignalHistory(static_cast<int>(hrtf_->equalizer().size()))),
      wanted_(listener),
      listener_(listener),
      paths_(PathsTo(listener)) {}

void Binaural::CarryOn(const Binaural& before) {
  if (std::ranges::equal(speakers_, before.speakers_, {}, &Speaker::position, &Speaker::position)) {
    *this = before;
    return;
  }
  listener_ = wanted_ = before.wanted_;
  paths_ = PathsTo(listener_);
  heard_ = before.heard_;
  if (played_.size() == before.played_.size() && longest_delay_ <= before.longest_delay_)
    played_ = before.played_;
}

std::vector<Binaural::Path> Binaural::PathsTo(const Listener& listener) const {
  const auto farther_by = [&listener](const Speaker& speaker) {
    return (speaker.position - listener.position).distance() - speaker.position.distance();
  };
  // Nothing can be heard early, so the speaker that has come nearest has no delay.
  double least = std::numeric_limits<double>::infinity();
  for (const Speaker& speaker : speakers_) least = std::min(least, farther_by(speaker));

  const Point ahead = Point::At(listener.angle, 0);
  const Point right = {ahead.y, -ahead.x, 0};
  std::vector<Path> paths;
  for (const Speaker& speaker : speakers_) {
    // A subwoofer may have no place, and then stays in front of the listener.
    const bool placed = speaker.position != Point();
    const Point to = placed ? speaker.position - listener.position : ahead;
    const double nearness = placed ? speaker.position.distance() / to.distance() : 1;
    const double delay = (farther_by(speaker) - least) * kFramesPerMetre;
    paths.push_back(
        {&hrtf_->Nearest({Dot(to, right), Dot(to, ahead), to.z}),
         static_cast<float>(nearness < kMostGain ? nearness : kMostGain),
         delay < longest_delay_ ? static_cast<int>(std::lround(delay)) : longest_delay_});
  }
  return paths;
}

Binaural::Ears Binaural::Hear(const std::vector<Path>& paths) const {
  Ears ears{};
  for (size_t i = 0; i < paths.size(); ++i) {
    const Path& path = paths[i];
    if (played_[i].SilentFor(path.delay + hrtf_->taps())) continue;
    AddConvolved(played_[i].latest() - path.delay, path.response->ears, path.gain,
                 {ears[0].data(), ears[1].data()});
  }
  return ears;
}

void Binaural::Process(std::span<const std::array<float, kFramesPerTick>> speakers,
                       std::array<float, kFramesPerTick>& left,
                       std::array<float, kFramesPerTick>& right) {
  for (size_t i = 0; i < played_.size(); ++i) played_[i].Append(speakers[i]);
  if (moved_ticks_ == kMoveTicks && wanted_ != listener_) {
    listener_ = wanted_;
    old_paths_ = std::exchange(paths_, PathsTo(listener_));
    moved_ticks_ = 0;
  }
  Ears ears = Hear(paths_);
  if (moved_ticks_ < kMoveTicks) {
    const Ears old = Hear(old_paths_);
    for (int ear = 0; ear < 2; ++ear)
      Crossfade(old[ear].data(), moved_ticks_, kMoveTicks, ears[ear].data());
    ++moved_ticks_;
  }
  const std::span<const float> equalizer = hrtf_->equalizer();
  for (int ear = 0; ear < 2; ++ear) {
    std::array<float, kFramesPerTick>& out = ear == 0 ? left : right;
    out.fill(0);
    heard_[ear].Append(ears[ear]);
    if (!heard_[ear].SilentFor(static_cast<int>(equalizer.size())))
      AddConvolved(heard_[ear].latest(), equalizer, 1, out.data());
  }
}

}  // namespace temblor

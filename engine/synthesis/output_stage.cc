#include "engine/synthesis/output_stage.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace temblor {
namespace {

// A mix-down leaves out the subwoofers, so there the speakers keep their bass.
std::vector<SpeakerFilters::Band> BandsOf(const Scene& scene, std::span<const Feed> feeds,
                                          bool mixed_down) {
  using Band = SpeakerFilters::Band;
  std::vector<Band> bands;
  for (const Feed& feed : feeds) {
    const RoomSpec& room = scene.rooms[feed.room];
    const int subwoofers = room.Count(Speaker::Role::kSubwoofer);
    Band& band = bands.emplace_back();
    if (feed.kind == Feed::Kind::kSubwoofer) {
      // Subwoofers add up in phase, so each takes its share of the amplitude.
      band = room.crossover_hz
                 ? Band{Band::Kind::kBelowCrossover, *room.crossover_hz, 1.0 / subwoofers}
                 : Band{Band::Kind::kAddedBass};
    } else if (room.crossover_hz && subwoofers > 0 && !mixed_down) {
      band = {Band::Kind::kAboveCrossover, *room.crossover_hz};
    }
  }
  return bands;
}

// A mix of rooms keeps to the lowest of their ceilings.
std::vector<std::optional<double>> CeilingsOf(const Scene& scene, const Channels& channels,
                                              std::span<const Feed> feeds) {
  std::vector<std::optional<double>> ceilings;
  std::optional<double> lowest;
  for (const Feed& feed : feeds) {
    const std::optional<double>& ceiling = ceilings.emplace_back(scene.rooms[feed.room].ceiling_db);
    if (ceiling) lowest = std::min(*ceiling, lowest.value_or(0));
  }
  if (channels.mixed_down()) ceilings.assign(channels.count(), lowest);
  return ceilings;
}

}  // namespace

OutputStage::OutputStage(const Scene& scene, const Channels& channels)
    : OutputStage(scene, channels, FeedsOf(scene, channels)) {}

OutputStage::OutputStage(const Scene& scene, const Channels& channels,
                         const std::vector<Feed>& feeds)
    : filters_(BandsOf(scene, feeds, channels.mixed_down())),
      limiter_(CeilingsOf(scene, channels, feeds),
               channels.hrtf != nullptr || channels.ambisonic_order),
      peaks_(feeds.size()),
      feeds_(static_cast<int>(feeds.size())),
      mixed_(channels.count()) {
  for (const InstrumentSpec& instrument : scene.instruments)
    returns_.emplace_back(scene, instrument, feeds, channels.mixed_down());
  for (const Feed& feed : feeds)
    trims_.emplace_back(scene.rooms[feed.room], feed, channels.mixed_down());
  if (channels.hrtf != nullptr) {
    binaural_feeds_ = FeedsToMixDown(feeds);
    std::vector<Speaker> speakers;
    speakers.reserve(binaural_feeds_.size());
    for (const int index : binaural_feeds_) {
      speakers.push_back(scene.rooms[feeds[index].room].layout[feeds[index].index]);
      binaural_gains_.push_back(
          static_cast<float>(1 / std::sqrt(CrowdingOf(scene, feeds, feeds[index].room, 2))));
    }
    binaural_.emplace(channels.hrtf, std::move(speakers), channels.listener);
  } else if (channels.mixed_down()) {
    fold_.emplace(scene, feeds, channels.count());
  }
}

void OutputStage::CarryOn(const OutputStage& before, const PathMatch& match) {
  for (size_t i = 0; i < returns_.size(); ++i) {
    const PathMatch::Bus& bus = match.buses[i];
    if (bus.instrument) returns_[i].CarryOn(before.returns_[*bus.instrument], bus.signals);
  }
  const bool mixed_down = fold_ || binaural_;
  for (int feed = 0; feed < std::ssize(trims_); ++feed) {
    const std::optional<int> old = match.feeds[feed];
    if (!old) continue;
    trims_[feed].CarryOn(before.trims_[*old]);
    filters_.CarryOn(feed, before.filters_, *old);
    peaks_[feed] = before.peaks_[*old];
    if (!mixed_down) limiter_.CarryOn(feed, before.limiter_, *old);
  }
  for (int channel = 0; mixed_down && channel < channels(); ++channel)
    limiter_.CarryOn(channel, before.limiter_, channel);
  if (binaural_ && before.binaural_) binaural_->CarryOn(*before.binaural_);
  limiting_ = before.limiting_;
}

void OutputStage::MoveListener(const Listener& listener) {
  if (binaural_) binaural_->MoveListener(listener);
}

void OutputStage::PlayOnHeadphones() {
  sums_.resize(binaural_feeds_.size());
  for (int t = 0; t < kFramesPerTick; ++t) {
    for (size_t i = 0; i < sums_.size(); ++i)
      sums_[i][t] = binaural_gains_[i] * feeds_.frame(t)[binaural_feeds_[i]];
  }
  std::array<Signal, 2> ears{};
  binaural_->Process(sums_, ears[0], ears[1]);
  mixed_.Interleave(ears);
}

void OutputStage::NoteLimiting(Tick tick) {
  const float gain = limiter_.least_gain();
  if (gain == 1) return;
  const double reduction_db = -20 * std::log10(gain);
  if (reduction_db >= 0.1) ++limiting_.duration;
  if (reduction_db <= limiting_.most_db) return;
  limiting_.most_db = reduction_db;
  limiting_.most_at = tick;
}

void OutputStage::Finish(const TickSound& sound, const Buses& buses, std::span<float> frames) {
  sums_.assign(trims_.size(), Signal{});
  for (size_t i = 0; i < returns_.size(); ++i)
    returns_[i].Add(sound.instruments[i], sound.tick, buses[i], sums_);
  for (size_t feed = 0; feed < trims_.size(); ++feed)
    trims_[feed].Process(sound.rooms[trims_[feed].room()], sums_[feed]);
  feeds_.Interleave(sums_);
  filters_.Process(feeds_);
  feeds_.MeasurePeaks(tick_peaks_);
  for (size_t i = 0; i < peaks_.size(); ++i)
    peaks_[i] = std::max(peaks_[i], std::min(tick_peaks_[i] * trims_[i].gain_left_out(), kCeiling));

  if (fold_) fold_->Process(feeds_, mixed_);
  if (binaural_) PlayOnHeadphones();
  FrameBlock& block = fold_ || binaural_ ? mixed_ : feeds_;
  limiter_.Process(block);
  NoteLimiting(sound.tick);
  block.CopyTo(frames);
}

std::vector<float> OutputStage::TakePeaks() {
  return std::exchange(peaks_, std::vector<float>(peaks_.size()));
}

}  // namespace temblor

#include "engine/synthesis/bus_return.h"

#include <algorithm>
#include <cmath>

#include "engine/math/portable.h"

namespace temblor {
namespace {

void AddSignal(const Signal& __restrict signal, Signal& __restrict sum) {
#pragma GCC unroll 48
  for (int t = 0; t < kFramesPerTick; ++t) sum[t] += signal[t];
}

// A room's speakers share the power. Its subwoofers, which stand in for them all, must agree.
int AddOutlet(const RoomSpec& room, const Feed& feed, SurroundReverb& reverb) {
  const auto seed = [&](int number) { return static_cast<uint64_t>(feed.room) << 16 | number; };
  if (feed.kind == Feed::Kind::kSubwoofer) return reverb.AddOutlet(seed(0), 1);
  // That is what sound from all around gives in SN3D.
  if (feed.kind == Feed::Kind::kHarmonic)
    return reverb.AddOutlet(seed(feed.index + 1), 1.0 / (2 * OrderOfChannel(feed.index) + 1));
  return reverb.AddOutlet(seed(room.layout[feed.index].output),
                          1.0 / room.Count(Speaker::Role::kPanned));
}

}  // namespace

BusReturn::BusReturn(const Scene& scene, const InstrumentSpec& instrument,
                     std::span<const Feed> feeds, bool mixed_down) {
  for (const int index : PlanBus(scene, instrument, feeds).feeds) {
    const Feed& feed = feeds[index];
    const RoomSpec& room = scene.rooms[feed.room];
    Strip& strip = strips_.emplace_back(Strip{index});
    if (HasSurroundReverb(scene, feed)) {
      strip.outlet = AddOutlet(room, feed, surround_);
    } else {
      // The panner has lowered a wide voice for adding up in phase (see CoherenceOf). Its reverb
      // does so too only if all the speakers have the same one.
      const bool alike = mixed_down && room.panning != RoomSpec::Panning::kRing;
      strip.local.emplace(room.first_speaker + (alike ? 0 : feed.index));
    }
  }
}

void BusReturn::CarryOn(const BusReturn& before, const PathMatch::Indices& signals) {
  for (size_t i = 0; i < strips_.size(); ++i) {
    if (!signals[i]) continue;
    Strip& strip = strips_[i];
    const Strip& old = before.strips_[*signals[i]];
    strip.dying = old.dying;
    if (old.local && strip.local && old.local->speaker() == strip.local->speaker()) {
      strip.local = old.local;
    } else if (old.local) {
      strip.dying.push_back(*old.local);
    }
  }
  surround_.CarryOn(before.surround_);
  gain_ = before.gain_;
  reverb_mix_ = before.reverb_mix_;
  reverb_tail_ = before.reverb_tail_;
}

void BusReturn::Add(const Sound& sound, Tick tick, std::span<const Signal> bus,
                    std::span<Signal> feeds) {
  const GainRamp gain = gain_.Toward(portable::FromDecibels(sound.gain_db));
  const GainRamp mix = reverb_mix_.Toward(std::clamp(sound.reverb_mix, 0.0F, 1.0F));
  // A reverb that is switched off dies quickly, since SettlingTime no longer allows for it.
  const float tail = reverb_tail_.Toward(sound.reverb_mix > 0 ? sound.reverb_tail : 0).to;
  const auto scaled = [&](float from, float to) {
    return GainRamp{gain.from * std::sqrt(from), gain.to * std::sqrt(to)};
  };

  const bool fed = bus.size() > strips_.size();
  const GainRamp dry = scaled(1 - mix.from, 1 - mix.to);
  gains_.resize(strips_.size() + 1);
  for (size_t i = 0; i < strips_.size(); ++i) gains_[i] = strips_[i].local ? gain : dry;
  gains_.back() = scaled(mix.from, mix.to);
  Amplify(bus, gains_, amplified_);

  surround_.Advance(fed ? &amplified_.back() : nullptr, tail, tick);
  for (size_t i = 0; i < strips_.size(); ++i) {
    Strip& strip = strips_[i];
    Signal& signal = amplified_[i];
    if (strip.local) {
      strip.local->Process(mix, tail, signal);
    } else {
      surround_.AddTo(strip.outlet, signal);
    }
    for (LocalReverb& each : strip.dying) each.Process({0, 0}, tail, signal);
    std::erase_if(strip.dying, [](const LocalReverb& each) { return !each.ringing(); });
    AddSignal(signal, feeds[strip.feed]);
  }
}

}  // namespace temblor

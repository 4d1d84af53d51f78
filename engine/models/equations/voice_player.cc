#include "engine/models/equations/voice_player.h"

#include <algorithm>
#include <cmath>

#include "engine/math/random.h"

namespace temblor::equations {
namespace {

// Longer than a voice takes to fade out.
constexpr double kRestTicks = 20;

int MostBellPartials(const System& system) {
  size_t most = 1;
  for (const VoiceSpec& voice : system.voices) {
    if (voice.kind == VoiceKind::kBell) most = std::max(most, voice.partials.size());
  }
  return static_cast<int>(most);
}

std::vector<const VoiceSpec*> OfKind(const System& system, VoiceKind kind) {
  std::vector<const VoiceSpec*> voices;
  for (const VoiceSpec& voice : system.voices) {
    if (voice.kind == kind) voices.push_back(&voice);
  }
  return voices;
}

std::vector<Clip> ClipsOf(const System& system) {
  std::vector<Clip> clips;
  for (const VoiceSpec* voice : OfKind(system, VoiceKind::kSample)) clips.push_back(voice->clip);
  return clips;
}

// Each copy of each voice owns its notes.
int OwnersIn(const System& system, VoiceKind kind) {
  const bool any = std::any_of(system.voices.begin(), system.voices.end(),
                               [&](const VoiceSpec& voice) { return voice.kind == kind; });
  return any ? static_cast<int>(system.voices.size()) * system.copies : 0;
}

}  // namespace

VoicePlayer::VoicePlayer(const Plan& plan)
    : plan_(plan),
      copies_(plan.system->copies),
      bells_(OwnersIn(*plan.system, VoiceKind::kBell), MostBellPartials(*plan.system)),
      sampler_(ClipsOf(*plan.system), OwnersIn(*plan.system, VoiceKind::kSample)) {
  size_t sines = 0;
  for (int voice = 0; voice < std::ssize(plan.voices); ++voice) {
    const VoiceSpec& spec = plan.system->voices[voice];
    if (spec.struck()) struck_.push_back(voice);
    if (spec.kind == VoiceKind::kWave) signals_.push_back(plan.voices[voice].signal);
    if (spec.kind == VoiceKind::kSine) sines += spec.partials.size() * copies_;
  }
  waves_.resize(signals_.size() * copies_);
  struck_in_.resize(struck_.empty() ? 0 : plan.voices.size() * copies_);
  hz_.resize(sines);
  oscillators_.resize(sines);
  // Copies that began in phase would add up to a blast.
  for (size_t sine = 0; sine < sines; ++sine) {
    const size_t copy = sine % copies_;
    oscillators_.SetPhase(sine, copy == 0 ? 0 : static_cast<uint32_t>(Random(sine).Next()));
  }
}

void VoicePlayer::BeginTick(double rate_hz) {
  if (++tick_ == 0) {
    tick_ = 1;
    std::ranges::fill(struck_in_, 0);
  }
  bad_key_.reset();
  notes_.clear();
  for (Wave& wave : waves_) wave.Open(rate_hz);
}

void VoicePlayer::Interrupt(int copy) {
  Wave* waves = waves_.data();
  for (size_t voice = 0; voice < plan_.voices.size() && !waves_.empty(); ++voice) {
    if (plan_.system->voices[voice].kind != VoiceKind::kWave) continue;
    for (int each = 0; each < copies_; ++each) {
      if (each == copy || plan_.voices[voice].signal_reads_others) waves[each].Interrupt();
    }
    waves += copies_;
  }
}

void VoicePlayer::Rest(int copy, expression::Machine& machine) {
  machine[plan_.resting][copy] = kRestTicks;
  Interrupt(copy);
}

void VoicePlayer::NoteBadKey(int voice, const expression::Machine& machine) {
  const VoicePlan& plan = plan_.voices[voice];
  for (int copy = 0; copy < copies_ && !bad_key_ && machine.Get(plan.any_bad) != 0; ++copy) {
    const double key = machine.Get(plan.bad_key, copy);
    if (key != 0 && machine.Get(plan_.resting, copy) == 0)
      bad_key_ = {voice, copy, static_cast<int>(key) - 1};
  }
}

void VoicePlayer::Strike(int voice, expression::Machine& machine) {
  const VoiceSpec& spec = plan_.system->voices[voice];
  const VoicePlan& plan = plan_.voices[voice];
  machine.Run(plan.routine);
  for (int copy = 0; copy < copies_; ++copy) {
    if (machine.Get(plan.struck, copy) == 0 || machine.Get(plan_.failed, copy) != 0 ||
        std::exchange(struck_in_[voice * copies_ + copy], tick_) == tick_)
      continue;
    if (const double key = machine.Get(plan.bad_key, copy); key != 0) {
      bad_key_ = {voice, copy, static_cast<int>(key) - 1};
    } else if (spec.kind == VoiceKind::kBell) {
      StrikeBell(voice, copy, machine);
    } else {
      sampler_.Start(NoteOf(voice, copy, machine), spec.polyphony);
    }
  }
}

void VoicePlayer::StrikeBell(int voice, int copy, const expression::Machine& machine) {
  const VoicePlan& plan = plan_.voices[voice];
  const auto get = [&](const Variable& variable) { return machine.Get(variable, copy); };
  std::array<Bells::Partial, Bells::kMaxPartials> partials{};
  for (size_t k = 0; k < plan.partials.size(); ++k)
    partials[k] = {get(plan.partials[k].hz), get(plan.partials[k].level),
                   get(plan.partials[k].decay_s)};
  bells_.Start({.owner = voice * copies_ + copy,
                .polyphony = plan_.system->voices[voice].polyphony,
                .attack_s = get(plan.keys[kAttack]),
                .location = LocationOf(voice, copy, machine),
                .partials = std::span(partials).first(plan.partials.size())});
  if (const Bells::Partial& fundamental = partials[0]; fundamental.level != 0) {
    notes_.push_back({voice, copy, std::abs(fundamental.hz), std::abs(fundamental.level),
                      fundamental.decay_s, get(plan.position)});
  }
}

Sampler::Note VoicePlayer::NoteOf(int voice, int copy, const expression::Machine& machine) const {
  const std::vector<VoiceSpec>& specs = plan_.system->voices;
  const VoicePlan& plan = plan_.voices[voice];
  const auto get = [&](const Variable& variable) { return machine.Get(variable, copy); };
  const auto is_sample = [](const VoiceSpec& spec) { return spec.kind == VoiceKind::kSample; };
  return {.owner = voice * copies_ + copy,
          .clip = static_cast<int>(std::count_if(specs.begin(), specs.begin() + voice, is_sample)),
          .offset_s = get(plan.keys[kOffset]),
          .length_s = get(plan.keys[kLength]),
          .speed = get(plan.keys[kSpeed]),
          .level = get(plan.level),
          .fade_s = specs[voice].struck() ? get(plan.keys[kFade]) : 0,
          .location = LocationOf(voice, copy, machine)};
}

Location VoicePlayer::LocationOf(int voice, int copy, const expression::Machine& machine) const {
  const VoicePlan& plan = plan_.voices[voice];
  const auto get = [&](const Variable& variable) {
    return static_cast<float>(machine.Get(variable, copy));
  };
  if (!plan_.in_3d) return {get(plan.position), get(plan.sigma)};
  return {get(plan.position), get(plan.sigma), get(plan.elevation), get(plan.spread),
          get(plan.distance)};
}

void VoicePlayer::PlaceSines(int voice, const expression::Machine& machine, size_t& first,
                             Placement& placement) {
  const VoicePlan& plan = plan_.voices[voice];
  const auto place = [&](const Variable& variable, PaddedVector<float>& to) {
    expression::Narrow(machine[variable], std::span(&to[first], copies_));
  };
  for (const VoicePlan::Partial& partial : plan.partials) {
    place(partial.hz, hz_);
    place(partial.level, placement.level);
    place(plan.position, placement.position);
    place(plan.sigma, placement.sigma);
    if (plan_.in_3d) {
      place(plan.elevation, placement.elevation);
      place(plan.spread, placement.spread);
      place(plan.distance, placement.distance);
    }
    first += copies_;
  }
}

std::optional<VoicePlayer::BadKey> VoicePlayer::EndTick(expression::Machine& machine,
                                                        Sound& sound) {
  sound.tones.placement.SetIn3d(plan_.in_3d);
  sound.signals.placement.SetIn3d(plan_.in_3d);
  sound.tones.placement.resize(std::max(sound.tones.placement.size(), hz_.size()));
  sound.signals.resize(std::max(sound.signals.placement.size(), waves_.size()));
  size_t sine = 0;
  size_t wave = 0;
  for (int voice = 0; voice < std::ssize(plan_.voices); ++voice) {
    const VoiceSpec& spec = plan_.system->voices[voice];
    const VoicePlan& plan = plan_.voices[voice];
    if (spec.struck()) continue;
    machine.Run(plan.routine);
    NoteBadKey(voice, machine);
    if (spec.kind == VoiceKind::kSine) PlaceSines(voice, machine, sine, sound.tones.placement);
    for (int copy = 0; spec.kind == VoiceKind::kSample && copy < copies_; ++copy)
      sampler_.Loop(NoteOf(voice, copy, machine));
    for (int copy = 0; spec.kind == VoiceKind::kWave && copy < copies_; ++copy, ++wave) {
      waves_[wave].Close(machine.Get(plan.level, copy), LocationOf(voice, copy, machine),
                         sound.signals, wave);
      if (waves_[wave].faulty() && machine.Get(plan_.resting, copy) == 0)
        bad_key_ = {voice, copy, kSignal};
    }
  }
  oscillators_.Advance(hz_, sound.tones.carriers);
  bells_.Advance(hz_.size(), sound.tones);
  sampler_.Advance(waves_.size(), sound.signals);
  sound.notes = notes_;
  machine.Run(Plan::kEndTick);
  return bad_key_;
}

void VoicePlayer::Transfer(StateArchive& archive) {
  oscillators_.Transfer(archive);
  bells_.Transfer(archive);
  for (Wave& wave : waves_) wave.Transfer(archive);
  sampler_.Transfer(archive);
}

void VoicePlayer::CarrySinesAndWaves(const VoicePlayer& before) {
  const auto sines = std::pair(OfKind(*before.plan_.system, VoiceKind::kSine),
                               OfKind(*plan_.system, VoiceKind::kSine));
  const int copies = std::min(copies_, before.copies_);
  size_t from = 0;
  size_t to = 0;
  for (size_t voice = 0; voice < std::min(sines.first.size(), sines.second.size()); ++voice) {
    const size_t old_partials = sines.first[voice]->partials.size();
    const size_t partials = sines.second[voice]->partials.size();
    for (size_t partial = 0; partial < std::min(old_partials, partials); ++partial) {
      oscillators_.Copy(before.oscillators_, from + partial * before.copies_,
                        to + partial * copies_, copies);
    }
    from += old_partials * before.copies_;
    to += partials * copies_;
  }
  for (size_t wave = 0; wave < std::min(signals_.size(), before.signals_.size()); ++wave)
    std::copy_n(&before.waves_[wave * before.copies_], copies, &waves_[wave * copies_]);
}

void VoicePlayer::CarryOn(VoicePlayer& before) {
  CarrySinesAndWaves(before);
  if (copies_ != before.copies_) return;
  if (Bells bells = bells_; StateArchive::Copy(before.bells_, bells)) bells_ = std::move(bells);
  const auto same_recording = [](const VoiceSpec* a, const VoiceSpec* b) {
    return a->struck() == b->struck() && a->clip.samples.data() == b->clip.samples.data();
  };
  const auto old_samples = OfKind(*before.plan_.system, VoiceKind::kSample);
  const auto samples = OfKind(*plan_.system, VoiceKind::kSample);
  if (std::ranges::mismatch(old_samples, samples, same_recording).in1 != old_samples.end()) return;
  if (Sampler sampler = sampler_; StateArchive::Copy(before.sampler_, sampler))
    sampler_ = std::move(sampler);
}

Cost VoicePlayer::Estimate(const Plan& plan, double rate_hz) {
  constexpr double kSineUs = 0.004;
  const double copies = plan.system->copies;
  Cost cost;
  double bells = 0, samples = 0, most_ratio = 1;
  for (size_t voice = 0; voice < plan.voices.size(); ++voice) {
    const VoiceSpec& spec = plan.system->voices[voice];
    const double routine_us = plan.program.routines[plan.voices[voice].routine].cost_ns / 1000;
    cost += {routine_us, 0, spec.struck() ? routine_us * rate_hz / kTickRate : 0};
    if (spec.kind == VoiceKind::kSine) {
      const double sines = copies * static_cast<double>(spec.partials.size());
      cost += {kSineUs * sines, 2 * sizeof(uint32_t) * sines};
    }
    for (int copy = 0; spec.kind == VoiceKind::kWave && copy < copies; ++copy)
      cost += Wave::Estimate(rate_hz);
    if (spec.kind == VoiceKind::kBell) bells += copies * spec.polyphony;
    if (spec.kind != VoiceKind::kSample) continue;
    const Expression& speed = *spec.keys[kSpeed];
    const auto ratio = [&](double unknown_speed) {
      const bool known = speed.kind == Expression::Kind::kNumber;
      return (known ? std::abs(speed.number) : unknown_speed) * spec.clip.sample_rate / kSampleRate;
    };
    if (!spec.struck()) cost += Sampler::EstimateLoops(copies, ratio(2), ratio(8));
    if (!spec.struck()) continue;
    samples += copies * spec.polyphony;
    most_ratio = std::max(most_ratio, ratio(2));
  }
  if (bells > 0) cost += Bells::Estimate(bells, MostBellPartials(*plan.system));
  if (samples > 0) cost += Sampler::Estimate(samples, most_ratio);
  return cost;
}

}  // namespace temblor::equations

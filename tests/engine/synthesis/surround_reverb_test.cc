#include "engine/synthesis/reverb_time.h"
#include "tests/engine/synthesis/tuner.h"

namespace temblor {
namespace {

using test::Tuner;

constexpr char kReverberantRing[] = "ring = 8\nreverb = 'surround'";

// T30: twice the time in which the energy that is still to come falls from −5 to −35 dB.
double DecaySeconds(const std::vector<float>& response) {
  std::vector<double> left(response.size() + 1);
  for (size_t i = response.size(); i-- > 0;) left[i] = left[i + 1] + response[i] * response[i];
  const auto frame_at = [&](double db) {
    return std::ranges::lower_bound(left, left[0] * std::pow(10, db / 10), std::greater());
  };
  return 2.0 * static_cast<double>(frame_at(-35) - frame_at(-5)) / kSampleRate;
}

// Abel and Huang's measure: the share of 20 ms that lies beyond one standard deviation, against
// that of Gaussian noise.
double EchoDensity(std::span<const float> window) {
  const double deviation = std::pow(10, test::RmsDb(window) / 20);
  const auto outside =
      std::ranges::count_if(window, [&](float sample) { return std::abs(sample) > deviation; });
  return static_cast<double>(outside) / static_cast<double>(window.size()) /
         std::erfc(std::sqrt(0.5));
}

double PowerDb(const test::Recording& speakers) {
  double power = 0;
  for (const std::vector<float>& speaker : speakers)
    power += std::pow(10, test::RmsDb(speaker) / 10);
  return 10 * std::log10(power);
}

TEST(SurroundReverb, DecaysInItsTimeAndIsDenseWithin100MsInEverySpeaker) {
  for (const float tail : {0.0F, 0.15F, 0.4F, 0.7F, 1.0F}) {
    const double seconds = ReverbSeconds(tail);
    for (const auto& response : Tuner(kReverberantRing)
                                    .Reverberate(1, tail)
                                    .Click(static_cast<int>(900 * seconds) + 100)) {
      EXPECT_NEAR(DecaySeconds(response) / seconds, 1, 0.1) << seconds;
      double densest = 0;
      for (size_t ms = 0; ms <= 80; ms += 5)
        densest = std::max(densest, EchoDensity(std::span(response).subspan(48 * ms, 960)));
      EXPECT_GT(densest, 0.9) << seconds;
      EXPECT_GT(EchoDensity(std::span(response).subspan(size_t{48} * 90, 960)), 0.85) << seconds;
    }
  }
}

TEST(SurroundReverb, ComesEvenlyFromAllSpeakersAndNoTwoAlike) {
  const test::Recording speakers = Tuner(kReverberantRing).Reverberate(1, 0.5F).Click(2000);
  const double click_db = test::Decibels(0.5) - 10 * std::log10(speakers[0].size());
  for (size_t a = 0; a < speakers.size(); ++a) {
    EXPECT_NEAR(test::RmsDb(speakers[a]), click_db - 9.03, 0.5);
    const auto product = [&](size_t b) {
      return std::inner_product(speakers[a].begin(), speakers[a].end(), speakers[b].begin(), 0.0);
    };
    for (size_t b = 0; b < a; ++b) EXPECT_LT(std::abs(product(b) / product(a)), 0.1);
  }
}

TEST(SurroundReverb, ASteadyNoteIsAsLoudAtAnyPitch) {
  for (const auto& [room, tail] : {std::pair(kReverberantRing, 0.5F),
                                   {kReverberantRing, 0.9F},
                                   {"reverb = 'surround'", 0.5F}}) {
    for (int semitones = 0; semitones < 72; semitones += 5) {
      Tuner tuner(room);
      tuner.Add(static_cast<float>(65.4 * std::exp2(semitones / 12.0)), 0.1F)
          .Reverberate(1, tail)
          .Play(2000);
      EXPECT_NEAR(PowerDb(tuner.Play(4000)), -23, 3) << semitones << " in " << room;
    }
  }
}

TEST(SurroundReverb, AddsNothingToAHeldNoteButSlowSwells) {
  Tuner tuner(kReverberantRing);
  tuner.Add(440, 0.3F).Reverberate(1, 0).Play(1500);
  EXPECT_LT(test::Spectrum(tuner.Play(2000)[0]).BandDb(500, 24000), -110);
}

TEST(SurroundReverb, ChangesItsLengthWithoutAClick) {
  Tuner tuner(kReverberantRing);
  tuner.Add(200, 0.3F).Reverberate(1, 0).Play(1000);
  std::vector<float> heard = tuner.Play(200)[0];
  std::ranges::copy(tuner.Reverberate(1, 1).Play(600)[0], std::back_inserter(heard));
  EXPECT_LT(test::Spectrum(heard).BandDb(2000, 24000), -100);
}

TEST(SurroundReverb, PlaysEveryModelAndIsSwitchedOffWithoutAClick) {
  for (const ModelInfo* model : test::SoundingModels()) {
    if (model->name == "equations") continue;  // It has no sound of its own.
    const std::string text =
        "format = 2\nroom.ring = 4\n[[instrument]]\nname = 'it'\nmodel = '" + model->name + "'\n";
    const test::Recording dry = test::Record(test::MakeScene(text), Ticks(500));
    const test::Recording wet = test::Record(test::MakeScene(text + "reverb_mix = 1"), Ticks(500));
    EXPECT_GT(test::DifferenceDb(dry[0], wet[0]), test::PeakDb(dry[0]) - 6) << model->name;
    EXPECT_NEAR(PowerDb(wet), PowerDb(dry), 6) << model->name;
  }
  const auto scene = test::MakeScene(
      "format = 2\ninstrument = { name = 'it', model = 'equations', reverb_mix = 0.5, voice = { "
      "kind = 'sine', hz = 200 } }");
  const test::Recording heard =
      test::Record(scene, Ticks(2000), {test::SetAt(*scene, 1000, "it.reverb_mix=0")});
  EXPECT_LT(test::Spectrum(heard[0]).BandDb(2000, 24000), -100);
}

}  // namespace
}  // namespace temblor

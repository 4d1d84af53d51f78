#include "tests/pieces/audition.h"

#include <numeric>
#include <utility>

#include "tests/support/checks.h"

namespace temblor::test {
namespace {

Channels AllSpeakers(const Scene& scene) { return Must(ChannelsOf(scene, "")); }

std::vector<bool> AllButSubwoofers(const Scene& scene) {
  std::vector<bool> counted;
  for (const int speaker : AllSpeakers(scene).speakers) {
    const SpeakerLocation location = Locate(scene, speaker);
    counted.push_back(!scene.rooms[location.room].layout[location.index].subwoofer());
  }
  return counted;
}

}  // namespace

Audition::Audition(const std::shared_ptr<const Scene>& scene)
    : Audition(Must(Engine::Start(scene)), Renderer(*scene, AllSpeakers(*scene))) {}

Audition::Audition(Engine engine, Renderer renderer)
    : engine_(std::move(engine)),
      renderer_(std::move(renderer)),
      meter_(AllButSubwoofers(engine_.scene())) {}

Audition Audition::Fork() const {
  return {Must(Engine::Restore(engine_.shared_scene(), engine_.Save())), renderer_};
}

Audition& Audition::Play(Ticks length) {
  const int channels = renderer_.channels();
  std::vector<float> frames(kFramesPerTick * channels);
  std::vector<float> sum;
  for (Ticks done{1}; done <= length; ++done) {
    engine_.Advance(std::exchange(inputs_, {}));
    renderer_.Render(engine_.sound(), frames);
    meter_.Add(frames);
    for (auto frame = frames.begin(); frame != frames.end(); frame += channels)
      sum.push_back(std::reduce(frame, frame + channels));
    if (done % kColumnTime != Ticks(0)) continue;
    spectrogram_.push_back(ColumnOf(sum));
    sum.clear();
  }
  limited_ += renderer_.output().TakeLimiting().duration;
  return *this;
}

int Audition::faults() const {
  int faults = 0;
  for (int part = 0; part < engine_.scene().parts(); ++part)
    faults += engine_.part(part).model().LastFault() ? 1 : 0;
  return faults;
}

}  // namespace temblor::test

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/synthesis/crossfading_renderer.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::test {

// A server's engine, and a node that follows it through edits and records.
class EditedPlay {
 public:
  explicit EditedPlay(const std::shared_ptr<const Scene>& scene,
                      const std::optional<Channels>& channels = {})
      : engine_(Must(Engine::Start(scene))),
        replica_(scene, EngineReplica::CloseEdit::kAfterOverlap),
        renderer_(scene, channels.value_or(Must(ChannelsOf(*scene, "")))),
        recording_(renderer_.channels()) {}

  void Edit(const std::shared_ptr<const Scene>& scene) {
    engine_ = Must(engine_.Edited(scene, notes_));
    with_state_ = true;
  }
  void Play(int ticks, std::vector<Input> inputs = {}) {
    for (int i = 0; i < ticks; ++i, inputs.clear()) {
      Block block{engine_.now(), engine_.now() + Ticks(1), {}, {}, engine_.shared_scene()};
      if (std::exchange(with_state_, false) || Count(block.begin) % 64 == 0)
        block.state = engine_.Save();
      for (const Input& input : inputs) block.inputs.push_back({block.begin, input});
      engine_.Advance(inputs);
      if (connected_) replica_.Take(std::move(block));
      replica_.Advance();
      const std::span<const float> frames = renderer_.Render(replica_);
      for (size_t k = 0; k < frames.size(); ++k)
        recording_[k % recording_.size()].push_back(frames[k]);
    }
  }
  void Set(const std::string& assignment, Fade fade = {}) {
    Input input = SetAt(engine_.scene(), 0, assignment).input;
    input.fade = fade;
    Play(1, {input});
  }
  void SetConnected(bool connected) { connected_ = connected; }

  const Value& ValueOf(const std::string& part, const char* name) const {
    return engine_.part(Must(engine_.scene().FindPart(part))).parameters()[name];
  }
  const Engine& engine() const { return engine_; }
  const EngineReplica& replica() const { return replica_; }
  const CrossfadingRenderer& renderer() const { return renderer_; }
  const Recording& recording() const { return recording_; }
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  Engine engine_;
  EngineReplica replica_;
  CrossfadingRenderer renderer_;
  Recording recording_;
  std::vector<std::string> notes_;
  bool with_state_ = true;
  bool connected_ = true;
};

}  // namespace temblor::test

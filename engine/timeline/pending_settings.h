#pragma once

#include <map>
#include <span>

#include "engine/timeline/engine.h"

namespace temblor {

// An engine's settings as the inputs accepted for its next tick will leave them. Checking further
// inputs costs the same however many there are already.
class PendingSettings {
 public:
  using Changes = std::map<int, PartSettings>;  // By part.

  // `engine` must not advance while this is in use.
  explicit PendingSettings(const Engine& engine) : engine_(engine) {}

  const Engine& engine() const { return engine_; }
  const Scene& scene() const { return engine_.scene(); }
  const PartSettings& of(int part) const;

  // Refuses inputs that name nothing, are out of range, or taken together would put parameters in
  // conflict. Otherwise gives the settings that they would change.
  absl::StatusOr<Changes> Try(std::span<const Input> inputs) const;
  void Accept(Changes changes);

 private:
  const Engine& engine_;
  Changes accepted_;
};

// Whether the engine, as it stands, takes these inputs.
inline absl::Status CheckInputs(const Engine& engine, std::span<const Input> inputs) {
  return PendingSettings(engine).Try(inputs).status();
}

}  // namespace temblor

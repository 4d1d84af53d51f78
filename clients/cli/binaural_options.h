#pragma once

#include <memory>
#include <optional>
#include <string>

#include "clients/cli/command.h"
#include "clients/cli/input_files.h"
#include "engine/binaural/binaural.h"

namespace temblor::cli {

// The value of `--listener`: X,Y or X,Y,Z.
absl::StatusOr<Point> ParseListenerPosition(string_view text);

// `--binaural`, `--hrtf`, `--listener` and `--facing`.
class BinauralOptions {
 public:
  // The HRTF's file is added to `inputs`, if they are given.
  void AddTo(Command& command, InputFiles* inputs = nullptr);

  // Null without `--binaural`.
  const std::shared_ptr<const Hrtf>& hrtf() const { return hrtf_; }
  const Listener& listener() const { return listener_; }

 private:
  absl::Status Load(InputFiles* inputs);

  bool binaural_ = false;
  std::optional<std::string> path_;
  std::optional<std::string> position_;
  std::optional<double> facing_;
  std::shared_ptr<const Hrtf> hrtf_;
  Listener listener_;
};

}  // namespace temblor::cli

#include "clients/cli/binaural_options.h"

#include <cmath>
#include <vector>

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include "base/sofa_file.h"
#include "engine/core/names.h"

namespace temblor::cli {

absl::StatusOr<Point> ParseListenerPosition(string_view text) {
  const std::vector<string_view> fields = absl::StrSplit(text, ',');
  double metres[3] = {};
  bool valid = fields.size() == 2 || fields.size() == 3;
  for (size_t i = 0; valid && i < fields.size(); ++i)
    valid = absl::SimpleAtod(fields[i], &metres[i]) && std::abs(metres[i]) <= kFarthestSpeaker;
  if (valid) return Point{metres[0], metres[1], metres[2]};
  return Invalid("--listener: ", Quoted(text), " is not X,Y or X,Y,Z in metres, such as 1.5,-2, ",
                 "with each up to ", kFarthestSpeaker, " from the centre");
}

void BinauralOptions::AddTo(Command& command, InputFiles* inputs) {
  command.Flag("--binaural", binaural_, "For headphones: the speakers as heard in the room")
      .Text("--hrtf", "FILE", path_, "A SOFA file for --binaural (default: MIT's KEMAR head)")
      .Text("--listener", "X,Y[,Z]", position_,
            "Where --binaural listens: metres right, forward and up from the centre")
      .Number("--facing", "DEGREES", facing_, -360, 360,
              "How far that listener has turned, clockwise")
      .Prepare([this, inputs] { return Load(inputs); });
}

absl::Status BinauralOptions::Load(InputFiles* inputs) {
  if (!binaural_) {
    const char* stray = path_       ? "--hrtf"
                        : position_ ? "--listener"
                        : facing_   ? "--facing"
                                    : nullptr;
    return stray != nullptr ? Invalid(stray, " goes with --binaural") : absl::OkStatus();
  }
  if (position_) {
    ASSIGN_OR_RETURN(listener_.position, ParseListenerPosition(*position_));
  }
  listener_.angle = facing_.value_or(0);
  if (inputs != nullptr) inputs->Add(path_.value_or(kDefaultHrtfPath), "the HRTF");
  ASSIGN_OR_RETURN(hrtf_, LoadHrtf(path_));
  return absl::OkStatus();
}

}  // namespace temblor::cli

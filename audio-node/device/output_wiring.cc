#include "audio-node/device/output_wiring.h"

#include <algorithm>
#include <numeric>

#include <absl/algorithm/container.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include "audio-node/device/lock_free_queues.h"
#include "engine/core/names.h"

namespace temblor::node {

std::vector<int> FirstOutputs(int count) {
  std::vector<int> outputs(count);
  std::iota(outputs.begin(), outputs.end(), 0);
  return outputs;
}

absl::StatusOr<Wiring> Wire(const std::vector<int>& usual, const DeviceOptions& options,
                            string_view device_name, const Capabilities& device) {
  constexpr int kStereo = 2;
  const int most = device.widths.back();
  const int certain = device.hides_outputs ? kStereo : most;
  const int room = options.outputs.empty() ? certain : std::ssize(options.outputs);
  auto channels = static_cast<int>(usual.size());
  Wiring wiring{.outputs = options.outputs};
  if (options.fit && channels > room) wiring.fold_to = channels = room;

  if (options.outputs.empty()) {
    wiring.outputs = options.fit && usual.back() >= room ? FirstOutputs(channels) : usual;
    wiring.unconfirmed = wiring.outputs.back() >= certain;
  } else if (room != channels) {
    return Invalid("--outputs names ", Counted(room, "output"), ", but this node plays ",
                   Counted(channels, "channel"));
  }
  const int needed = *absl::c_max_element(wiring.outputs) + 1;
  if (needed > most) {
    const char* advice = channels <= most
                             ? "The room's outputs have gaps; name others with --outputs"
                             : "Choose a smaller --group, or mix down with --fit";
    return Invalid("\"", device_name, "\" has ", Counted(most, "output"), ", but this node needs ",
                   needed, ". ", options.outputs.empty() ? advice : "Check --outputs");
  }
  wiring.width = *absl::c_lower_bound(device.widths, needed);
  return wiring;
}

absl::StatusOr<std::vector<int>> ParseOutputs(string_view list) {
  std::vector<int> outputs;
  for (const string_view item : absl::StrSplit(list, ',')) {
    const std::vector<string_view> ends = absl::StrSplit(item, absl::MaxSplits('-', 1));
    int first = 0;
    int last = 0;
    if (!absl::SimpleAtoi(ends.front(), &first) || !absl::SimpleAtoi(ends.back(), &last) ||
        first < 1 || last < first || last > FrameRing::kMaxChannels) {
      return Invalid("\"", item, "\" is not an output from 1 to ", FrameRing::kMaxChannels,
                     ", nor a rising range such as 3-6");
    }
    for (int output = first; output <= last; ++output) {
      if (absl::c_linear_search(outputs, output - 1)) {
        return Invalid("output ", output, " is named twice");
      }
      outputs.push_back(output - 1);
    }
  }
  return outputs;
}

}  // namespace temblor::node

#include "audio-node/device/choice.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include <absl/algorithm/container.h>
#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "audio-node/device/queues.h"
#include "engine/core/names.h"

namespace temblor::node {
namespace {

constexpr string_view kCardMark = "(hw:";

// "USB Audio: - (hw:2,0)" becomes "usb audio: - (hw:,0)".
std::string StablePart(string_view name) {
  std::string stable = absl::AsciiStrToLower(name);
  if (const size_t mark = stable.rfind(std::string(kCardMark)); mark != std::string::npos) {
    const size_t number = mark + kCardMark.size();
    stable.erase(number, stable.find_first_not_of("0123456789", number) - number);
  }
  return stable;
}

std::string QuotedNames(const std::vector<DeviceInfo>& devices) {
  return absl::StrJoin(devices, ", ", [](std::string* out, const DeviceInfo& device) {
    absl::StrAppend(out, "\"", device.name, "\"");
  });
}

absl::Status NoSuchDevice(const std::vector<DeviceInfo>& devices, string_view name) {
  const std::string what =
      name.empty() ? "no sound device" : absl::StrCat("no sound device named \"", name, "\"");
  return absl::UnavailableError(
      devices.empty()
          ? absl::StrCat(what, ". Plug one in or start JACK; `temblor devices` lists what is found")
          : absl::StrCat(what, ". Plug it in, or give --device one of ", QuotedNames(devices)));
}

// ALSA's "default", "pulse" and the like accept dozens of channels, whatever is behind them.
int RealOutputs(const DeviceInfo& device) {
  const bool is_plugin = device.system == "ALSA" && !absl::StrContains(device.name, kCardMark);
  return std::min(device.outputs, is_plugin && device.outputs >= 32 ? 2 : FrameRing::kMaxChannels);
}

}  // namespace

absl::StatusOr<DeviceInfo> ChooseDevice(const std::vector<DeviceInfo>& devices, string_view name) {
  using Rule = std::function<bool(const DeviceInfo&)>;
  const std::vector<Rule> by_default = {[](const DeviceInfo& device) { return device.is_default; }};
  const std::vector<Rule> by_name = {
      [&](const DeviceInfo& device) { return device.name == name; },
      [&](const DeviceInfo& device) { return StablePart(device.name) == StablePart(name); },
      [&](const DeviceInfo& device) {
        return absl::StrContains(absl::AsciiStrToLower(device.name), absl::AsciiStrToLower(name));
      }};
  for (const Rule& rule : name.empty() ? by_default : by_name) {
    std::vector<DeviceInfo> matches;
    absl::c_copy_if(devices, std::back_inserter(matches), rule);
    if (matches.size() == 1) return matches.front();
    if (matches.size() > 1) {
      return Invalid("--device \"", name, "\" could be any of ", QuotedNames(matches));
    }
  }
  return NoSuchDevice(devices, name);
}

int Wiring::width() const { return *absl::c_max_element(outputs) + 1; }

absl::StatusOr<Wiring> Wire(int channels, const DeviceOptions& options, const DeviceInfo& device) {
  Wiring wiring{.outputs = options.outputs};
  const int room = options.outputs.empty() ? RealOutputs(device) : std::ssize(options.outputs);
  if (options.fit && channels > room) wiring.fold_to = channels = room;

  if (options.outputs.empty()) {
    wiring.outputs.resize(channels);
    std::iota(wiring.outputs.begin(), wiring.outputs.end(), 0);
  } else if (room != channels) {
    return Invalid("--outputs names ", Counted(room, "output"), ", but this node plays ",
                   Counted(channels, "channel"));
  }
  const int most = std::min(device.outputs, FrameRing::kMaxChannels);
  if (wiring.width() <= most) return wiring;
  return Invalid("\"", device.name, "\" has ", Counted(most, "output"), ", but this node needs ",
                 wiring.width(), ". ",
                 options.outputs.empty() ? "Choose a smaller --group, or mix down with --fit"
                                         : "Check --outputs");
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

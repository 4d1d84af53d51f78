// ALSA's configuration, as this process sees it. No file is changed.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "audio-node/device/device_info.h"
#include "engine/core/status.h"

namespace temblor::node {

// Runs `work` while ALSA seems to have no devices.
absl::Status WithAlsaHidden(const std::function<absl::Status()>& work);

// Those that can be opened with no arguments, if there is something behind them.
std::vector<DeviceInfo> ListAlsaPlugins();

// Whether it has the form of "plughw:1,0" or "sysdefault:CARD=PCH", and ALSA knows the first word.
bool IsAlsaNameWithArguments(const std::string& name);

// What a name leads to, as far as the configuration tells. Of several slaves, it is the first.
struct AlsaChain {
  int card = -1;
  int index = 0;  // Among the card's devices.
  // If a `ttable` stands in the way, how many channels it passes on before it drops one.
  std::optional<int> routed_channels;
};

AlsaChain FollowAlsaName(const std::string& name);

// Defines a plugin of this type that plays on `slave` in just one way, and gives its name.
absl::StatusOr<std::string> DefineAlsaPlugin(string_view type, string_view slave,
                                             string_view format, int channels, int rate);

}  // namespace temblor::node

// The sound cards that ALSA knows. Nothing here opens one for playing, so nothing makes one busy.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audio-node/device/device.h"
#include "engine/core/status.h"

namespace temblor::node {

// One for each of a card's playback devices, whether or not it is busy.
std::vector<DeviceInfo> ListAlsaCards();

// The name of the program that is playing on it, if this user may know.
std::optional<std::string> ProgramPlayingOn(const DeviceInfo& card);

// The name that PortAudio would give it, which is what people have in their settings.
std::string CardDeviceName(string_view card_name, string_view device_name, int card, int index);

// The socket of a USB card in the kernel's words, such as "usb-0000:00:14.0-2.1". It is taken from
// the card's path in /sys or, failing that, from its long name, which may have been cut short.
std::optional<std::string> UsbSocket(string_view sys_path, string_view long_name);

}  // namespace temblor::node

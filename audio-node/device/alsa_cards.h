// The sound cards that ALSA knows. Nothing here opens one for playing, so nothing makes one busy.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audio-node/device/device_info.h"
#include "engine/core/status.h"

namespace temblor::node {

// One for each of a card's playback devices, whether or not it is busy.
std::vector<DeviceInfo> ListAlsaCards();

// The card that a device is or leads to, as it is now.
std::optional<DeviceInfo> CardBehind(const DeviceInfo& device);

// The name that PortAudio would give it, which is what people have in their settings.
std::string CardDeviceName(string_view card_name, string_view device_name, int card, int index);

// The socket of a USB card in the kernel's words, such as "usb-0000:00:14.0-2.1". It is taken from
// the card's path in /sys or, failing that, from its long name, which may have been cut short.
std::optional<std::string> UsbSocket(string_view sys_path, string_view long_name);

// The slot of a PCI card, such as "pci-0000:03:00.0".
std::optional<std::string> PciSlot(string_view sys_path);

}  // namespace temblor::node

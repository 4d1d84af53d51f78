// Which device to play on.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "audio-node/device/device_info.h"
#include "engine/core/status.h"

namespace temblor::node {

// Opens a device for a moment. Only this tells whether a plugin leads anywhere.
using TryDevice = std::function<absl::Status(const DeviceInfo&)>;

// What opening a device gives while a node has it, or while another program has.
inline constexpr absl::StatusCode kHeldByNode = absl::StatusCode::kAlreadyExists;
inline constexpr absl::StatusCode kHeldByOther = absl::StatusCode::kResourceExhausted;
bool IsBusy(const absl::Status& status);
// What choosing gives when no card has the name's number, and one like it stands idle.
inline constexpr absl::StatusCode kOnlyLookAlike = absl::StatusCode::kFailedPrecondition;

// ALSA's default, or else the first card that works, or else a server. A busy device keeps its
// place, unless there is a server, which is then likely to be what holds it.
std::optional<DeviceInfo> DefaultDevice(const std::vector<DeviceInfo>& devices,
                                        const TryDevice& try_device);

// By the rules in docs/tasks/sound-devices.md. An empty name is the default device. No match is
// NotFound, and several are InvalidArgument.
absl::StatusOr<DeviceInfo> ChooseDevice(const std::vector<DeviceInfo>& devices, string_view name,
                                        const TryDevice& try_device);

// Whether another card differs from the one of this name only in its number.
bool HasTwin(const std::vector<DeviceInfo>& devices, string_view name);

std::string LookAlikeWarning(string_view name, string_view found_name, string_view found_id);

// A card's name without its number, which finds it in any socket.
std::string ModelOf(string_view name);

}  // namespace temblor::node

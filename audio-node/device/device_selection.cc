#include "audio-node/device/device_selection.h"

#include <absl/algorithm/container.h>
#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>

namespace temblor::node {
namespace {

using Kind = DeviceInfo::Kind;
using Devices = std::vector<DeviceInfo>;
using Rule = std::function<bool(const DeviceInfo&)>;

// "USB: Audio (hw:2,0)" is "USB: Audio (hw:,0)" on card 2.
struct NumberedName {
  std::string model;
  std::optional<int> card;
};

NumberedName SplitOffCard(string_view name) {
  constexpr string_view kCardMark = "(hw:";
  const size_t mark = name.rfind(kCardMark);
  if (mark == string_view::npos) return {std::string(name)};
  const size_t first = mark + kCardMark.size();
  const size_t end = std::min(name.find_first_not_of("0123456789", first), name.size());
  NumberedName parts{absl::StrCat(name.substr(0, first), name.substr(end))};
  if (int card = 0; absl::SimpleAtoi(name.substr(first, end - first), &card)) parts.card = card;
  return parts;
}

Devices Matching(const Devices& devices, const Rule& rule) {
  Devices matches;
  absl::c_copy_if(devices, std::back_inserter(matches), rule);
  return matches;
}

Devices OfKind(const Devices& devices, Kind kind) {
  return Matching(devices, [&](const DeviceInfo& device) { return device.kind == kind; });
}

Devices CardsLike(const Devices& devices, string_view name) {
  return Matching(OfKind(devices, Kind::kCard), [&](const DeviceInfo& card) {
    return absl::EqualsIgnoreCase(SplitOffCard(card.name).model, SplitOffCard(name).model);
  });
}

// A twin is listed by its id, since its name will not do.
std::string Listed(const Devices& some, const Devices& all) {
  return absl::StrJoin(some, ", ", [&](std::string* out, const DeviceInfo& device) {
    absl::StrAppend(out, "\"", HasTwin(all, device.name) ? device.id : device.name, "\"");
  });
}

absl::Status NoSuchDevice(const Devices& devices, string_view name) {
  const std::string what =
      name.empty() ? "no sound device" : absl::StrCat("no sound device named \"", name, "\"");
  const Devices known =
      Matching(devices, [](const DeviceInfo& device) { return device.kind != Kind::kPlugin; });
  return absl::NotFoundError(
      known.empty()
          ? absl::StrCat(what, ". Plug one in or start JACK; `temblor devices` lists what is found")
          : absl::StrCat(what, ". Plug it in, or give --device one of ", Listed(known, devices)));
}

// Cards that start in another order take one another's numbers. If instead the number is free, the
// card may be late, and the one that looks like it may be the next room's.
absl::Status CheckRenumbered(const Devices& devices, string_view name, const DeviceInfo& found) {
  const std::optional<int> number = SplitOffCard(name).card;
  const auto has_number = [&](const DeviceInfo& device) { return device.card == number; };
  if (!number || absl::c_any_of(devices, has_number)) return absl::OkStatus();
  return {found.holder ? absl::StatusCode::kNotFound : kOnlyLookAlike,
          LookAlikeWarning(name, found.name, found.id)};
}

}  // namespace

bool IsBusy(const absl::Status& status) {
  return status.code() == kHeldByNode || status.code() == kHeldByOther;
}

std::optional<DeviceInfo> DefaultDevice(const Devices& devices, const TryDevice& try_device) {
  const Devices cards = OfKind(devices, Kind::kCard);
  const Devices servers = OfKind(devices, Kind::kServer);
  const Devices plugins = OfKind(devices, Kind::kPlugin);
  const Devices named_default =
      Matching(plugins, [](const DeviceInfo& device) { return device.name == "default"; });
  for (const Devices* candidates : {&named_default, &cards, &servers, &plugins}) {
    for (const DeviceInfo& device : *candidates) {
      const absl::Status status = try_device(device);
      if (status.ok()) return device;
      if (IsBusy(status)) return servers.empty() ? device : servers.front();
    }
  }
  return cards.empty() ? std::nullopt : std::optional(cards.front());
}

absl::StatusOr<DeviceInfo> ChooseDevice(const Devices& devices, string_view name,
                                        const TryDevice& try_device) {
  if (name.empty()) {
    if (std::optional<DeviceInfo> device = DefaultDevice(devices, try_device)) return *device;
    return NoSuchDevice(devices, name);
  }
  // ALSA defines names such as "hdmi" whether or not there is a card for them.
  const auto real = [&](const DeviceInfo& device) {
    const absl::Status status =
        device.kind == Kind::kPlugin ? try_device(device) : absl::OkStatus();
    return status.ok() || IsBusy(status);
  };
  Devices matches = Matching(devices, [&](const DeviceInfo& device) {
    return (device.id == name || device.name == name) && real(device);
  });
  if (matches.empty()) {
    matches = Matching(devices, [&](const DeviceInfo& device) {
      return absl::StrContains(absl::AsciiStrToLower(device.name), absl::AsciiStrToLower(name)) &&
             real(device);
    });
  }
  if (matches.empty()) {
    matches = CardsLike(devices, name);
    if (matches.size() == 1) RETURN_IF_ERROR(CheckRenumbered(devices, name, matches.front()));
  }
  if (matches.empty()) return NoSuchDevice(devices, name);
  if (matches.size() == 1) return matches.front();
  return Invalid("--device \"", name, "\" could be any of ", Listed(matches, devices));
}

bool HasTwin(const Devices& devices, string_view name) {
  return CardsLike(devices, name).size() > 1;
}

std::string LookAlikeWarning(string_view name, string_view found_name, string_view found_id) {
  return absl::StrCat("\"", name, "\" is not there, and \"", found_name,
                      "\" may be its twin. If that is the one, give --device ", found_id);
}

std::string ModelOf(string_view name) { return SplitOffCard(name).model; }

}  // namespace temblor::node

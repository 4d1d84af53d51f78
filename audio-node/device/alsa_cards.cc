#include "audio-node/device/alsa_cards.h"

#include <filesystem>
#include <sstream>

#include <absl/algorithm/container.h>
#include <absl/cleanup/cleanup.h>
#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <alsa/asoundlib.h>

#include "audio-node/device/alsa_config.h"
#include "base/files.h"

namespace temblor::node {
namespace {

constexpr size_t kLongestProcFile = 4096;

// How much of `name`, in whole words, `other` begins with.
size_t WordsInCommon(string_view name, string_view other) {
  size_t length = 0;
  for (size_t i = 0; i < name.size() && i < other.size() && name[i] == other[i]; ++i) {
    if (i + 1 == name.size() || name[i + 1] == ' ') length = i + 1;
  }
  return length;
}

// ALSA's own id for a card gains a "_1" if its twin came first, so it does not last.
std::string LastingId(const snd_ctl_card_info_t* info, int card, int index) {
  std::error_code ignored;
  const std::string sys_path =
      std::filesystem::read_symlink(absl::StrCat("/sys/class/sound/card", card), ignored);
  std::optional<std::string> location = UsbSocket(sys_path, snd_ctl_card_info_get_longname(info));
  if (!location) location = PciSlot(sys_path);
  if (location) return index == 0 ? *location : absl::StrCat(*location, ",DEV=", index);
  const std::string id = snd_ctl_card_info_get_id(info);
  return absl::StrCat("hw:CARD=", id.empty() ? absl::StrCat(card) : id, ",DEV=", index);
}

std::optional<std::string> ProgramPlayingOn(int card, int index) {
  const std::string path = absl::StrCat("/proc/asound/card", card, "/pcm", index, "p/sub0/status");
  std::istringstream status(ReadFile(path, kLongestProcFile).value_or(""));
  for (std::string word, thread; status >> word;) {
    if (word != "owner_pid" || !(status >> word >> thread)) continue;
    const absl::StatusOr<std::string> name =
        ReadFile("/proc/" + thread + "/comm", kLongestProcFile);
    return name.ok() ? std::string(absl::StripAsciiWhitespace(*name)) : "process " + thread;
  }
  return std::nullopt;
}

void AddDevicesOf(int card, std::vector<DeviceInfo>& devices) {
  snd_ctl_t* control = nullptr;
  if (snd_ctl_open(&control, absl::StrCat("hw:", card).c_str(), 0) < 0) return;
  const absl::Cleanup close = [control] { snd_ctl_close(control); };
  snd_ctl_card_info_t* info = nullptr;
  snd_ctl_card_info_alloca(&info);
  snd_pcm_info_t* pcm = nullptr;
  snd_pcm_info_alloca(&pcm);
  if (snd_ctl_card_info(control, info) < 0) return;
  for (int index = -1; snd_ctl_pcm_next_device(control, &index) == 0 && index >= 0;) {
    snd_pcm_info_set_device(pcm, index);
    snd_pcm_info_set_subdevice(pcm, 0);
    snd_pcm_info_set_stream(pcm, SND_PCM_STREAM_PLAYBACK);
    if (snd_ctl_pcm_info(control, pcm) < 0) continue;
    devices.push_back({.name = CardDeviceName(snd_ctl_card_info_get_name(info),
                                              snd_pcm_info_get_name(pcm), card, index),
                       .id = LastingId(info, card, index),
                       .card = card,
                       .index = index,
                       .holder = ProgramPlayingOn(card, index)});
  }
}

}  // namespace

std::vector<DeviceInfo> ListAlsaCards() {
  std::vector<DeviceInfo> devices;
  for (int card = -1; snd_card_next(&card) == 0 && card >= 0;) AddDevicesOf(card, devices);
  return devices;
}

std::optional<DeviceInfo> CardBehind(const DeviceInfo& device) {
  const AlsaChain chain = device.kind == DeviceInfo::Kind::kPlugin
                              ? FollowAlsaName(device.name)
                              : AlsaChain{device.card, device.index};
  for (const DeviceInfo& card : ListAlsaCards()) {
    if (card.card == chain.card && card.index == chain.index) return card;
  }
  return std::nullopt;
}

// The device's name loses its first words if the card's name has them too.
std::string CardDeviceName(string_view card_name, string_view device_name, int card, int index) {
  size_t repeated = 0;
  for (size_t word = 0; word < card_name.size() && repeated == 0; ++word) {
    if (word > 0 && card_name[word - 1] != ' ') continue;
    repeated = WordsInCommon(device_name, card_name.substr(word));
  }
  string_view rest = absl::StripLeadingAsciiWhitespace(device_name.substr(repeated));
  if (!absl::ConsumePrefix(&rest, "- ")) absl::ConsumePrefix(&rest, ": ");
  return absl::StrCat(card_name, ": ", repeated == device_name.size() ? "-" : rest, " (hw:", card,
                      ",", index, ")");
}

// A path ends as in "0000:00:14.0/usb1/1-2/1-2.1/1-2.1:1.0/sound/card1". The bus's number, which is
// 1 there, may change at each boot; its controller's name does not.
std::optional<std::string> UsbSocket(string_view sys_path, string_view long_name) {
  std::optional<std::string> socket;
  string_view controller;
  string_view previous;
  std::string bus;
  for (const string_view part : absl::StrSplit(sys_path, '/')) {
    string_view rest = part;
    if (absl::ConsumePrefix(&rest, "usb") && !rest.empty() && absl::ascii_isdigit(rest.front())) {
      controller = previous;
      bus = absl::StrCat(rest, "-");
    } else if (!bus.empty() && absl::ConsumePrefix(&rest, bus) && !absl::StrContains(rest, ':')) {
      socket = absl::StrCat("usb-", controller, "-", rest);
    }
    previous = part;
  }
  if (socket) return socket;

  // "Maker Model at usb-0000:00:14.0-2.1, high speed"
  const size_t at = long_name.rfind(" at usb-");
  const size_t comma = long_name.find(',', at);
  if (comma == string_view::npos) return std::nullopt;
  return std::string(absl::StripPrefix(long_name.substr(at, comma - at), " at "));
}

// A path ends as in "pci0000:00/0000:00:1c.0/0000:03:00.0/sound/card1".
std::optional<std::string> PciSlot(string_view sys_path) {
  const std::filesystem::path path = std::string(sys_path);
  const std::string slot = path.parent_path().parent_path().filename();
  if (!absl::StrContains(sys_path, "/pci") || absl::c_count(slot, ':') != 2) return std::nullopt;
  return "pci-" + slot;
}

}  // namespace temblor::node

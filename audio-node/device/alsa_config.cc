#include "audio-node/device/alsa_config.h"

#include <absl/algorithm/container.h>
#include <absl/cleanup/cleanup.h>
#include <absl/strings/str_replace.h>
#include <alsa/asoundlib.h>

namespace temblor::node {
namespace {

// These need arguments, record, or make no sound.
constexpr string_view kNotOutputs[] = {"hw",   "plughw", "plug", "dsnoop", "tee",
                                       "file", "null",   "shm",  "cards",  "rate_convert"};

snd_config_t* FindInConfig(const std::string& key) {
  snd_config_t* node = nullptr;
  const bool found = snd_config_update() >= 0 && snd_config != nullptr &&
                     snd_config_search(snd_config, key.c_str(), &node) >= 0;
  return found ? node : nullptr;
}

absl::Status AddToConfig(string_view text) {
  snd_input_t* input = nullptr;
  int error = snd_input_buffer_open(&input, text.data(), std::ssize(text));
  if (error >= 0) {
    error = snd_config_load(snd_config, input);
    snd_input_close(input);
  }
  if (error >= 0) return absl::OkStatus();
  return absl::UnavailableError(absl::StrCat("cannot configure ALSA: ", snd_strerror(error)));
}

}  // namespace

absl::Status WithAlsaHidden(const std::function<absl::Status()>& work) {
  if (FindInConfig("pcm") == nullptr) {
    return absl::UnavailableError(
        "ALSA's configuration cannot be read, or is empty. Check ~/.asoundrc, /etc/asound.conf and "
        "ALSA_CONFIG_PATH");
  }
  const absl::Cleanup read_again = [] { snd_config_update_free_global(); };
  snd_config_delete_compound_members(snd_config);
  // PortAudio aborts unless there is one entry that cannot be opened.
  RETURN_IF_ERROR(AddToConfig("pcm.nothing { }"));
  return work();
}

std::vector<DeviceInfo> ListAlsaPlugins() {
  std::vector<DeviceInfo> plugins;
  snd_config_t* all = FindInConfig("pcm");
  if (all == nullptr) return plugins;
  for (snd_config_iterator_t entry = snd_config_iterator_first(all);
       entry != snd_config_iterator_end(all); entry = snd_config_iterator_next(entry)) {
    const char* name = nullptr;
    snd_config_get_id(snd_config_iterator_entry(entry), &name);
    if (absl::c_linear_search(kNotOutputs, name)) continue;
    plugins.push_back({.kind = DeviceInfo::Kind::kPlugin, .name = name, .id = name});
  }
  return plugins;
}

bool IsAlsaNameWithArguments(const std::string& name) {
  const size_t colon = name.find(':');
  return colon != std::string::npos && FindInConfig("pcm." + name.substr(0, colon)) != nullptr;
}

absl::StatusOr<std::string> DefineAlsaPlugin(string_view type, string_view slave,
                                             string_view format, int channels, int rate) {
  const std::string name = "temblor_converter";
  const std::string quoted = absl::StrReplaceAll(slave, {{"\\", "\\\\"}, {"\"", "\\\""}});
  // Only `plug` could change the other two, and only it accepts them.
  const std::string rest =
      type == "plug" ? absl::StrCat(" channels ", channels, " rate ", rate) : "";
  RETURN_IF_ERROR(AddToConfig(absl::StrCat("pcm.!", name, " { type ", type, " slave { pcm \"",
                                           quoted, "\" format ", format, rest, " } }")));
  return name;
}

}  // namespace temblor::node

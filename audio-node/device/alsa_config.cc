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

string_view KeyOf(const snd_config_t* node) {
  const char* key = nullptr;
  snd_config_get_id(node, &key);
  return key == nullptr ? "" : key;
}

std::vector<snd_config_t*> MembersOf(snd_config_t* node) {
  std::vector<snd_config_t*> members;
  if (node == nullptr || snd_config_get_type(node) != SND_CONFIG_TYPE_COMPOUND) return members;
  for (snd_config_iterator_t entry = snd_config_iterator_first(node);
       entry != snd_config_iterator_end(node); entry = snd_config_iterator_next(entry)) {
    members.push_back(snd_config_iterator_entry(entry));
  }
  return members;
}

// Each entry is CHANNEL.OUTPUT GAIN.
int RoutedChannels(snd_config_t* table) {
  const auto passes = [](const snd_config_t* entry) {
    double gain = 0;
    return snd_config_get_ireal(entry, &gain) >= 0 && gain != 0;
  };
  int channels = 0;
  snd_config_t* row = nullptr;
  while (snd_config_search(table, absl::StrCat(channels).c_str(), &row) >= 0 &&
         absl::c_any_of(MembersOf(row), passes)) {
    ++channels;
  }
  return channels;
}

void FollowDefinition(const char* section, const char* name, int depth, AlsaChain& chain);

void FollowMembers(snd_config_t* node, int depth, AlsaChain& chain) {
  for (snd_config_t* member : MembersOf(node)) {
    const string_view key = KeyOf(member);
    const char* name = nullptr;
    long number = 0;
    if (key == "ttable") {
      if (!chain.routed_channels) chain.routed_channels = RoutedChannels(member);
    } else if (key == "card" && chain.card < 0) {
      chain.card = std::max(-1, snd_config_get_card(member));
      snd_config_t* device = nullptr;
      if (snd_config_search(node, "device", &device) >= 0) snd_config_get_integer(device, &number);
      chain.index = static_cast<int>(number);
    } else if ((key == "pcm" || key == "slave" || key == "playback") &&
               snd_config_get_string(member, &name) >= 0) {
      FollowDefinition(key == "pcm" ? "pcm" : "pcm_slave", name, depth + 1, chain);
    }
  }
  // After the above, so that the table nearest to the node counts.
  for (snd_config_t* member : MembersOf(node)) {
    if (KeyOf(member) != "capture") FollowMembers(member, depth, chain);
  }
}

void FollowDefinition(const char* section, const char* name, int depth, AlsaChain& chain) {
  constexpr int kDeepest = 16;  // A definition may name itself.
  snd_config_t* definition = nullptr;
  if (depth > kDeepest || snd_config_search_definition(snd_config, section, name, &definition) < 0)
    return;
  if (const char* alias = nullptr; snd_config_get_string(definition, &alias) >= 0) {
    FollowDefinition(section, alias, depth + 1, chain);
  }
  FollowMembers(definition, depth, chain);
  snd_config_delete(definition);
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
  for (const snd_config_t* definition : MembersOf(FindInConfig("pcm"))) {
    const std::string name(KeyOf(definition));
    if (absl::c_linear_search(kNotOutputs, name)) continue;
    plugins.push_back({.kind = DeviceInfo::Kind::kPlugin, .name = name, .id = name});
  }
  return plugins;
}

bool IsAlsaNameWithArguments(const std::string& name) {
  const size_t colon = name.find(':');
  return colon != std::string::npos && FindInConfig("pcm." + name.substr(0, colon)) != nullptr;
}

AlsaChain FollowAlsaName(const std::string& name) {
  AlsaChain chain;
  if (FindInConfig("pcm") != nullptr) FollowDefinition("pcm", name.c_str(), 0, chain);
  return chain;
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

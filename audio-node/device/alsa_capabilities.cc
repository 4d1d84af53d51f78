#include "audio-node/device/alsa_capabilities.h"

#include <memory>

#include <absl/algorithm/container.h>
#include <alsa/asoundlib.h>

#include "audio-node/device/alsa_cards.h"
#include "audio-node/device/alsa_config.h"
#include "audio-node/device/device_selection.h"
#include "audio-node/device/lock_free_queues.h"
#include "engine/core/time.h"

namespace temblor::node {
namespace {

// PortAudio takes the first of these that a device has at all, even if not at the width wanted.
constexpr snd_pcm_format_t kPortAudioFormats[] = {SND_PCM_FORMAT_FLOAT_LE, SND_PCM_FORMAT_S32_LE,
                                                  SND_PCM_FORMAT_S24_3LE, SND_PCM_FORMAT_S16_LE};
// What the kernel gives for HDMI with no screen. The C library has no name for it.
constexpr int kNotSupportedByKernel = 524;
constexpr int kSoundServerChannels = 32;

std::string PcmName(const DeviceInfo& device) {
  if (device.kind != DeviceInfo::Kind::kCard) return device.name;
  return absl::StrCat("hw:", device.card, ",", device.index);
}

absl::Status Busy(const DeviceInfo& device) {
  const std::optional<std::string> holder = CardBehind(device).value_or(device).holder;
  const std::string busy = absl::StrCat("\"", device.name, "\" is busy: ");
  if (holder == kDriverProcessName) {
    return {kHeldByNode, busy +
                             "another node plays on it. For several groups on one device, run "
                             "one node with --group FIRST,SECOND"};
  }
  return {kHeldByOther, absl::StrCat(busy, holder.value_or("another program"), " plays on it")};
}

absl::Status CannotOpen(const DeviceInfo& device, int error) {
  if (error == -EBUSY) return Busy(device);
  const std::string cannot = absl::StrCat("\"", device.name, "\" cannot be opened: ");
  if (error == -ENOENT || error == -ENODEV || error == -kNotSupportedByKernel) {
    return absl::UnavailableError(
        cannot + "it is not there or, if it is HDMI, no screen or receiver is on at its end");
  }
  return absl::UnavailableError(cannot + snd_strerror(error));
}

// An open device, and the ways of playing on it that have not been ruled out.
class Pcm {
 public:
  static absl::StatusOr<Pcm> Open(const DeviceInfo& device) {
    snd_pcm_t* handle = nullptr;
    // A `plug` takes any number of channels, and drops or repeats some to fit the card. Only a
    // table may change their number, since its rows tell how many it keeps.
    const std::optional<int> routed = FollowAlsaName(PcmName(device)).routed_channels;
    int error = snd_pcm_open(&handle, PcmName(device).c_str(), SND_PCM_STREAM_PLAYBACK,
                             SND_PCM_NONBLOCK | (routed ? 0 : SND_PCM_NO_AUTO_CHANNELS));
    if (error < 0) return CannotOpen(device, error);
    Pcm pcm(handle, routed.value_or(FrameRing::kMaxChannels));
    error = snd_pcm_hw_params_any(handle, pcm.ways());
    if (error < 0) return CannotOpen(device, error);
    return pcm;
  }

  bool TakesWidth(int width) {
    return width <= widest_ && snd_pcm_hw_params_test_channels(get(), ways(), width) == 0;
  }
  bool TakesFormat(snd_pcm_format_t format) {
    return snd_pcm_hw_params_test_format(get(), ways(), format) == 0;
  }
  bool SetWidth(int width) { return snd_pcm_hw_params_set_channels(get(), ways(), width) == 0; }
  bool SetRate(int rate) { return snd_pcm_hw_params_set_rate(get(), ways(), rate, 0) == 0; }

  // A node resamples better than a plugin does.
  int SetOwnRateNear(unsigned rate) {
    snd_pcm_hw_params_set_rate_resample(get(), ways(), 0);
    snd_pcm_hw_params_set_rate_near(get(), ways(), &rate, nullptr);
    return static_cast<int>(rate);
  }

  bool LeadsToCard() {
    snd_pcm_info_t* info = nullptr;
    snd_pcm_info_alloca(&info);
    return snd_pcm_info(get(), info) == 0 && snd_pcm_info_get_card(info) >= 0;
  }

 private:
  Pcm(snd_pcm_t* handle, int widest) : handle_(handle, snd_pcm_close), widest_(widest) {}

  snd_pcm_t* get() { return handle_.get(); }
  snd_pcm_hw_params_t* ways() { return reinterpret_cast<snd_pcm_hw_params_t*>(ways_.data()); }

  std::unique_ptr<snd_pcm_t, int (*)(snd_pcm_t*)> handle_;
  int widest_;
  std::vector<std::byte> ways_{snd_pcm_hw_params_sizeof()};
};

// Among those of plain samples. Of two as fine, PortAudio's wins, as it needs no plugin.
std::optional<snd_pcm_format_t> FinestFormat(Pcm& pcm) {
  const auto rank = [](snd_pcm_format_t format) {
    return std::pair(snd_pcm_format_width(format), absl::c_count(kPortAudioFormats, format));
  };
  std::optional<snd_pcm_format_t> finest;
  for (int number = 0; number <= SND_PCM_FORMAT_LAST; ++number) {
    const auto format = static_cast<snd_pcm_format_t>(number);
    const bool plain = snd_pcm_format_linear(format) == 1 || snd_pcm_format_float(format) == 1;
    if (plain && pcm.TakesFormat(format) && (!finest || rank(format) > rank(*finest))) {
      finest = format;
    }
  }
  return finest;
}

}  // namespace

absl::StatusOr<Capabilities> ProbeAlsaDevice(const DeviceInfo& device, std::optional<int> rate) {
  ASSIGN_OR_RETURN(Pcm pcm, Pcm::Open(device));
  Capabilities found{.rate = rate && pcm.SetRate(*rate) ? *rate : pcm.SetOwnRateNear(kSampleRate)};
  for (int width = 1; width <= FrameRing::kMaxChannels; ++width) {
    if (pcm.TakesWidth(width)) found.widths.push_back(width);
  }
  if (found.widths.empty()) {
    return Invalid(
        "\"", device.name, "\" opens only with more than ", FrameRing::kMaxChannels,
        " channels, which is the most that a node drives, or its ttable drops the first");
  }
  // Drivers and sound servers repeat a lone channel on two outputs.
  if (found.widths.size() > 1) std::erase(found.widths, 1);
  found.hides_outputs = device.kind == DeviceInfo::Kind::kPlugin &&
                        found.widths.back() >= kSoundServerChannels && !pcm.LeadsToCard();
  return found;
}

absl::StatusOr<AlsaStream> PlanAlsaStream(const DeviceInfo& device, int rate, int width) {
  ASSIGN_OR_RETURN(Pcm pcm, Pcm::Open(device));
  const auto takes = [&](snd_pcm_format_t format) { return pcm.TakesFormat(format); };
  const snd_pcm_format_t* portaudio_choice = absl::c_find_if(kPortAudioFormats, takes);
  if (!pcm.SetRate(rate) || !pcm.SetWidth(width)) {
    return absl::UnavailableError("it no longer takes that many at that rate");
  }
  const std::optional<snd_pcm_format_t> finest = FinestFormat(pcm);
  AlsaStream stream{PcmName(device), finest && snd_pcm_format_width(*finest) <= 16};
  const bool direct = stream.sixteen_bits ? takes(SND_PCM_FORMAT_S16_LE)
                                          : portaudio_choice < std::end(kPortAudioFormats) - 1 &&
                                                takes(*portaudio_choice);
  if (direct) return stream;

  // A Raspberry Pi's HDMI takes only samples that are framed as on the cable.
  const snd_pcm_format_t format = finest.value_or(SND_PCM_FORMAT_IEC958_SUBFRAME_LE);
  if (!takes(format)) return Invalid("it takes no format of plain samples");
  ASSIGN_OR_RETURN(stream.pcm, DefineAlsaPlugin(finest ? "plug" : "iec958", stream.pcm,
                                                snd_pcm_format_name(format), width, rate));
  return stream;
}

}  // namespace temblor::node

#include "audio-node/device/port_audio.h"

#include <cmath>
#include <numeric>

#include <absl/strings/str_replace.h>
#include <pa_jack.h>
#include <pa_linux_alsa.h>
#include <portaudio.h>

#include "audio-node/device/alsa_capabilities.h"
#include "audio-node/device/alsa_cards.h"
#include "audio-node/device/alsa_config.h"
#include "audio-node/device/jack_hiding.h"
#include "audio-node/device/realtime_priority.h"
#include "engine/core/time.h"

namespace temblor::node {
namespace {

absl::Status ToStatus(PaError error) {
  if (error >= paNoError) return absl::OkStatus();
  return absl::UnavailableError(error == paUnanticipatedHostError
                                    ? Pa_GetLastHostErrorInfo()->errorText
                                    : Pa_GetErrorText(error));
}

}  // namespace

int AudioCallback(const void* /*input*/, void* output, unsigned long frames,
                  const PaStreamCallbackTimeInfo* times, unsigned long /*flags*/, void* parts) {
  auto& [queues, jack, unrounded, dither] = *static_cast<CallbackParts*>(parts);
  const size_t samples = frames * queues->ring.channels();
  const bool rounds = !unrounded.empty();
  if (rounds && samples > unrounded.size()) return paAbort;
  const std::span sound(rounds ? unrounded.data() : static_cast<float*>(output), samples);
  // Asked before the clock is read, so that a delay between the two makes the time late, not early.
  const auto age = jack ? jack->Age(frames) : std::chrono::nanoseconds(0);
  queues->Deliver(sound, std::chrono::steady_clock::now() - age, times->currentTime,
                  times->outputBufferDacTime);
  if (rounds) dither.Convert(sound, {static_cast<int16_t*>(output), samples});
  return paContinue;
}

absl::StatusOr<std::unique_ptr<PortAudio>> PortAudio::Start(
    const std::optional<std::string>& client_name) {
  // A colon parts a JACK client's name from its port's, and the whole has a limit.
  std::unique_ptr<PortAudio> library(
      new PortAudio(absl::StrReplaceAll(client_name.value_or("").substr(0, 48), {{":", "-"}})));
  PaJack_SetClientName(library->client_name_.c_str());
  // It would open every card to list it, and so make other nodes' cards busy.
  const auto start = [] { return WithAlsaHidden([] { return ToStatus(Pa_Initialize()); }); };
  RETURN_IF_ERROR(
      Within("the sound system cannot start", client_name ? start() : WithJackHidden(start)));
  return library;
}

PortAudio::~PortAudio() { Pa_Terminate(); }  // Which closes any stream.

std::vector<DeviceInfo> PortAudio::Devices() const {
  std::vector<DeviceInfo> devices = ListAlsaCards();
  for (const DeviceInfo& plugin : ListAlsaPlugins()) devices.push_back(plugin);
  for (int index = 0; index < Pa_GetDeviceCount(); ++index) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
    const PaHostApiInfo& system = *Pa_GetHostApiInfo(info.hostApi);
    // OSS is an older way to the same cards.
    if (info.maxOutputChannels < 1 || system.type == paALSA || system.type == paOSS) continue;
    devices.push_back({.kind = DeviceInfo::Kind::kServer,
                       .name = info.name,
                       .id = info.name,
                       .system = system.type == paJACK ? "JACK" : system.name,
                       .index = index});
  }
  return devices;
}

absl::StatusOr<Capabilities> PortAudio::Probe(const DeviceInfo& device,
                                              std::optional<int> rate) const {
  if (device.kind != DeviceInfo::Kind::kServer) return ProbeAlsaDevice(device, rate);
  const PaDeviceInfo& info = *Pa_GetDeviceInfo(device.index);
  const PaStreamParameters mono{
      .device = device.index, .channelCount = 1, .sampleFormat = paFloat32};
  Capabilities found{.rate = rate.value_or(kSampleRate), .hides_outputs = device.system != "JACK"};
  if (Pa_IsFormatSupported(nullptr, &mono, found.rate) != paFormatIsSupported) {
    found.rate = static_cast<int>(std::lround(info.defaultSampleRate));
  }
  found.widths.resize(std::min(info.maxOutputChannels, FrameRing::kMaxChannels));
  std::iota(found.widths.begin(), found.widths.end(), 1);
  return found;
}

absl::Status PortAudio::Play(const DeviceInfo& device, int rate, int width, double buffer_ms,
                             CallbackQueues& queues) {
  PaStreamParameters format{.device = device.index,
                            .channelCount = width,
                            .sampleFormat = paFloat32,
                            .suggestedLatency = buffer_ms / 1000};
  parts_.queues = &queues;
  if (device.system == "JACK") parts_.jack.emplace(client_name_ + " clock");

  AlsaStream alsa;
  PaAlsaStreamInfo by_name;
  if (device.kind != DeviceInfo::Kind::kServer) {
    ASSIGN_OR_RETURN(alsa, PlanAlsaStream(device, rate, width));
    PaAlsa_InitializeStreamInfo(&by_name);
    by_name.deviceString = alsa.pcm.c_str();
    format.device = paUseHostApiSpecificDeviceSpecification;
    format.hostApiSpecificStreamInfo = &by_name;
  }
  if (alsa.sixteen_bits) {
    format.sampleFormat = paInt16;
    parts_.unrounded.resize(size_t{FrameRing::kFrames} * width);
  }

  PaStream* stream = nullptr;
  RETURN_IF_ERROR(
      ToStatus(Pa_OpenStream(&stream, nullptr, &format, rate, paFramesPerBufferUnspecified,
                             paDitherOff, AudioCallback, &parts_)));
  queues.Open(width, std::chrono::duration<double>(Pa_GetStreamInfo(stream)->outputLatency));
  AskForPriority(Priority::kCallback);  // ALSA's thread inherits it. JACK sees to its own.
  return ToStatus(Pa_StartStream(stream));
}

}  // namespace temblor::node

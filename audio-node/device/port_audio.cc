#include "audio-node/device/port_audio.h"

#include <cmath>
#include <csignal>

#include <absl/strings/str_replace.h>
#include <fcntl.h>
#include <pa_jack.h>
#include <portaudio.h>
#include <unistd.h>

#include "audio-node/device/priority.h"
#include "engine/core/names.h"
#include "engine/core/time.h"

namespace temblor::node {
namespace {

// ALSA and JACK print a page of complaints about every device that is not there. PortAudio aborts
// on some ALSA configurations, and that must not pass without a word.
class MutedStandardError {
 public:
  MutedStandardError() {
    saved_ = dup(STDERR_FILENO);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDERR_FILENO);
    close(nowhere);
    on_abort_ = std::signal(SIGABRT, ExplainAbort);
  }
  MutedStandardError(const MutedStandardError&) = delete;
  MutedStandardError& operator=(const MutedStandardError&) = delete;
  ~MutedStandardError() {
    std::signal(SIGABRT, on_abort_);
    dup2(saved_, STDERR_FILENO);
    close(saved_);
  }

 private:
  static void ExplainAbort(int /*signal*/) {
    static constexpr char kMessage[] =
        "PortAudio crashed while looking for sound devices. Check ALSA's configuration: "
        "~/.asoundrc, /etc/asound.conf and ALSA_CONFIG_PATH\n";
    [[maybe_unused]] const ssize_t written = write(saved_, kMessage, sizeof kMessage - 1);
    _exit(1);
  }

  static inline int saved_ = -1;
  void (*on_abort_)(int) = nullptr;
};

absl::Status ToStatus(PaError error) {
  if (error >= paNoError) return absl::OkStatus();
  return absl::UnavailableError(error == paUnanticipatedHostError
                                    ? Pa_GetLastHostErrorInfo()->errorText
                                    : Pa_GetErrorText(error));
}

}  // namespace

int AudioCallback(const void* /*input*/, void* output, unsigned long frames,
                  const PaStreamCallbackTimeInfo* times, unsigned long /*flags*/, void* parts) {
  const auto& [port, jack] = *static_cast<const CallbackParts*>(parts);
  // Asked before the clock is read, so that a delay between the two makes the time late, not early.
  const auto age = jack ? jack->Age(frames) : std::chrono::nanoseconds(0);
  port->Deliver({static_cast<float*>(output), frames * port->ring.channels()},
                std::chrono::steady_clock::now() - age, times->currentTime,
                times->outputBufferDacTime);
  return paContinue;
}

absl::StatusOr<std::unique_ptr<PortAudio>> PortAudio::Start(const std::string& client_name) {
  // A colon parts a JACK client's name from its port's, and the whole has a limit.
  std::unique_ptr<PortAudio> library(
      new PortAudio(absl::StrReplaceAll(client_name.substr(0, 48), {{":", "-"}})));
  PaJack_SetClientName(library->client_name_.c_str());
  const MutedStandardError muted;
  RETURN_IF_ERROR(Within("the sound system cannot start", ToStatus(Pa_Initialize())));
  return library;
}

PortAudio::~PortAudio() { Pa_Terminate(); }  // Which closes any stream.

std::vector<DeviceInfo> PortAudio::Devices() const {
  std::vector<DeviceInfo> devices;
  for (int index = 0; index < Pa_GetDeviceCount(); ++index) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
    if (info.maxOutputChannels < 1) continue;
    const PaHostApiInfo& system = *Pa_GetHostApiInfo(info.hostApi);
    devices.push_back({.index = index,
                       .name = info.name,
                       .system = system.type == paJACK ? "JACK" : system.name,
                       .outputs = info.maxOutputChannels,
                       .rate = static_cast<int>(std::lround(info.defaultSampleRate)),
                       .is_default = index == Pa_GetDefaultOutputDevice()});
  }
  return devices;
}

absl::StatusOr<int> PortAudio::Play(const DeviceInfo& device, int channels,
                                    const DeviceOptions& options, Port& port) {
  const PaStreamParameters format{.device = device.index,
                                  .channelCount = channels,
                                  .sampleFormat = paFloat32,
                                  .suggestedLatency = options.buffer_ms.value_or(0) / 1000};
  const auto has = [&](int rate) {
    return Pa_IsFormatSupported(nullptr, &format, rate) == paFormatIsSupported;
  };
  const int rate = options.rate.value_or(has(kSampleRate) ? kSampleRate : device.rate);
  const std::string attempt = absl::StrCat("cannot play ", Counted(channels, "channel"), " at ",
                                           rate, " Hz on \"", device.name, "\"");

  parts_.port = &port;
  if (device.system == "JACK") parts_.jack.emplace(client_name_ + " clock");
  PaStream* stream = nullptr;
  const PaError error = Pa_OpenStream(&stream, nullptr, &format, rate, paFramesPerBufferUnspecified,
                                      paNoFlag, AudioCallback, &parts_);
  if (error == paInvalidSampleRate) return Invalid(attempt, ": its own rate is ", device.rate);
  RETURN_IF_ERROR(Within(attempt, ToStatus(error)));
  port.Open(channels, std::chrono::duration<double>(Pa_GetStreamInfo(stream)->outputLatency));
  AskForPriority(Priority::kCallback);  // ALSA's thread inherits it. JACK sees to its own.
  RETURN_IF_ERROR(Within(attempt, ToStatus(Pa_StartStream(stream))));
  return rate;
}

}  // namespace temblor::node

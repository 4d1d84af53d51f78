#include "sensor-gateway/transports/capture.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <thread>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_join.h>
#include <fcntl.h>
#include <pa_jack.h>
#include <poll.h>
#include <portaudio.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace temblor::gateway {
namespace {

// The process sends packets on its standard input, which no library prints to. Each is a rate and
// then samples, or a rate of zero and then the text of an error.
constexpr int kCaptureSocket = STDIN_FILENO;
constexpr size_t kPacketSamples = 1000;  // Within what Descriptor::Read takes at once.

void SendPacket(float rate, const void* data, size_t size) {
  std::array parts = {iovec{&rate, sizeof(rate)}, iovec{const_cast<void*>(data), size}};
  const msghdr packet{.msg_iov = parts.data(), .msg_iovlen = parts.size()};
  // Never waits: a meter can spare a block.
  sendmsg(kCaptureSocket, &packet, MSG_DONTWAIT | MSG_NOSIGNAL);
}

struct CaptureFormat {
  float rate;
  size_t channels;
};

int OnInput(const void* input, void* /*output*/, unsigned long frames,
            const PaStreamCallbackTimeInfo* /*times*/, unsigned long /*flags*/, void* data) {
  const auto [rate, channels] = *static_cast<const CaptureFormat*>(data);
  const size_t total = input == nullptr ? 0 : frames * channels;
  const size_t most = kPacketSamples / channels * channels;
  for (size_t at = 0; at < total; at += most) {
    SendPacket(rate, static_cast<const float*>(input) + at,
               std::min(most, total - at) * sizeof(float));
  }
  return paContinue;
}

absl::Status CheckPortAudio(PaError error) {
  return error >= paNoError ? absl::OkStatus() : absl::UnavailableError(Pa_GetErrorText(error));
}

absl::StatusOr<PaDeviceIndex> FindInput(const std::string& wanted) {
  if (wanted == "default" && Pa_GetDefaultInputDevice() != paNoDevice) {
    return Pa_GetDefaultInputDevice();
  }
  std::vector<std::string> all;
  std::vector<PaDeviceIndex> matches;
  for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
    if (info.maxInputChannels < 1) continue;
    if (info.name == wanted) return index;
    all.push_back(absl::StrCat("\"", info.name, "\""));
    if (absl::StrContains(absl::AsciiStrToLower(info.name), absl::AsciiStrToLower(wanted))) {
      matches.push_back(index);
    }
  }
  if (matches.size() == 1) return matches[0];
  if (all.empty()) return absl::UnavailableError("this computer has no audio input");
  return absl::UnavailableError(
      absl::StrCat(matches.empty() ? "it is not there" : "several have that in their name",
                   "; the inputs are ", absl::StrJoin(all, ", ")));
}

absl::Status StartInput(const std::string& device, CaptureFormat& format) {
  PaJack_SetClientName("temblor-gateway");
  RETURN_IF_ERROR(CheckPortAudio(Pa_Initialize()));
  ASSIGN_OR_RETURN(const PaDeviceIndex index, FindInput(device));
  const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
  const PaStreamParameters input{.device = index,
                                 .channelCount = static_cast<int>(format.channels),
                                 .sampleFormat = paFloat32,
                                 .suggestedLatency = info.defaultLowInputLatency};
  if (input.channelCount > info.maxInputChannels) {
    return Invalid("a sensor asks for channel ", input.channelCount, ", and it has ",
                   info.maxInputChannels);
  }
  format.rate = static_cast<float>(info.defaultSampleRate);
  PaStream* stream = nullptr;
  RETURN_IF_ERROR(
      CheckPortAudio(Pa_OpenStream(&stream, &input, nullptr, format.rate,
                                   paFramesPerBufferUnspecified, paNoFlag, OnInput, &format)));
  return CheckPortAudio(Pa_StartStream(stream));
}

}  // namespace

absl::StatusOr<std::unique_ptr<Capture>> Capture::Start(const std::string& device, int channels) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    return SystemError("cannot make a socket");
  }
  Descriptor ours(ends[0]);
  const Descriptor theirs(ends[1]);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, theirs.get(), kCaptureSocket);
  // ALSA and JACK print a page of complaints about every device that is not there.
  for (const int noisy : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, noisy, "/dev/null", O_WRONLY, 0);
  }
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  std::array<std::string, 4> words = {"temblor", "gateway", absl::StrCat("--audio-input=", device),
                                      absl::StrCat(kCaptureOption, "=", channels)};
  std::array<char*, words.size() + 1> arguments{};
  std::transform(words.begin(), words.end(), arguments.begin(), [](auto& w) { return w.data(); });
  pid_t process = 0;
  errno = posix_spawn(&process, "/proc/self/exe", &actions, nullptr, arguments.data(), environ);
  const absl::Status spawned =
      errno == 0 ? absl::OkStatus() : SystemError("cannot start a process");
  posix_spawn_file_actions_destroy(&actions);
  RETURN_IF_ERROR(spawned);
  return std::unique_ptr<Capture>(new Capture(process, std::move(ours)));
}

// JACK's other clients drop out if one vanishes, so the process first gets a chance to close.
Capture::~Capture() {
  shutdown(socket_.get(), SHUT_WR);
  for (int wait = 0; wait < 100; ++wait) {
    if (waitpid(process_, nullptr, WNOHANG) != 0) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

absl::StatusOr<Capture::Block> Capture::Read() const {
  ASSIGN_OR_RETURN(const std::string packet, socket_.Read());
  float rate = 0;
  if (packet.size() <= sizeof(rate)) return Block{};
  std::memcpy(&rate, packet.data(), sizeof(rate));
  const string_view rest = string_view(packet).substr(sizeof(rate));
  if (rate == 0) return absl::UnavailableError(rest);
  Block block{rate, std::vector<float>(rest.size() / sizeof(float))};
  std::memcpy(block.samples.data(), rest.data(), block.samples.size() * sizeof(float));
  return block;
}

absl::Status RunCaptureProcess(const std::string& device, int channels) {
  prctl(PR_SET_NAME, "temblor-capture");
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, SIG_IGN);
  static CaptureFormat format;
  format.channels = channels;
  absl::Status status = StartInput(device, format);
  if (!status.ok()) SendPacket(0, status.message().data(), status.message().size());
  pollfd closed{.fd = kCaptureSocket, .events = POLLIN};
  poll(&closed, 1, -1);
  Pa_Terminate();
  return status;
}

}  // namespace temblor::gateway

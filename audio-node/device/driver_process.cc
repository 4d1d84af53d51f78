#include "audio-node/device/driver_process.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <thread>

#include <absl/cleanup/cleanup.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "audio-node/device/alsa_capabilities.h"
#include "audio-node/device/alsa_cards.h"
#include "audio-node/device/alsa_config.h"
#include "audio-node/device/device_selection.h"
#include "audio-node/device/driver_shared_memory.h"
#include "audio-node/device/port_audio.h"
#include "audio-node/device/realtime_priority.h"
#include "engine/core/names.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

// The driver heeds only this, so that Ctrl-C leaves the node time to fade out.
constexpr int kCloseSignal = SIGUSR1;
// It could also be part of a card's name.
constexpr string_view kJackDevice = "system";
constexpr timespec kTimeBetweenLooks{.tv_sec = 1};

sigset_t SignalSet(std::initializer_list<int> signals) {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : signals) sigaddset(&set, signal);
  return set;
}

// Starts this program again, with the shared memory as its input and nowhere to print.
absl::StatusOr<pid_t> Spawn(int memory_file) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, memory_file, STDIN_FILENO);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  const sigset_t blocked = SignalSet({kCloseSignal, SIGINT, SIGTERM});
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  const std::array<const char*, 4> words = {"temblor", "devices", kDriverOption, nullptr};
  pid_t process = 0;
  const int error = posix_spawn(&process, "/proc/self/exe", &files, &attributes,
                                const_cast<char* const*>(words.data()), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) return absl::ErrnoToStatus(error, "cannot start the sound device's driver");
  return process;
}

class DriverProcess final : public Driver {
 public:
  DriverProcess(DriverSharedMemory::Mapping memory, pid_t process)
      : memory_(std::move(memory)), process_(process) {}

  // JACK's other clients drop out if one vanishes, so the driver first gets a chance to close.
  ~DriverProcess() override {
    for (const int signal : {kCloseSignal, SIGKILL}) {
      if (!Ended()) kill(process_, signal);
      for (int wait = 0; wait < 100 && !Ended(); ++wait) std::this_thread::sleep_for(5ms);
    }
  }

  std::optional<absl::StatusOr<OpenDevice>> Answer() override {
    const bool ended = Ended();
    std::optional<absl::StatusOr<OpenDevice>> answer = memory_->Answer();
    if (answer || !ended) return answer;
    return absl::UnavailableError(
        "the sound system crashed while opening the device; `temblor devices` may tell why");
  }

  CallbackQueues& queues() override { return memory_->queues(); }
  bool TwinSeen() const override { return memory_->twin_seen(); }

 private:
  bool Ended() {
    ended_ = ended_ || waitpid(process_, nullptr, WNOHANG) != 0;
    return ended_;
  }

  DriverSharedMemory::Mapping memory_;
  pid_t process_;
  bool ended_ = false;
};

absl::StatusOr<DeviceInfo> FindRequested(const PortAudio& library, const DeviceOptions& options) {
  absl::StatusOr<DeviceInfo> device = ChooseDevice(
      library.Devices(), options.name,
      [&](const DeviceInfo& candidate) { return library.Probe(candidate, options.rate).status(); });
  if (!absl::IsNotFound(device.status()) || !IsAlsaNameWithArguments(options.name)) return device;
  return DeviceInfo{.kind = DeviceInfo::Kind::kPlugin, .name = options.name, .id = options.name};
}

// JACK is asked only if ALSA will not do, so that its faults cannot silence a card.
absl::StatusOr<std::unique_ptr<PortAudio>> StartLibrary(const DeviceRequest& request) {
  const DeviceOptions& options = request.options;
  if (options.name != kJackDevice) {
    ASSIGN_OR_RETURN(std::unique_ptr<PortAudio> library, PortAudio::Start(std::nullopt));
    const absl::StatusOr<DeviceInfo> device = FindRequested(*library, options);
    const std::string whole_name = options.name.empty() ? "default" : options.name;
    if (device.ok() && (device->kind == DeviceInfo::Kind::kCard || device->name == whole_name) &&
        library->Probe(*device, options.rate).ok()) {
      return library;
    }
  }
  return PortAudio::Start(request.node_name);
}

absl::StatusOr<OpenDevice> OpenRequested(PortAudio& library, const DeviceRequest& request,
                                         CallbackQueues& queues) {
  const DeviceOptions& options = request.options;
  ASSIGN_OR_RETURN(const DeviceInfo device, FindRequested(library, options));
  const DeviceInfo card = CardBehind(device).value_or(DeviceInfo());
  if (!request.card.empty() && request.card != card.id && request.card != ModelOf(card.name)) {
    return absl::NotFoundError(
        absl::StrCat("\"", device.name, "\" no longer leads to \"", request.card, "\""));
  }
  ASSIGN_OR_RETURN(const Capabilities capabilities, library.Probe(device, options.rate));
  if (options.rate && *options.rate != capabilities.rate) {
    return Invalid("cannot play at ", *options.rate, " Hz on \"", device.name,
                   "\": its own rate is ", capabilities.rate);
  }
  OpenDevice open{.name = device.name,
                  .rate = capabilities.rate,
                  .system = device.system,
                  .card_name = card.name,
                  .card_id = card.id};
  if (request.channels.empty()) return open;
  ASSIGN_OR_RETURN(open.wiring, Wire(request.channels, options, device.name, capabilities));
  const absl::Status played =
      library.Play(device, open.rate, open.wiring.width, options.buffer_ms.value_or(0), queues);
  if (IsBusy(played)) return played;
  RETURN_IF_ERROR(Within(absl::StrCat("cannot play ", Counted(open.wiring.width, "channel"), " at ",
                                      open.rate, " Hz on \"", device.name, "\""),
                         played));
  return open;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Driver>> StartDriverProcess(const DeviceRequest& request) {
  const int file = memfd_create("temblor-device", MFD_CLOEXEC);
  if (file < 0) return absl::ErrnoToStatus(errno, "cannot make memory for the sound device");
  const absl::Cleanup close_file = [file] { close(file); };
  ASSIGN_OR_RETURN(DriverSharedMemory::Mapping memory, DriverSharedMemory::Create(file, request));
  ASSIGN_OR_RETURN(const pid_t process, Spawn(file));
  return std::make_unique<DriverProcess>(std::move(memory), process);
}

absl::Status RunDriverProcess() {
  ASSIGN_OR_RETURN(const DriverSharedMemory::Mapping memory,
                   DriverSharedMemory::Attach(STDIN_FILENO));
  prctl(PR_SET_NAME, kDriverProcessName);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  LimitRealtimeCpuTime();
  if (getppid() != memory->node()) return absl::AbortedError("the node has gone");

  const DeviceRequest request = memory->Request();
  const absl::StatusOr<std::unique_ptr<PortAudio>> library = StartLibrary(request);
  const absl::StatusOr<OpenDevice> device =
      library.ok() ? OpenRequested(**library, request, memory->queues()) : library.status();
  GiveUpPriority();
  const auto look_for_twin = [&] {
    if (!device.ok() || device->card_name.empty()) return;
    if (HasTwin(ListAlsaCards(), device->card_name)) memory->NoteTwin();
  };
  look_for_twin();
  memory->Reply(device);
  const sigset_t awaited = SignalSet({kCloseSignal});
  while (sigtimedwait(&awaited, nullptr, &kTimeBetweenLooks) != kCloseSignal) look_for_twin();
  return absl::OkStatus();
}

}  // namespace temblor::node

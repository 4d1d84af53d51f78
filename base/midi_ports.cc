#include "base/midi_ports.h"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <thread>

#include <absl/strings/str_split.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/midi_driver.h"
#include "base/midi_process.h"

namespace temblor {
namespace {

constexpr std::chrono::milliseconds kRestartMidiAfter{500};
constexpr std::chrono::seconds kMidiClosesWithin{3};
// So that a port which floods cannot keep Poll from returning.
constexpr int kMostMidiPacketsAtOnce = 1024;
// A controller may send all of its values in one period. The kernel limits what it grants.
constexpr int kMidiSocketBytes = 4 << 20;

// Gives its id, or -1.
pid_t SpawnMidiProcess(const std::string& role, int socket) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
  for (const int noisy : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&actions, noisy, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  std::array<std::string, 3> words = {"temblor", "midi",
                                      absl::StrCat(kMidiProcessOption, "=", role)};
  std::array<char*, 4> arguments = {words[0].data(), words[1].data(), words[2].data(), nullptr};
  pid_t id = -1;
  const int error =
      posix_spawn(&id, "/proc/self/exe", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error == 0 ? id : -1;
}

}  // namespace

MidiPorts::MidiPorts(MidiDirection direction) : direction_(direction) {}

MidiPorts::~MidiPorts() {
  for (Process& process : processes_) End(process);
}

void MidiPorts::Start(Process& process) const {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) return End(process);
  for (const int end : ends)
    setsockopt(end, SOL_SOCKET, SO_SNDBUF, &kMidiSocketBytes, sizeof(kMidiSocketBytes));
  process.socket = ends[0];
  process.id = SpawnMidiProcess(MidiProcessRole(process.system, direction_), ends[1]);
  close(ends[1]);
  SendMidiPacket(process.socket, MidiPacket::kWanted, process.wanted);
}

// JACK's other clients drop out if one vanishes, so the process first gets a chance to close.
void MidiPorts::End(Process& process) {
  if (process.socket >= 0) close(process.socket);
  const LocalTime deadline = SystemClock().Now() + kMidiClosesWithin;
  while (process.id > 0 && waitpid(process.id, nullptr, WNOHANG) == 0) {
    if (SystemClock().Now() > deadline) kill(process.id, SIGKILL);
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  process = {.system = process.system,
             .start_at = SystemClock().Now() + kRestartMidiAfter,
             .answered = true,
             .wanted = process.wanted};
}

void MidiPorts::Read(Process& process, std::vector<HeardMidi>& heard) {
  for (int count = 0; count < kMostMidiPacketsAtOnce; ++count) {
    const auto packet = ReceiveMidiPacket(process.socket);
    if (!packet.ok()) return End(process);
    if (!*packet) return;
    const auto& [kind, body] = **packet;
    if (kind == MidiPacket::kHeard) {
      const MidiMessage message{static_cast<uint8_t>(body[0]), static_cast<uint8_t>(body[1]),
                                static_cast<uint8_t>(body[2])};
      heard.push_back({{process.system, body.substr(3)}, message});
      continue;
    }
    process.answered = true;
    process.present = kind != MidiPacket::kAbsent;
    (kind == MidiPacket::kOpened ? process.opened : process.listed) =
        absl::StrSplit(body, '\n', absl::SkipEmpty());
  }
}

std::vector<HeardMidi> MidiPorts::Poll(std::chrono::milliseconds timeout) {
  std::array<pollfd, 2> sockets{};
  for (size_t i = 0; i < sockets.size(); ++i) {
    if (processes_[i].socket < 0 && SystemClock().Now() >= processes_[i].start_at)
      Start(processes_[i]);
    sockets[i] = {.fd = processes_[i].socket, .events = POLLIN};
  }
  poll(sockets.data(), sockets.size(), static_cast<int>(timeout.count()));
  std::vector<HeardMidi> heard;
  for (size_t i = 0; i < sockets.size(); ++i) {
    if (sockets[i].revents != 0) Read(processes_[i], heard);
  }
  return heard;
}

bool MidiPorts::known() const { return processes_[0].answered && processes_[1].answered; }
bool MidiPorts::has_system() const { return processes_[0].present || processes_[1].present; }

std::vector<MidiPort> MidiPorts::Gather(std::vector<std::string> Process::*names) const {
  std::vector<MidiPort> ports;
  for (const Process& process : processes_) {
    for (const std::string& name : process.*names) ports.push_back({process.system, name});
  }
  return ports;
}

std::vector<MidiPort> MidiPorts::listed() const { return Gather(&Process::listed); }
std::vector<MidiPort> MidiPorts::opened() const { return Gather(&Process::opened); }

std::vector<MidiPort> MidiPorts::own() const {
  return {{MidiSystem::kAlsa, OwnMidiPort(direction_)},
          {MidiSystem::kJack, OwnMidiPort(direction_)}};
}

void MidiPorts::Want(std::span<const MidiPort> ports) {
  for (Process& process : processes_) {
    std::string wanted;
    for (const MidiPort& port : ports) {
      if (port.system == process.system) absl::StrAppend(&wanted, port.name, "\n");
    }
    if (std::exchange(process.wanted, wanted) == wanted || process.socket < 0) continue;
    if (!SendMidiPacket(process.socket, MidiPacket::kWanted, wanted)) End(process);
  }
}

void MidiPorts::Play(std::span<const TimedMidi> messages) {
  constexpr size_t kMostInPacket = kMostMidiPacketBytes / sizeof(TimedMidi) - 1;
  for (Process& process : processes_) {
    for (size_t at = 0; at < messages.size() && !process.opened.empty(); at += kMostInPacket) {
      const auto some = messages.subspan(at, std::min(kMostInPacket, messages.size() - at));
      const string_view bytes(reinterpret_cast<const char*>(some.data()), some.size_bytes());
      // A message that is lost may be a note's end. A process that ends leaves no note hanging.
      if (!SendMidiPacket(process.socket, MidiPacket::kPlay, bytes)) End(process);
    }
  }
}

}  // namespace temblor

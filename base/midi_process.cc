#include "base/midi_process.h"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <deque>
#include <map>
#include <set>

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/midi_driver.h"

namespace temblor {
namespace {

constexpr int kMidiSocket = STDIN_FILENO;  // No library prints to it.
constexpr std::chrono::milliseconds kLookForPortsEvery{250};
// A call to a frozen JACK never returns. The alarm's signal then ends this process.
constexpr unsigned kMidiHungAfterSeconds = 10;

class MidiProcess {
 public:
  MidiProcess(MidiSystem system, MidiDirection direction)
      : system_(system), direction_(direction) {}

  void Run() {
    while (true) {
      alarm(kMidiHungAfterSeconds);
      const bool needed = TakePackets();
      if (driver_ && driver_->lost()) _exit(0);
      if (!needed) return Silence();
      PlayWhatIsDue();
      if (SystemClock().Now() >= next_look_) LookForPorts();
      Wait();
    }
  }

 private:
  // False once the other end has gone.
  bool TakePackets() {
    while (true) {
      const auto packet = ReceiveMidiPacket(kMidiSocket);
      if (!packet.ok() || !*packet) return packet.ok();
      const std::string& body = (*packet)->body;
      if ((*packet)->kind == MidiPacket::kWanted) {
        Silence();  // On the port that has the notes.
        wanted_ = absl::StrSplit(body, '\n', absl::SkipEmpty());
        next_look_ = {};
      } else {
        for (size_t at = 0; at + sizeof(TimedMidi) <= body.size(); at += sizeof(TimedMidi))
          std::memcpy(static_cast<void*>(&queue_.emplace_back()), &body[at], sizeof(TimedMidi));
      }
    }
  }

  void LookForPorts() {
    next_look_ = SystemClock().Now() + kLookForPortsEvery;
    if (!driver_) driver_ = MidiDriver::Open(system_, direction_, kMidiSocket);
    if (!driver_) return Report(MidiPacket::kAbsent, {});
    Report(MidiPacket::kListed, driver_->List());
    Report(MidiPacket::kOpened, driver_->Keep(wanted_));
    latency_ = driver_->Latency();
  }

  // Only what is news.
  void Report(MidiPacket kind, const std::vector<std::string>& names) {
    const auto last = reported_.find(kind);
    if (last != reported_.end() && last->second == names) return;
    if (SendMidiPacket(kMidiSocket, kind, absl::StrJoin(names, "\n"))) reported_[kind] = names;
  }

  void PlayWhatIsDue() {
    for (; !queue_.empty() && queue_.front().time - latency_ <= SystemClock().Now();
         queue_.pop_front()) {
      if (driver_) Play(queue_.front().message);
    }
  }

  void Play(MidiMessage message) {
    if (message.starts_note()) sounding_.insert({message.channel(), message.first});
    if (message.ends_note()) sounding_.erase({message.channel(), message.first});
    if (message.kind() == MidiMessage::kBend) bent_.insert(message.channel());
    driver_->Send(message);
  }

  void Silence() {
    queue_.clear();
    for (const auto& [channel, note] : std::exchange(sounding_, {}))
      driver_->Send(MidiMessage::NoteOff(channel, note));
    for (const int channel : std::exchange(bent_, {}))
      driver_->Send(MidiMessage::Bend(channel, MidiMessage::kUnbent));
  }

  void Wait() const {
    const LocalTime until =
        queue_.empty() ? next_look_ : std::min(next_look_, queue_.front().time - latency_);
    const timespec timeout = absl::ToTimespec(
        std::max(absl::FromChrono(until - SystemClock().Now()), absl::ZeroDuration()));
    pollfd socket{.fd = kMidiSocket, .events = POLLIN};
    ppoll(&socket, 1, &timeout, nullptr);
  }

  const MidiSystem system_;
  const MidiDirection direction_;
  std::unique_ptr<MidiDriver> driver_;
  std::vector<std::string> wanted_;
  std::map<MidiPacket, std::vector<std::string>> reported_;
  LocalTime next_look_;

  std::deque<TimedMidi> queue_;
  std::chrono::nanoseconds latency_{};
  std::set<std::pair<int, int>> sounding_;  // Channels and notes.
  std::set<int> bent_;
};

}  // namespace

std::string MidiProcessRole(MidiSystem system, MidiDirection direction) {
  return absl::StrCat(system == MidiSystem::kJack ? "jack" : "alsa",
                      direction == MidiDirection::kIn ? "-in" : "-out");
}

absl::Status RunMidiProcess(string_view role) {
  int type = 0;
  socklen_t size = sizeof(type);
  getsockopt(kMidiSocket, SOL_SOCKET, SO_TYPE, &type, &size);
  for (const MidiSystem system : {MidiSystem::kAlsa, MidiSystem::kJack}) {
    for (const MidiDirection direction : {MidiDirection::kIn, MidiDirection::kOut}) {
      if (type != SOCK_SEQPACKET || role != MidiProcessRole(system, direction)) continue;
      prctl(PR_SET_NAME, "temblor-midi");
      // It outlives its parent for just as long as it takes to end the notes.
      for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) std::signal(signal, SIG_IGN);
      std::signal(SIGALRM, SIG_DFL);
      MidiProcess(system, direction).Run();
      return absl::OkStatus();
    }
  }
  return Invalid(kMidiProcessOption, " is for Temblor's own use");
}

}  // namespace temblor

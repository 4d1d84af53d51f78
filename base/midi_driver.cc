#include "base/midi_driver.h"

#include <algorithm>
#include <array>

#include <RtMidi.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <jack/jack.h>
#include <unistd.h>

namespace temblor {
namespace {

constexpr char kLinkClient[] = "temblor-link";

std::vector<std::string> PortsOf(RtMidi& client) {
  std::vector<std::string> names(client.getPortCount());
  for (size_t i = 0; i < names.size(); ++i) names[i] = client.getPortName(i);
  return names;
}

}  // namespace

// A client of ours with one port, which is connected to `port` or stands open to anyone.
struct MidiDriver::Link {
  std::string port;
  std::string near_end;  // Empty for a virtual port.
  int socket = -1;
  std::shared_ptr<RtMidi> client;

  // On JACK's real-time thread.
  static void Hear(double /*delay*/, std::vector<unsigned char>* bytes, void* self) {
    if (bytes->size() != 3 || !MidiMessage{(*bytes)[0], (*bytes)[1], (*bytes)[2]}.is_known())
      return;
    const Link& link = *static_cast<const Link*>(self);
    SendMidiPacket(link.socket, MidiPacket::kHeard,
                   {reinterpret_cast<const char*>(bytes->data()), bytes->size()}, link.port);
  }
};

const char* OwnMidiPort(MidiDirection direction) {
  return direction == MidiDirection::kIn ? "temblor-gateway:in" : "temblor-midi:out";
}

MidiDriver::MidiDriver(MidiSystem system, MidiDirection direction, int socket)
    : system_(system), direction_(direction), socket_(socket) {}

std::unique_ptr<MidiDriver> MidiDriver::Open(MidiSystem system, MidiDirection direction,
                                             int socket) {
  std::unique_ptr<MidiDriver> driver(new MidiDriver(system, direction, socket));
  const std::string name = absl::StrCat(kLinkClient, "-", getpid());
  if (system == MidiSystem::kJack) {
    driver->jack_ = jack_client_open((name + "-watch").c_str(), JackNoStartServer, nullptr);
    if (driver->jack_ == nullptr) return nullptr;
    const auto lose = [](void* self) { static_cast<MidiDriver*>(self)->lost_ = true; };
    jack_on_shutdown(driver->jack_, lose, driver.get());
    if (jack_activate(driver->jack_) != 0) return nullptr;
  }
  driver->lister_ = driver->MakeClient(name);
  return driver->lister_ ? std::move(driver) : nullptr;
}

MidiDriver::~MidiDriver() {
  links_.clear();
  lister_.reset();
  if (jack_ != nullptr) jack_client_close(jack_);
}

std::shared_ptr<RtMidi> MidiDriver::MakeClient(const std::string& name) const {
  const RtMidi::Api api = system_ == MidiSystem::kJack ? RtMidi::UNIX_JACK : RtMidi::LINUX_ALSA;
  try {
    if (direction_ == MidiDirection::kIn) return std::make_shared<RtMidiIn>(api, name);
    return std::make_shared<RtMidiOut>(api, name);
  } catch (const RtMidiError&) {
    return nullptr;
  }
}

std::vector<std::string> MidiDriver::List() {
  std::vector<std::string> names = PortsOf(*lister_);
  std::erase_if(names, [](const std::string& name) {
    return name.empty() || absl::StrContains(name, kLinkClient);
  });
  return names;
}

std::unique_ptr<MidiDriver::Link> MidiDriver::MakeLink(const std::string& port) {
  auto link = std::make_unique<Link>(Link{.port = port, .socket = socket_});
  if (port != OwnMidiPort(direction_))
    link->near_end = absl::StrCat(kLinkClient, "-", getpid(), "-", ++links_made_, ":midi");
  const std::pair<std::string, std::string> name =
      absl::StrSplit(link->near_end.empty() ? port : link->near_end, ':');
  link->client = MakeClient(name.first);
  if (!link->client) return nullptr;
  if (direction_ == MidiDirection::kIn)
    static_cast<RtMidiIn&>(*link->client).setCallback(Link::Hear, link.get());
  try {
    if (link->near_end.empty() || jack_ != nullptr) {
      link->client->openVirtualPort(name.second);
      return link;
    }
    const std::vector<std::string> names = PortsOf(*link->client);
    link->client->openPort(std::ranges::find(names, port) - names.begin(), name.second);
    return link;
  } catch (const RtMidiError&) {
    return nullptr;
  }
}

// Again each time, since a program may have restarted under the same name.
bool MidiDriver::Connect(const Link& link) const {
  if (jack_ == nullptr || link.near_end.empty()) return true;
  const jack_port_t* const ours = jack_port_by_name(jack_, link.near_end.c_str());
  if (ours == nullptr) return false;
  if (jack_port_connected_to(ours, link.port.c_str()) != 0) return true;
  std::array ends = {link.port.c_str(), link.near_end.c_str()};
  if (direction_ == MidiDirection::kOut) std::swap(ends[0], ends[1]);
  return jack_connect(jack_, ends[0], ends[1]) == 0;
}

std::vector<std::string> MidiDriver::Keep(std::span<const std::string> wanted) {
  std::vector<std::string> there = List();
  there.emplace_back(OwnMidiPort(direction_));
  const auto is_kept = [&](const std::string& port) {
    return std::ranges::count(wanted, port) > 0 && std::ranges::count(there, port) > 0;
  };
  std::erase_if(links_, [&](const auto& entry) { return !is_kept(entry.first); });
  std::vector<std::string> open;
  for (const std::string& port : wanted) {
    if (!is_kept(port)) continue;
    if (!links_.contains(port)) {
      std::unique_ptr<Link> link = MakeLink(port);
      if (!link) continue;
      links_[port] = std::move(link);
    }
    if (Connect(*links_[port])) open.push_back(port);
  }
  return open;
}

void MidiDriver::Send(MidiMessage message) {
  const std::array<unsigned char, 3> bytes = {message.status, message.first, message.second};
  for (const auto& [port, link] : links_)
    static_cast<RtMidiOut&>(*link->client).sendMessage(bytes.data(), bytes.size());
}

// RtMidi puts a message at the start of the next period, which is half a period away on average.
std::chrono::nanoseconds MidiDriver::Latency() const {
  if (jack_ == nullptr) return {};
  jack_latency_range_t to_speakers{};
  const char** const outputs =
      jack_get_ports(jack_, nullptr, JACK_DEFAULT_AUDIO_TYPE, JackPortIsPhysical | JackPortIsInput);
  if (outputs != nullptr) {
    if (jack_port_t* const first = jack_port_by_name(jack_, outputs[0]))
      jack_port_get_latency_range(first, JackPlaybackLatency, &to_speakers);
    jack_free(static_cast<void*>(outputs));
  }
  const int64_t frames = to_speakers.max + jack_get_buffer_size(jack_) / 2;
  return std::chrono::nanoseconds(frames * 1'000'000'000 / jack_get_sample_rate(jack_));
}

}  // namespace temblor

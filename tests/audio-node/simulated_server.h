#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "audio-node/sound/timeline_stream.h"
#include "engine/math/random.h"
#include "tests/audio-node/conditions.h"

namespace temblor::node {

// A server, the network, and a node's link to it: all that posts messages to the render thread.
// It probes as Prober does by datagram.
class SimulatedServer {
 public:
  SimulatedServer(std::shared_ptr<const Scene> scene, const Conditions& conditions,
                  const Clock& clock);

  TimelineTime TimeAt(LocalTime time) const;

  // Gives the tick at which it will be played.
  Tick Submit(Input input);
  void Send(Message message);
  void EndSession();
  void StartSession();

  // The server plays on, and what it sends is lost.
  void CutLink() { linked_ = false; }
  void RestoreLink();

  LocalTime next_event() const;
  void HandleEvents();
  LocalTime next_arrival() const {
    return in_flight_.empty() ? LocalTime::max() : in_flight_.begin()->first;
  }
  std::vector<Message> TakeArrivals();

 private:
  void MakeBlock();
  void Probe();
  void Answer(LocalTime sent);
  void TakeReply(const RoundTrip& trip);
  // Calls `arrive` when a datagram sent now gets across, if it does.
  void SendDatagram(std::function<void()> arrive);
  // When a packet sent now gets across.
  LocalTime Cross();

  const std::shared_ptr<const Scene> scene_;
  const Conditions conditions_;
  const Clock& clock_;
  Random random_;

  int session_ = 0;
  LocalTime origin_;
  std::optional<Engine> engine_;
  std::map<Tick, std::vector<Input>> inputs_;
  Tick next_state_;
  LocalTime next_block_;

  bool linked_ = true;
  LocalTime stall_begins_;
  LocalTime stall_ends_;
  std::multimap<LocalTime, Message> in_flight_;
  LocalTime last_arrival_;
  LocalTime queue_empties_;
  std::multimap<LocalTime, std::function<void()>> events_;

  ServerClock server_clock_;
  LocalTime last_probe_;
  LocalTime last_answered_;
  LocalTime next_probe_;
};

}  // namespace temblor::node

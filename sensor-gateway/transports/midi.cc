#include "sensor-gateway/transports/midi.h"

namespace temblor::gateway {

void ListenToMidi(const MidiOptions& /*options*/, Hub& /*hub*/, std::stop_token /*stop*/) {}

}  // namespace temblor::gateway

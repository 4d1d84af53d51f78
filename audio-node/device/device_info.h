#pragma once

#include <optional>
#include <string>
#include <vector>

namespace temblor::node {

// Something to play on. All of this is known without opening it.
struct DeviceInfo {
  enum class Kind {
    kCard,    // Hardware, through ALSA.
    kPlugin,  // Any other name of ALSA's, such as "default".
    kServer,  // JACK, or another sound server that PortAudio talks to.
  };

  Kind kind = Kind::kCard;
  std::string name;  // A card's ends in its numbers, as in "Scarlett 2i2 USB: Audio (hw:1,0)".
  std::string id;    // The same after a reboot, whatever the order in which cards appear.
  std::string system = "ALSA";
  int card = -1;                      // ALSA's number, which may change at each boot.
  int index = -1;                     // Among the card's devices, or a server's among PortAudio's.
  std::optional<std::string> holder;  // The program that is playing on a card.
};

// What a device takes at one sample rate.
struct Capabilities {
  int rate = 0;
  std::vector<int> widths;  // The numbers of channels that it opens with, rising. Never empty.
  // A desktop's sound server takes dozens of channels, whatever is behind it.
  bool hides_outputs = false;
};

}  // namespace temblor::node

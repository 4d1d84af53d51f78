#include "audio-node/device/alsa_cards.h"

#include <gmock/gmock.h>

namespace temblor::node {
namespace {

TEST(CardDeviceName, IsTheOneThatPortAudioGives) {
  EXPECT_EQ(CardDeviceName("HDA Intel PCH", "ALC892 Analog", 0, 0),
            "HDA Intel PCH: ALC892 Analog (hw:0,0)");
  EXPECT_EQ(CardDeviceName("Scarlett 2i2 USB", "USB Audio", 1, 0),
            "Scarlett 2i2 USB: Audio (hw:1,0)");
  EXPECT_EQ(CardDeviceName("bcm2835 Headphones", "bcm2835 Headphones", 2, 0),
            "bcm2835 Headphones: - (hw:2,0)");
  EXPECT_EQ(CardDeviceName("HDA NVidia", "HDMI 1", 3, 7), "HDA NVidia: HDMI 1 (hw:3,7)");
}

TEST(UsbSocket, DoesNotDependOnTheNumberOfTheBus) {
  for (const char* path :
       {"../../devices/platform/xhci-hcd.0/usb1/1-2/1-2.4/1-2.4:1.0/sound/card1",
        "../../devices/platform/xhci-hcd.0/usb12/12-2/12-2.4/12-2.4:1.1/sound/card0"}) {
    EXPECT_EQ(UsbSocket(path, ""), "usb-xhci-hcd.0-2.4");
  }
}

TEST(UsbSocket, ComesFromALongNameOnlyIfThatIsWhole) {
  EXPECT_EQ(UsbSocket("", "Maker DAC at usb-xhci-hcd.0-2.4, full speed"), "usb-xhci-hcd.0-2.4");
  EXPECT_EQ(UsbSocket("", "Maker DAC at usb-xhci-hcd.0-2"), std::nullopt);
  EXPECT_EQ(UsbSocket("../../devices/pci0000:00/0000:00:1f.3/sound/card0", "HDA at 0xf7, irq 9"),
            std::nullopt);
}

}  // namespace
}  // namespace temblor::node

#pragma once

#include <cerrno>
#include <optional>

#include "tests/sound-cards/card.h"

namespace temblor::test {

// /dev/snd/controlCN. The card has one device, which only plays. It has no mixer, but takes the one
// control that ALSA's software volume adds.
class Control final : public DeviceFile {
 public:
  explicit Control(std::unique_ptr<Card> card) : card_(std::move(card)) {}

  int Ioctl(unsigned long request, void* argument) override {
    if (!card_->plugged()) return -ENODEV;
    int& number = *static_cast<int*>(argument);
    switch (request) {
      case SNDRV_CTL_IOCTL_PVERSION:
        number = SNDRV_CTL_VERSION;
        return 0;
      case SNDRV_CTL_IOCTL_CARD_INFO:
        card_->Describe(*static_cast<snd_ctl_card_info*>(argument));
        return 0;
      case SNDRV_CTL_IOCTL_PCM_NEXT_DEVICE:
        number = number < 0 ? 0 : -1;
        return 0;
      case SNDRV_CTL_IOCTL_PCM_INFO: {
        auto& info = *static_cast<snd_pcm_info*>(argument);
        if (info.device != 0 || info.stream != SNDRV_PCM_STREAM_PLAYBACK) return -ENOENT;
        card_->Describe(info);
        return 0;
      }
      case SNDRV_CTL_IOCTL_PCM_PREFER_SUBDEVICE:
        return 0;
      case SNDRV_CTL_IOCTL_ELEM_ADD:
        volume_.emplace();
        return 0;
      default:
        return volume_ ? AccessVolume(request, argument) : -ENOENT;
    }
  }

 private:
  int AccessVolume(unsigned long request, void* argument) {
    auto* value = static_cast<snd_ctl_elem_value*>(argument);
    if (request == SNDRV_CTL_IOCTL_ELEM_WRITE) volume_ = *value;
    if (request == SNDRV_CTL_IOCTL_ELEM_READ) *value = *volume_;
    return request == SNDRV_CTL_IOCTL_TLV_READ ? -ENXIO : 0;
  }

  std::unique_ptr<Card> card_;
  std::optional<snd_ctl_elem_value> volume_;
};

}  // namespace temblor::test

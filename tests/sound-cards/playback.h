#pragma once

#include <chrono>
#include <fstream>
#include <mutex>

#include "tests/sound-cards/hw_params.h"

namespace temblor::test {

// /dev/snd/pcmCND0p. It takes sound at the pace of its own clock, and underruns like a real one.
// What it is given goes to LABEL.TIME.raw, whose first line has the node's process id, the format,
// the channels and the rate.
class Playback final : public DeviceFile {
 public:
  // `buffer` is the file that ALSA holds, and maps to write its sound in.
  Playback(std::unique_ptr<Card> card, int buffer);
  ~Playback() override;

  int Ioctl(unsigned long request, void* argument) override;
  short Poll(int timeout_ms) override;

 private:
  using Clock = std::chrono::steady_clock;

  int Control(unsigned long request, void* argument);
  int Configure(snd_pcm_hw_params& params);
  int Start();
  int Synchronise(snd_pcm_sync_ptr& pointers);
  void Describe(snd_pcm_status& status) const;
  int Write(snd_xferi& transfer);
  void Receive(const char* bytes, size_t frames);
  void FollowClock();

  snd_pcm_uframes_t queued() const { return written_ - played_; }
  snd_pcm_uframes_t room() const { return setup_.buffer() - queued(); }

  std::unique_ptr<Card> card_;
  const int buffer_;
  const double speed_;
  const unsigned step_;  // Its pointer moves by so many frames at a time.

  std::mutex mutex_;
  snd_pcm_state_t state_ = SNDRV_PCM_STATE_OPEN;
  Setup setup_;
  snd_pcm_sw_params limits_{.avail_min = 1};
  Clock::time_point started_;
  snd_pcm_uframes_t played_ = 0;
  snd_pcm_uframes_t written_ = 0;
  std::ofstream received_;
};

}  // namespace temblor::test

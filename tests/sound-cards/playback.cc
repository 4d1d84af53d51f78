#include "tests/sound-cards/playback.h"

#include <cerrno>
#include <cstdio>
#include <thread>

#include <poll.h>
#include <unistd.h>

namespace temblor::test {

Playback::Playback(std::unique_ptr<Card> card, int buffer)
    : card_(std::move(card)),
      buffer_(buffer),
      speed_(1 + card_->value("ppm") * 1e-6),
      step_(card_->value("step")) {
  std::ofstream(card_->status_path()) << "state: RUNNING\nowner_pid   : " << getpid() << "\n";
}

Playback::~Playback() { std::remove(card_->status_path().c_str()); }

int Playback::Ioctl(unsigned long request, void* argument) {
  if (request == SNDRV_PCM_IOCTL_WRITEI_FRAMES) return Write(*static_cast<snd_xferi*>(argument));
  const std::lock_guard lock(mutex_);
  FollowClock();
  return state_ == SNDRV_PCM_STATE_DISCONNECTED ? -ENODEV : Control(request, argument);
}

int Playback::Control(unsigned long request, void* argument) {
  switch (request) {
    case SNDRV_PCM_IOCTL_PVERSION:
      *static_cast<int*>(argument) = SNDRV_PCM_VERSION;
      return 0;
    case SNDRV_PCM_IOCTL_USER_PVERSION:
    case SNDRV_PCM_IOCTL_TTSTAMP:
      return 0;
    case SNDRV_PCM_IOCTL_INFO:
      card_->Describe(*static_cast<snd_pcm_info*>(argument));
      return 0;
    case SNDRV_PCM_IOCTL_HW_REFINE:
      return Refine(*card_, *static_cast<snd_pcm_hw_params*>(argument)) ? 0 : -EINVAL;
    case SNDRV_PCM_IOCTL_HW_PARAMS:
      return Configure(*static_cast<snd_pcm_hw_params*>(argument));
    case SNDRV_PCM_IOCTL_HW_FREE:
      state_ = SNDRV_PCM_STATE_OPEN;
      return 0;
    case SNDRV_PCM_IOCTL_SW_PARAMS:
      limits_ = *static_cast<snd_pcm_sw_params*>(argument);
      return 0;
    case SNDRV_PCM_IOCTL_CHANNEL_INFO: {
      auto& info = *static_cast<snd_pcm_channel_info*>(argument);
      info = {info.channel, 0, info.channel * setup_.mode.bits, setup_.frame_bytes() * 8};
      return 0;
    }
    case SNDRV_PCM_IOCTL_PREPARE:
      state_ = SNDRV_PCM_STATE_PREPARED;
      played_ = written_ = 0;
      return 0;
    case SNDRV_PCM_IOCTL_START:
      return Start();
    case SNDRV_PCM_IOCTL_DROP:
    case SNDRV_PCM_IOCTL_DRAIN:
      state_ = SNDRV_PCM_STATE_SETUP;
      return 0;
    case SNDRV_PCM_IOCTL_SYNC_PTR:
      return Synchronise(*static_cast<snd_pcm_sync_ptr*>(argument));
    case SNDRV_PCM_IOCTL_STATUS_EXT:
      Describe(*static_cast<snd_pcm_status*>(argument));
      return 0;
    case SNDRV_PCM_IOCTL_DELAY:
      *static_cast<snd_pcm_sframes_t*>(argument) = queued();
      return state_ == SNDRV_PCM_STATE_XRUN ? -EPIPE : 0;
    default:
      return -ENOTTY;
  }
}

int Playback::Configure(snd_pcm_hw_params& params) {
  const std::optional<Setup> setup = Refine(*card_, params);
  if (!setup) return -EINVAL;
  setup_ = *setup;
  state_ = SNDRV_PCM_STATE_SETUP;
  const auto now = Clock::now().time_since_epoch().count();
  received_ = std::ofstream(Card::Folder() + "/" + card_->text("label") + "." +
                            std::to_string(now) + ".raw");
  received_ << getppid() << " " << setup_.mode.format << " " << setup_.mode.channels << " "
            << setup_.mode.rate << std::endl;
  return ftruncate(buffer_, setup_.buffer() * setup_.frame_bytes()) == 0 ? 0 : -errno;
}

int Playback::Start() {
  if (state_ != SNDRV_PCM_STATE_PREPARED) return -EBADFD;
  if (queued() == 0) return -EPIPE;
  state_ = SNDRV_PCM_STATE_RUNNING;
  started_ = Clock::now();
  return 0;
}

// ALSA tells how far it has written in the buffer, and learns how far the card has played.
int Playback::Synchronise(snd_pcm_sync_ptr& pointers) {
  if ((pointers.flags & SNDRV_PCM_SYNC_PTR_HWSYNC) != 0 && state_ == SNDRV_PCM_STATE_XRUN) {
    return -EPIPE;
  }
  auto& control = pointers.c.control;
  while ((pointers.flags & SNDRV_PCM_SYNC_PTR_APPL) == 0 && written_ < control.appl_ptr) {
    const size_t offset = written_ % setup_.buffer();
    const size_t frames = std::min<size_t>(control.appl_ptr - written_, setup_.buffer() - offset);
    std::string bytes(frames * setup_.frame_bytes(), '\0');
    if (pread(buffer_, bytes.data(), bytes.size(), offset * setup_.frame_bytes()) < 0)
      return -errno;
    Receive(bytes.data(), frames);
  }
  if ((pointers.flags & SNDRV_PCM_SYNC_PTR_AVAIL_MIN) == 0) limits_.avail_min = control.avail_min;
  control = {written_, limits_.avail_min};
  pointers.s.status = {.state = state_, .hw_ptr = played_};
  return 0;
}

void Playback::Describe(snd_pcm_status& status) const {
  status = {.state = state_,
            .appl_ptr = written_,
            .hw_ptr = played_,
            .delay = static_cast<snd_pcm_sframes_t>(queued()),
            .avail = room()};
  clock_gettime(CLOCK_MONOTONIC, &status.tstamp);
}

int Playback::Write(snd_xferi& transfer) {
  transfer.result = 0;
  while (const size_t left = transfer.frames - transfer.result) {
    Poll(-1);
    const std::lock_guard lock(mutex_);
    if (state_ == SNDRV_PCM_STATE_XRUN) return -EPIPE;
    if (state_ != SNDRV_PCM_STATE_PREPARED && state_ != SNDRV_PCM_STATE_RUNNING) return -EBADFD;
    const size_t frames = std::min<size_t>(left, room());
    Receive(static_cast<const char*>(transfer.buf) + transfer.result * setup_.frame_bytes(),
            frames);
    transfer.result += frames;
    if (state_ == SNDRV_PCM_STATE_PREPARED && queued() >= limits_.start_threshold) Start();
  }
  return 0;
}

void Playback::Receive(const char* bytes, size_t frames) {
  received_.write(bytes, frames * setup_.frame_bytes()).flush();
  written_ += frames;
}

void Playback::FollowClock() {
  if (!card_->plugged()) state_ = SNDRV_PCM_STATE_DISCONNECTED;
  if (state_ != SNDRV_PCM_STATE_RUNNING) return;
  const std::chrono::duration<double> elapsed = Clock::now() - started_;
  const auto due = static_cast<snd_pcm_uframes_t>(elapsed.count() * setup_.mode.rate * speed_);
  played_ = std::min(due / step_ * step_, written_);
  if (played_ == written_) state_ = SNDRV_PCM_STATE_XRUN;
}

short Playback::Poll(int timeout_ms) {
  const Clock::time_point end = timeout_ms < 0
                                    ? Clock::time_point::max()
                                    : Clock::now() + std::chrono::milliseconds(timeout_ms);
  while (true) {
    std::unique_lock lock(mutex_);
    FollowClock();
    const bool running = state_ == SNDRV_PCM_STATE_RUNNING;
    if (!running && state_ != SNDRV_PCM_STATE_PREPARED) return POLLOUT | POLLERR;
    if (room() >= limits_.avail_min) return POLLOUT;
    if (Clock::now() >= end) return 0;
    // A card interrupts once a period, as soon as its pointer has moved past the period's end.
    const auto period_end = (played_ / setup_.period + 1) * setup_.period;
    const auto frame = (period_end + step_ - 1) / step_ * step_;
    const std::chrono::duration<double> at(frame / (setup_.mode.rate * speed_));
    const Clock::time_point interrupt = running ? started_ + std::chrono::ceil<Clock::duration>(at)
                                                : Clock::now() + std::chrono::milliseconds(1);
    lock.unlock();
    std::this_thread::sleep_until(std::min(interrupt, end));
  }
}

}  // namespace temblor::test

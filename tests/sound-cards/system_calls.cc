// Takes the kernel's place for the files of sound cards, so that all of the real ALSA library runs
// above it, with its own configuration and plugins. No real card can be reached through it.
#include <array>
#include <atomic>
#include <cstdarg>
#include <cstdio>
#include <string_view>
#include <thread>

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/sound-cards/control.h"
#include "tests/sound-cards/playback.h"

// The C library's own.
#define REAL(function)                                                                             \
  [] {                                                                                             \
    static const auto real = reinterpret_cast<decltype(&(function))>(dlsym(RTLD_NEXT, #function)); \
    return real;                                                                                   \
  }()

namespace temblor::test {
namespace {

std::array<std::atomic<DeviceFile*>, 1024> open_files;

DeviceFile* FileOf(int descriptor) {
  return descriptor >= 0 && descriptor < std::ssize(open_files) ? open_files[descriptor].load()
                                                                : nullptr;
}

int WithErrno(int result) {
  if (result < 0) errno = -result;
  return result < 0 ? -1 : result;
}

// The card whose number stands between the two in `path`.
std::unique_ptr<Card> CardIn(std::string_view path, std::string_view before,
                             std::string_view after) {
  if (!path.starts_with(before) || !path.ends_with(after)) return nullptr;
  return Card::Find(std::atoi(path.substr(before.size()).data()));
}

int OpenDevice(const char* path, int flags) {
  std::unique_ptr<Card> control = CardIn(path, "/dev/snd/controlC", "");
  std::unique_ptr<Card> playback = CardIn(path, "/dev/snd/pcmC", "D0p");
  if (!control && !playback) return -ENOENT;
  if (playback && playback->value("open_errno") != 0) return -playback->value("open_errno");
  if (playback && !playback->Lock()) return -EBUSY;
  const std::chrono::duration<double, std::milli> opening(playback ? playback->value("open_ms")
                                                                   : 0);
  const int descriptor = memfd_create("card", MFD_CLOEXEC);
  fcntl(descriptor, F_SETFL, flags & O_NONBLOCK);
  if (control) open_files.at(descriptor) = new Control(std::move(control));
  if (playback) open_files.at(descriptor) = new Playback(std::move(playback), descriptor);
  std::this_thread::sleep_for(opening);
  return descriptor;
}

}  // namespace
}  // namespace temblor::test

using temblor::test::CardIn;
using temblor::test::FileOf;
using temblor::test::WithErrno;

// NOLINTBEGIN(bugprone-macro-parentheses, readability-*): the names are the C library's.
extern "C" {

int open(const char* path, int flags, ...) {
  if (std::string_view(path).starts_with("/dev/snd/")) {
    return WithErrno(temblor::test::OpenDevice(path, flags));
  }
  // Many nodes that start and end at once can spoil these files for every other test.
  if (std::string_view(path).starts_with("/dev/shm/jack_db")) return WithErrno(-EACCES);
  va_list rest;
  va_start(rest, flags);
  const auto mode = va_arg(rest, mode_t);
  va_end(rest);
  return REAL(open)(path, flags, mode);
}

int __open_2(const char* path, int flags) { return open(path, flags); }

int close(int descriptor) {
  if (FileOf(descriptor) != nullptr) delete temblor::test::open_files[descriptor].exchange(nullptr);
  return REAL(close)(descriptor);
}

int ioctl(int descriptor, unsigned long request, ...) noexcept {
  va_list rest;
  va_start(rest, request);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  auto* file = FileOf(descriptor);
  if (file == nullptr) return REAL(ioctl)(descriptor, request, argument);
  // PortAudio cancels its thread, which must not happen in the middle of a call.
  int before = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before);
  const int result = file->Ioctl(static_cast<uint32_t>(request), argument);
  pthread_setcancelstate(before, nullptr);
  return WithErrno(result);
}

// Only the sound can be mapped. As on ARM, ALSA must then ask for the card's pointers.
void* mmap(void* address, size_t size, int protection, int flags, int descriptor,
           off_t offset) noexcept {
  if (FileOf(descriptor) != nullptr && offset != SNDRV_PCM_MMAP_OFFSET_DATA) descriptor = -1;
  return REAL(mmap)(address, size, protection, flags, descriptor, offset);
}

// glibc 2.36 declares that `files` is only written to.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
int poll(pollfd* files, nfds_t count, int timeout_ms) {
  auto* file = count == 1 ? FileOf(files->fd) : nullptr;
  if (file == nullptr) return REAL(poll)(files, count, timeout_ms);
  files->revents = file->Poll(timeout_ms);
  return files->revents == 0 ? 0 : 1;
}

int __poll_chk(pollfd* files, nfds_t count, int timeout_ms, size_t /*size*/) {
  return poll(files, count, timeout_ms);
}

int lstat(const char* path, struct stat* facts) noexcept {
  const bool of_card = std::string_view(path).starts_with("/sys/class/sound/");
  return REAL(lstat)(of_card ? "/proc/self" : path, facts);  // Any link will do.
}

ssize_t readlink(const char* path, char* target, size_t size) noexcept {
  if (!std::string_view(path).starts_with("/sys/class/sound/")) {
    return REAL(readlink)(path, target, size);
  }
  const auto card = CardIn(path, "/sys/class/sound/card", "");
  if (!card || card->text("sys_path").empty()) return WithErrno(-ENOENT);
  return card->text("sys_path").copy(target, size);
}

FILE* fopen(const char* path, const char* mode) {
  const auto card = CardIn(path, "/proc/asound/card", "/pcm0p/sub0/status");
  return REAL(fopen)(card ? card->status_path().c_str() : path, mode);
}
}
// NOLINTEND(bugprone-macro-parentheses, readability-*)

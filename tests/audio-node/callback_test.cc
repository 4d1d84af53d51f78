// Counts every use of the heap and of locks in this program, by any library, to show that the audio
// callback makes none.
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <string>

#include <dlfcn.h>
#include <gmock/gmock.h>
#include <portaudio.h>
#include <pthread.h>

#include "audio-node/device/port_audio.h"
#include "tests/audio-node/jack_server.h"

namespace {

thread_local volatile int heap_uses = 0;
thread_local volatile int lock_uses = 0;

void CountHeapUse() { heap_uses = heap_uses + 1; }

template <typename Lock>
int CountAndLock(const char* function, Lock* lock) {
  lock_uses = lock_uses + 1;
  return reinterpret_cast<int (*)(Lock*)>(dlsym(RTLD_NEXT, function))(lock);
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-*): the names are the C library's.
extern "C" {

int pthread_mutex_lock(pthread_mutex_t* lock) noexcept { return CountAndLock(__func__, lock); }
int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept { return CountAndLock(__func__, lock); }
int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept { return CountAndLock(__func__, lock); }

#ifndef __has_feature
#define __has_feature(feature) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
void __sanitizer_malloc_hook(const volatile void*, size_t) { CountHeapUse(); }
void __sanitizer_free_hook(const volatile void*) { CountHeapUse(); }
#else
void* __libc_malloc(size_t);
void* __libc_calloc(size_t, size_t);
void* __libc_realloc(void*, size_t);
void* __libc_memalign(size_t, size_t);
void __libc_free(void*);

void* malloc(size_t size) noexcept { return CountHeapUse(), __libc_malloc(size); }
void* calloc(size_t count, size_t size) noexcept {
  return CountHeapUse(), __libc_calloc(count, size);
}
void* realloc(void* old, size_t size) noexcept { return CountHeapUse(), __libc_realloc(old, size); }
void* aligned_alloc(size_t to, size_t size) noexcept {
  return CountHeapUse(), __libc_memalign(to, size);
}
void free(void* old) noexcept { CountHeapUse(), __libc_free(old); }
#endif
}
// NOLINTEND(bugprone-reserved-identifier, readability-*)

namespace temblor::node {
namespace {

// Of the heap, and of locks.
template <typename Work>
std::pair<int, int> UsesBy(Work work) {
  heap_uses = 0;
  lock_uses = 0;
  work();
  return {int{heap_uses}, int{lock_uses}};
}

TEST(AudioCallback, WouldBeCaughtAllocatingOrLocking) {
  std::string text;
  EXPECT_GT(UsesBy([&] { text.resize(1000); }).first, 0);
  std::mutex mutex;
  EXPECT_EQ(UsesBy([&] { const std::lock_guard lock(mutex); }).second, 1);
  std::shared_mutex shared;
  EXPECT_EQ(UsesBy([&] { const std::shared_lock lock(shared); }).second, 1);
}

constexpr int kChannels = 9;
constexpr int kPeriod = 500;

// `half` is half of the stream's full scale.
template <typename Sample>
void ExpectNoUses(CallbackParts parts, Sample half) {
  const auto queues = std::make_unique_for_overwrite<CallbackQueues>();
  queues->Open(kChannels, std::chrono::milliseconds(10));
  parts.queues = queues.get();
  const std::vector<float> sound(kChannels * kPeriod, 0.5F);
  std::vector<Sample> out(sound.size());

  // The ring wraps round and then runs dry, and nobody empties the queue of timestamps.
  for (int call = 0; call < 400; ++call) {
    const bool fed = call < 300;
    if (fed) queues->ring.Write(sound);
    const PaStreamCallbackTimeInfo times{.currentTime = 1.0 * (call % 3),
                                         .outputBufferDacTime = 1.01};
    ASSERT_EQ(UsesBy([&] { AudioCallback(nullptr, out.data(), kPeriod, &times, 0, &parts); }),
              std::pair(0, 0));
    ASSERT_NEAR(out.back(), fed ? half : 0, half * 1e-4);
  }
}

TEST(AudioCallback, NeitherAllocatesNorLocks) { ExpectNoUses({}, 0.5F); }

TEST(AudioCallback, NeitherAllocatesNorLocksToRoundToSixteenBits) {
  ExpectNoUses({.unrounded = std::vector<float>(kChannels * kPeriod)}, int16_t{16384});
}

TEST(AudioCallback, NeitherAllocatesNorLocksToAskJackTheTime) {
  const JackServer server;
  JackCycleTimer jack("test");
  constexpr int kFrames = 1 << 20;
  for (int tries = 0; jack.Age(kFrames).count() == 0; ++tries) {
    ASSERT_LT(tries, 10'000) << "JACK never tells the time";
    usleep(1000);
  }
  ExpectNoUses({.jack = std::move(jack)}, 0.5F);
}

}  // namespace
}  // namespace temblor::node

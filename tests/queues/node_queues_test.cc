// Each queue of the node, between two real threads. These are for the thread sanitizer above all.
#include <memory>
#include <thread>
#include <vector>

#include <gtest/gtest.h>

#include "audio-node/device/callback_queues.h"
#include "audio-node/network/mailbox.h"

namespace temblor::node {
namespace {

// A yield could cost a whole time slice on a busy computer.
void LetTheOtherRun() { std::this_thread::sleep_for(std::chrono::microseconds(20)); }

TEST(BoundedQueue, PassesEveryItemInOrder) {
  constexpr int64_t kItems = 20000;
  BoundedQueue<CallbackTimestamp, 128> queue;
  const std::jthread writer([&](const std::stop_token& stop) {
    for (int64_t i = 0; i < kItems && !stop.stop_requested();) {
      if (queue.Push({.first_frame = i, .frames = -i})) {
        ++i;
      } else {
        LetTheOtherRun();
      }
    }
  });
  for (int64_t i = 0; i < kItems; ++i) {
    std::optional<CallbackTimestamp> timestamp;
    while (!(timestamp = queue.Pop())) LetTheOtherRun();
    ASSERT_EQ(timestamp->first_frame, i);
    ASSERT_EQ(timestamp->frames, -i);
  }
}

TEST(BoundedQueue, RefusesWhenFull) {
  BoundedQueue<int, 2> queue;
  EXPECT_TRUE(queue.Push(1) && queue.Push(2));
  EXPECT_FALSE(queue.Push(3));
  EXPECT_EQ(queue.Pop(), 1);
}

// Frame n holds n + 1 and its negative. The writer stops now and then, so that the reader
// overtakes.
void WriteNumberedFrames(FrameRing& ring, const std::stop_token& stop) {
  constexpr int kFrames = 96;
  std::vector<float> frames(2 * kFrames);
  for (int chunk = 1; !stop.stop_requested(); ++chunk) {
    while (ring.written() - ring.played() > FrameRing::kFrames / 2 && !stop.stop_requested()) {
      LetTheOtherRun();
    }
    for (int i = 0; i < kFrames; ++i) {
      frames[2 * i] = static_cast<float>(ring.written() + i + 1);
      frames[2 * i + 1] = -frames[2 * i];
    }
    if (!ring.Write(frames)) ring.WriteSilenceUntil(ring.played() + 1000);
    while (chunk % 1000 == 0 && ring.played() <= ring.written() && !stop.stop_requested()) {
      LetTheOtherRun();
    }
  }
}

TEST(FrameRing, AFrameSoundsInItsOwnPlaceOrNotAtAll) {
  const auto ring = std::make_unique_for_overwrite<FrameRing>();
  ring->Open(2);
  const std::jthread writer([&](const std::stop_token& stop) { WriteNumberedFrames(*ring, stop); });
  std::vector<float> out(2 * 500);
  for (int64_t heard = 0; heard < 10 * FrameRing::kFrames; LetTheOtherRun()) {
    const int64_t first = ring->played();
    ring->Read(out);
    for (int i = 0; i < 500; ++i) {
      ASSERT_EQ(out[2 * i], -out[2 * i + 1]);
      if (out[2 * i] == 0) continue;
      ASSERT_EQ(out[2 * i], static_cast<float>(first + i + 1));
      ++heard;
    }
  }
}

TEST(Mailbox, KeepsEachSendersMessagesInOrder) {
  constexpr int kEach = 2000;
  Mailbox mailbox;
  const std::jthread stream([&] {
    for (int i = 0; i < kEach; ++i) mailbox.Post(Block{.begin = TickAt(i), .state = "state"});
  });
  const std::jthread prober([&] {
    for (int i = 0; i < kEach; ++i) mailbox.Post(ClockFix{.timeline_time = TickAt(i)});
  });
  for (int blocks = 0, fixes = 0; blocks + fixes < 2 * kEach;) {
    for (const Message& message : mailbox.AwaitMessages(Seconds(60))) {
      if (const auto* block = std::get_if<Block>(&message)) {
        ASSERT_EQ(block->begin, TickAt(blocks++));
      } else {
        ASSERT_EQ(std::get<ClockFix>(message).timeline_time, TickAt(fixes++));
      }
    }
  }
}

TEST(Mailbox, GivesTheLatestReportAndLetsAWaiterGo) {
  constexpr int kLast = 2000;
  Mailbox mailbox;
  const std::jthread render([&] {
    for (int i = 1; i <= kLast; ++i) mailbox.Post(Report{.underruns = i});
  });
  for (int64_t seen = 0; seen < kLast;) {
    const int64_t next = mailbox.AwaitReport({}).value_or(Report()).underruns;
    ASSERT_GT(next, std::exchange(seen, next));
  }
  const std::jthread waiter([&](std::stop_token stop) { EXPECT_FALSE(mailbox.AwaitReport(stop)); });
}

}  // namespace
}  // namespace temblor::node

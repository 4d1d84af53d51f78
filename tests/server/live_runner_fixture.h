#pragma once

#include <memory>
#include <string>

#include "engine/scene/address.h"
#include "server/installation/session_start.h"
#include "server/log/player.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"
#include "tests/support/files.h"
#include "tests/support/playing.h"

namespace temblor::server {

// A runner with a real log, stepped by hand on a fake clock.
class LiveRunnerFixture : public testing::Test {
 protected:
  // As a server does when it starts. Whatever was playing is dropped as in a crash.
  void Open(const std::string& scene = "quicksand", std::vector<std::string> overrides = {}) {
    Open(test::MakeScene(scene, std::move(overrides)));
  }
  void Open(std::shared_ptr<const Scene> scene) {
    Drop();
    options_.scene = std::move(scene);
    options_.database = folder_ / "log.db";
    log_ = test::Must(LogWriter::Open({.file = options_.database}, clock_));
    runner_ = test::Must(OpenLive(options_, *log_, clock_));
  }
  void Drop() {
    runner_.reset();
    log_.reset();
  }

  void Play(Ticks span) {
    for (const LocalTime end = clock_.Now() + span; clock_.Now() < end;) {
      clock_.SleepUntil(std::min(runner_->Step(), end), {});
    }
    runner_->Step();
  }

  LoggedInput Assign(const std::string& assignment) const {
    return {.input = test::Must(SetInput(*broadcast().scene(), assignment)), .sender = "test"};
  }
  Receipt Set(const std::string& assignment) {
    const Answer answer = runner_->Submit({.inputs = {Assign(assignment)}});
    Play(Ticks(150));  // Long enough also for a timeline that has yet to begin.
    return test::Must(answer.get());
  }

  Receipt Edit(const std::string& scene) {
    const Receipt receipt = test::Must(runner_->Edit(test::MakeScene(scene), "test"));
    Play(Ticks(150));
    return receipt;
  }

  Value WholeValueOf(const std::string& part, const char* parameter) const {
    return runner_->CopySettings()
        .parts[test::Must(broadcast().scene()->FindPart(part))]
        .parameters()[parameter];
  }
  double ValueOf(const std::string& part, const char* parameter) const {
    return runner_->Inspect([&](const Engine& engine) {
      return engine.part(test::Must(engine.scene().FindPart(part))).parameters()[parameter].number;
    });
  }
  std::string State() const {
    return runner_->Inspect([](const Engine& engine) { return engine.Save(); });
  }
  Tick Computed() const {
    return runner_->Inspect([](const Engine& engine) { return engine.now(); });
  }
  Tick Sounding() const { return std::chrono::floor<Ticks>(broadcast().clock().Now()); }
  Broadcast& broadcast() const { return *runner_->broadcast(); }

  LogReader Reader() const {
    test::Must(log_->Flush());
    return test::Must(LogReader::Open(options_.database));
  }
  // The state that the log gives for the tick that the runner has reached.
  std::string LoggedState() const {
    const LogReader reader = Reader();
    SessionPlayer player = test::Must(SessionPlayer::Open(reader, broadcast().info().session));
    test::Must(player.Seek(Computed()));
    return player.engine().Save();
  }

  test::TemporaryFolder folder_;
  test::FakeClock clock_;
  Options options_;
  std::unique_ptr<LogWriter> log_;
  std::shared_ptr<LiveRunner> runner_;
};

}  // namespace temblor::server

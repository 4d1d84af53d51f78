#pragma once

#include <fstream>

#include "base/files.h"
#include "server/log/player.h"
#include "server/log/writer.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"
#include "tests/support/files.h"
#include "tests/support/playing.h"

namespace temblor::server {

// An engine that plays into a log on a fake clock, as a server's would.
class LoggedPlay : public testing::Test {
 protected:
  LoggedPlay() {
    options_.file = folder_ / "log.db";
    options_.commit_interval = std::chrono::milliseconds(5);
  }

  void OpenWriter() {
    writer_.reset();
    writer_ = test::Must(LogWriter::Open(options_, clock_));
  }

  void Begin(const std::shared_ptr<const Scene>& scene = test::MakeScene("quicksand")) {
    if (!writer_) OpenWriter();
    engine_ = test::Must(Engine::Start(scene));
    writer_->Begin(*engine_, absl::StrCat("timeline-", ++timelines_), clock_.Now());
  }

  // One tick.
  void Step(const std::vector<LoggedInput>& logged = {}) {
    std::vector<Input> inputs;
    for (const LoggedInput& input : logged) {
      if (!input.unplayed) inputs.push_back(input.input);
    }
    for (const Input& input : inputs) played_.push_back({engine_->now(), input});
    engine_->Advance(inputs);
    clock_.Advance(Ticks(1));
    writer_->Record(*engine_, clock_.Now(), logged);
    events_.insert(events_.end(), engine_->events().begin(), engine_->events().end());
  }

  void PlayTo(int64_t tick) {
    while (engine_->now() < TickAt(tick)) Step();
  }

  void End() {
    writer_->End(*engine_);
    test::Must(writer_->Flush());
  }

  LoggedInput Setting(const std::string& assignment) const {
    return {test::SetAt(engine_->scene(), 0, assignment).input, "tester"};
  }
  static LoggedInput Next() { return {{.kind = Input::Kind::kNext}, "tester"}; }
  static LoggedInput Visitor(const std::string& id = "") {
    return {{.kind = Input::Kind::kTrigger, .target = "entrance", .values = {87}}, "door", id};
  }

  LogReader Reader() const { return test::Must(LogReader::Open(options_.file)); }
  SessionInfo Session(int64_t id = 1) const { return test::Must(Reader().Session(id)); }

  static std::string LoggedStateAt(const LogReader& reader, int64_t session, Tick tick) {
    SessionPlayer player = test::Must(SessionPlayer::Open(reader, session));
    test::Must(player.Seek(tick));
    return player.engine().Save();
  }

  static std::string BytesOf(const std::filesystem::path& file) {
    return test::Must(ReadFile(file, 1 << 30));
  }

  // In place, as a failing disk would.
  static void Overwrite(const std::filesystem::path& file, int64_t at, const std::string& bytes) {
    std::fstream(file, std::ios::in | std::ios::out | std::ios::binary).seekp(at) << bytes;
  }

  test::TemporaryFolder folder_;
  test::FakeClock clock_;
  LogOptions options_;
  std::optional<Engine> engine_;
  std::unique_ptr<LogWriter> writer_;
  std::vector<TimedInput> played_;
  std::vector<Event> events_;

 private:
  int timelines_ = 0;
};

}  // namespace temblor::server

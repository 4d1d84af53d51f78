#include "server/log/writer.h"

#include <condition_variable>
#include <future>
#include <thread>

#include "base/log.h"
#include "server/log/recorder.h"
#include "server/log/store.h"

namespace temblor::server {
namespace {

// A commit that takes longer than this counts as a fault of the disk.
constexpr std::chrono::seconds kStuckAfter(15);

class ThreadedWriter final : public LogWriter {
 public:
  ThreadedWriter(const LogOptions& options, const Clock& clock)
      : options_(options), clock_(clock), store_(options, cache_, clock), recorder_(clock) {}

  absl::Status Start() {
    const absl::Status status = store_.Open();
    if (absl::IsInvalidArgument(status) || absl::IsFailedPrecondition(status)) return status;
    Conclude(status, {});
    thread_ = std::jthread([this](std::stop_token stop) { Run(stop); });
    return absl::OkStatus();
  }

  void Begin(const Engine& engine, std::string timeline, LocalTime sounds_at) override {
    const std::lock_guard lock(mutex_);
    timeline_ = std::move(timeline);
    recording_ = false;
    if (HasRoom()) StartBatch(engine, sounds_at).begins = engine.shared_scene();
    RequestFlush();
  }

  void Resume(const Engine& engine, const SessionInfo& session, LocalTime sounds_at) override {
    const std::lock_guard lock(mutex_);
    timeline_ = session.timeline;
    StartBatch(engine, sounds_at).resumes = session.id;
    RequestFlush();
  }

  void Record(const Engine& engine, LocalTime sounds_at,
              std::span<const LoggedInput> inputs) override {
    for (const LoggedInput& input : inputs) {
      if (!input.event_id.empty()) cache_.AddEvent(input.event_id);
    }
    const std::lock_guard lock(mutex_);
    if (!timeline_) return;
    if (!recording_) {
      if (!HasRoom()) return;
      StartBatch(engine, sounds_at).begins = engine.shared_scene();
    }
    recorder_.Record(engine, sounds_at, inputs, Latest());
    if (!HasRoom()) {
      Latest().ended = true;
      recording_ = false;
    }
  }

  void End(const Engine& engine) override {
    const std::lock_guard lock(mutex_);
    if (recording_) {
      recorder_.AddState(engine, Latest());
      Latest().ended = true;
    }
    timeline_.reset();
    recording_ = false;
    RequestFlush();
  }

  void Commit(Committed done) override {
    const std::lock_guard lock(mutex_);
    absl::Status known = fault_;
    if (known.ok() && timeline_ && !recording_) known = absl::UnavailableError("the disk is slow");
    waiters_.push_back({std::move(done), known});
    wake_.notify_one();
  }

  std::optional<int64_t> session() const override {
    const std::lock_guard lock(mutex_);
    return session_;
  }

  LogHealth health() const override {
    const std::lock_guard lock(mutex_);
    LogHealth health = health_;
    const bool stuck = writing_since_ && clock_.Now() - *writing_since_ > kStuckAfter;
    health.writing = fault_.ok() && !stuck;
    if (health.writing) return health;
    health.alarms.push_back(
        {"log_failing", absl::StrCat("The sound plays on, but is not being logged: ",
                                     stuck ? "the disk does not answer" : fault_.message(), ".")});
    return health;
  }

  bool HasEvent(const std::string& event_id) const override { return cache_.HasEvent(event_id); }
  void Keep(const std::string& kind, const std::string& name,
            std::optional<std::string> value) override {
    cache_.Keep({kind, name}, std::move(value));
  }
  KeptValues Kept(const std::string& kind) const override { return cache_.Kept(kind); }

 private:
  struct Waiter {
    Committed done;
    absl::Status known;  // A fault that may have cost it its records before it asked.
  };

  // These four need the lock.

  bool HasRoom() const {
    size_t bytes = bytes_in_hand_;
    for (const LogBatch& batch : waiting_) bytes += batch.bytes;
    return bytes <= options_.max_backlog_bytes;
  }

  LogBatch& StartBatch(const Engine& engine, LocalTime sounds_at) {
    recording_ = true;
    LogBatch& batch = waiting_.emplace_back(LogBatch{.timeline = *timeline_});
    recorder_.Start(engine, sounds_at, batch);
    return batch;
  }

  LogBatch& Latest() {
    return waiting_.empty() ? waiting_.emplace_back(taken_up_to_) : waiting_.back();
  }

  void RequestFlush() {
    waiters_.push_back({[](const absl::Status&) {}, fault_});
    wake_.notify_one();
  }

  // The rest runs on the writer's thread.

  void Run(std::stop_token stop) {
    auto due = std::chrono::steady_clock::now() + options_.commit_interval;
    for (bool last = false; !last;) {
      std::unique_lock lock(mutex_);
      wake_.wait_until(lock, stop, due, [&] { return !waiters_.empty(); });
      last = stop.stop_requested();
      const std::vector<Waiter> waiters = std::exchange(waiters_, {});
      absl::Status status = fault_;
      lock.unlock();

      // A failing disk is tried only now and then, however many callers there are.
      const bool attempt = status.ok() || last || std::chrono::steady_clock::now() >= due;
      if (attempt) status = WriteWaiting();
      for (const Waiter& waiter : waiters)
        waiter.done(Verdict(status.ok() ? waiter.known : status));
      if (!attempt) continue;
      if (!last) store_.Prune();
      due = std::chrono::steady_clock::now() + options_.commit_interval;
    }
  }

  static absl::Status Verdict(const absl::Status& status) {
    if (status.ok()) return status;
    return absl::DataLossError(status.message());
  }

  absl::Status WriteWaiting() {
    std::unique_lock lock(mutex_);
    std::vector<LogBatch> batches = std::exchange(waiting_, {});
    for (const LogBatch& batch : batches) {
      bytes_in_hand_ += batch.bytes;
      taken_up_to_ = {
          .timeline = batch.timeline, .end = batch.end, .end_local_time = batch.end_local_time};
    }
    writing_since_ = clock_.Now();
    lock.unlock();
    absl::Status status = store_.Write(batches);
    if (status.ok()) batches.clear();
    Conclude(status, std::move(batches));
    return status;
  }

  void Conclude(const absl::Status& status, std::vector<LogBatch> unwritten) {
    // Only this thread changes `fault_`.
    if (!status.ok() && fault_.ok()) Log("log", "Playing on, but not logging: ", status.message());
    if (status.ok() && !fault_.ok()) Log("log", "Logging again");
    LogHealth health = store_.Health();

    const std::lock_guard lock(mutex_);
    health_ = std::move(health);
    fault_ = status;
    session_ = store_.session();
    writing_since_.reset();
    bytes_in_hand_ = 0;
    waiting_.insert(waiting_.begin(), std::make_move_iterator(unwritten.begin()),
                    std::make_move_iterator(unwritten.end()));
    if (!absl::IsNotFound(status)) return;
    waiting_.clear();
    recording_ = false;
    for (Waiter& waiter : waiters_) waiter.known = status;
  }

  const LogOptions options_;
  const Clock& clock_;
  SettingsCache cache_;
  Store store_;

  mutable std::mutex mutex_;  // Guards the rest, and is never held while the disk works.
  std::condition_variable_any wake_;
  Recorder recorder_;
  std::optional<std::string> timeline_;  // From Begin or Resume until End.
  bool recording_ = false;               // If not, a new session begins as soon as there is room.
  std::vector<LogBatch> waiting_;
  LogBatch taken_up_to_;  // Empty, and continues what the thread last took.
  size_t bytes_in_hand_ = 0;
  std::vector<Waiter> waiters_;
  std::optional<LocalTime> writing_since_;
  absl::Status fault_;
  std::optional<int64_t> session_;
  LogHealth health_;

  std::jthread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<LogWriter>> LogWriter::Open(const LogOptions& options,
                                                           const Clock& clock) {
  auto writer = std::make_unique<ThreadedWriter>(options, clock);
  RETURN_IF_ERROR(writer->Start());
  return writer;
}

absl::Status LogWriter::Flush() {
  const auto verdict = std::make_shared<std::promise<absl::Status>>();
  Commit([verdict](const absl::Status& status) { verdict->set_value(status); });
  return verdict->get_future().get();
}

}  // namespace temblor::server

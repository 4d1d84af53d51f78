#include "server/log/writer.h"

#include <future>

namespace temblor::server {

absl::StatusOr<std::unique_ptr<LogWriter>> LogWriter::Open(const LogOptions& options,
                                                           const Clock& clock) {
  std::unique_ptr<LogWriter> writer(new LogWriter(options, clock));
  const absl::Status opened = writer->disk_.Open();
  if (absl::IsInvalidArgument(opened) || absl::IsFailedPrecondition(opened)) return opened;
  writer->thread_.Start(opened);
  return writer;
}

LogWriter::LogWriter(const LogOptions& options, const Clock& clock)
    : recorder_(clock),
      queue_(options.max_backlog_bytes),
      disk_(options, settings_, recent_events_, clock),
      health_(clock),
      thread_(options, queue_, disk_, health_, clock) {}

void LogWriter::Begin(const Engine& engine, std::string timeline, LocalTime sounds_at) {
  timeline_ = std::move(timeline);
  BeginSession(engine, sounds_at);
  RequestFlush();
}

void LogWriter::Resume(const Engine& engine, const SessionInfo& session, LocalTime sounds_at) {
  timeline_ = session.timeline;
  LogBatch first{.timeline = session.timeline, .resumes = session.id};
  recorder_.Start(engine, sounds_at, first);
  // The outage lasts until the first tick is logged, with the cues that it has missed.
  first.end = {engine.now(), session.end_wall_time};
  queue_.OpenSession(std::move(first));
  RequestFlush();
}

void LogWriter::Record(const Engine& engine, LocalTime sounds_at,
                       std::span<const LoggedInput> inputs) {
  for (const LoggedInput& input : inputs) {
    if (!input.event_id.empty()) recent_events_.Add(input.event_id);
  }
  const auto record = [&](LogBatch& batch) { recorder_.Record(engine, sounds_at, inputs, batch); };
  if (!timeline_ || queue_.Append(record)) return;
  // After a gap, the timeline goes on as a new session.
  BeginSession(engine, sounds_at);
  queue_.Append(record);
}

void LogWriter::RecordEdit(const Engine& engine, const std::string& sender) {
  queue_.Append([&](LogBatch& batch) { recorder_.AddEdit(engine, sender, batch); });
  RequestFlush();
}

void LogWriter::RecordState(const Engine& engine) {
  queue_.Append([&](LogBatch& batch) { recorder_.AddState(engine, batch); });
}

void LogWriter::End(const Engine& engine) {
  queue_.EndSession([&](LogBatch& batch) { recorder_.AddState(engine, batch); });
  timeline_.reset();
  RequestFlush();
}

absl::Status LogWriter::Flush() {
  const auto result = std::make_shared<std::promise<absl::Status>>();
  Commit([result](const absl::Status& status) { result->set_value(status); });
  return result->get_future().get();
}

void LogWriter::BeginSession(const Engine& engine, LocalTime sounds_at) {
  if (!queue_.HasRoom()) return queue_.StartGap();
  LogBatch first{.timeline = *timeline_, .begins = engine.shared_scene()};
  recorder_.Start(engine, sounds_at, first);
  queue_.OpenSession(std::move(first));
}

void LogWriter::RequestFlush() {
  Commit([](const absl::Status&) {});
}

}  // namespace temblor::server

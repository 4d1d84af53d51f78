#include "audio-node/node.h"

#include <thread>

#include "audio-node/device/driver_process.h"
#include "audio-node/device/realtime_priority.h"
#include "audio-node/network/link.h"
#include "audio-node/reporter.h"
#include "audio-node/sound/device_output.h"
#include "audio-node/sound/file_output.h"
#include "base/files.h"
#include "base/host_name.h"
#include "base/sound_file_type.h"
#include "base/watchdog.h"

namespace temblor::node {
namespace {

absl::StatusOr<std::unique_ptr<Output>> MakeOutput(const NodeOptions& options) {
  if (!options.record) {
    return std::make_unique<DeviceOutput>(options, StartDriverProcess, SystemClock());
  }
  // Better to learn now that the file cannot be written than when a server comes.
  RETURN_IF_ERROR(SoundFileType::Of(*options.record).status());
  RETURN_IF_ERROR(PendingFile::Create(*options.record).status());
  return std::make_unique<FileOutput>(*options.record, SystemClock());
}

// The render thread's whole life.
absl::Status Render(Output& output, Mailbox& mailbox, const std::stop_token& stop) {
  const Clock& clock = SystemClock();
  StreamQueue streams;
  Reporter reporter;
  Heartbeat heart("the node's render thread");
  while (!output.finished()) {
    for (Message& message : mailbox.AwaitMessages(output.sleep_time()))
      streams.Take(std::move(message));
    if (stop.stop_requested()) output.Stop();
    RETURN_IF_ERROR(output.Step(streams));
    heart.Beat();
    if (std::optional<Report> report = reporter.Observe(streams, output, clock.Now())) {
      mailbox.Post(*std::move(report));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status RunNode(const NodeOptions& options, std::stop_token stop) {
  NodeOptions named = options;
  if (named.name.empty()) named.name = HostName();
  ASSIGN_OR_RETURN(std::unique_ptr<Output> output, MakeOutput(named));

  Mailbox mailbox;
  absl::Status rendered;
  std::stop_source leave;
  std::jthread render_thread([&](const std::stop_token& finish) {
    if (!named.record) AskForPriority(Priority::kRendering);
    rendered = Render(*output, mailbox, finish);
    output.reset();  // Here, because the device's driver is killed when this thread ends.
    leave.request_stop();
  });
  const std::stop_callback pass_on(
      stop, [source = render_thread.get_stop_source()]() mutable { source.request_stop(); });

  const absl::Status joined = StayJoined(named, mailbox, leave.get_token());
  render_thread.request_stop();
  render_thread.join();
  return joined.ok() ? rendered : joined;
}

}  // namespace temblor::node

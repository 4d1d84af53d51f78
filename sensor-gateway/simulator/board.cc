#include "sensor-gateway/simulator/board.h"

#include <random>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_format.h>
#include <absl/strings/strip.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "base/log.h"
#include "engine/core/names.h"
#include "sensor-gateway/formats/stamp.h"
#include "sensor-gateway/sensing/filters.h"
#include "sensor-gateway/transports/udp.h"

namespace temblor::gateway {
namespace {

constexpr std::chrono::seconds kGatewayAnswersWithin{1};
constexpr int kMostAttempts = 5;
constexpr size_t kLongestBodyBytes = kMaxMessageBytes - 96;  // The rest is for its stamp.

class SimulatedBoard {
 public:
  SimulatedBoard(HostPort gateway, Descriptor socket, std::optional<std::string> key)
      : gateway_(std::move(gateway)), socket_(std::move(socket)), key_(std::move(key)) {}

  // Tries again, since a gateway may be starting, or want a new nonce. If `patient`, it waits for
  // as long as the gateway is away.
  absl::Status Deliver(const std::string& body, std::stop_token stop, bool patient = false) {
    if (body.size() > kLongestBodyBytes) {
      return absl::PermissionDeniedError(
          absl::StrCat("a message may have at most ", kLongestBodyBytes, " bytes"));
    }
    // Each try has the same count, so that a gateway which is only slow takes it once.
    ++stamp_.count;
    absl::Status status;
    int attempt = 0;
    for (int left = kMostAttempts; left > 0 && !stop.stop_requested(); ++attempt) {
      if (attempt == kMostAttempts) Log("sensor", status.message(), "; trying again");
      const LocalTime deadline = SystemClock().Now() + kGatewayAnswersWithin;
      status = Attempt(body);
      if (!patient || !absl::IsUnavailable(status)) --left;
      if (absl::IsUnavailable(status)) {
        SystemClock().SleepUntil(deadline, stop);
      } else if (!absl::IsAborted(status)) {
        break;
      }
    }
    // An answer to an earlier try must not pass for that to the next message.
    if (attempt > 0) {
      ASSIGN_OR_RETURN(Descriptor fresh, ConnectUdp(gateway_));
      socket_.emplace(std::move(fresh));
    }
    return status;
  }

 private:
  absl::Status Attempt(const std::string& body) {
    const std::string message = Seal(body, stamp_, key_);
    send(socket_->get(), message.data(), message.size(), 0);
    const std::string bytes = socket_->Read(kGatewayAnswersWithin).value_or("");
    string_view answer = bytes;
    const std::string who = absl::StrCat("the gateway on UDP ", gateway_.ToString());
    if (answer == kAcceptedAnswer) return absl::OkStatus();
    if (answer == kWaitingAnswer) {
      return absl::UnavailableError(absl::StrCat(who, " is waiting for its server"));
    }
    if (absl::ConsumePrefix(&answer, kNonceAnswer) && absl::SimpleAtoi(answer, &stamp_.nonce)) {
      return absl::AbortedError(absl::StrCat(who, " hears another board with this key"));
    }
    if (absl::ConsumePrefix(&answer, kRefusedAnswer)) {
      return absl::PermissionDeniedError(absl::StrCat(
          who, " refused a reading:", answer.empty() ? " `--monitor` there says why" : answer));
    }
    return absl::UnavailableError(absl::StrCat("no gateway answers on UDP ", gateway_.ToString(),
                                               "; start one, or give --udp"));
  }

  const HostPort gateway_;
  std::optional<Descriptor> socket_;
  const std::optional<std::string> key_;
  Stamp stamp_{.boot = std::random_device()()};
};

class LineReader {
 public:
  explicit LineReader(const Descriptor& input) : input_(input) {}

  // Nothing at the end, or at a stop. A line that is too long to send is cut, and still too long.
  absl::StatusOr<std::optional<std::string>> Next(std::stop_token stop) {
    std::string line;
    while (!stop.stop_requested()) {
      const size_t end = unread_.find('\n');
      if (line.size() <= kMaxMessageBytes) line.append(unread_, 0, end);
      if (end != std::string::npos) {
        unread_.erase(0, end + 1);
        return line;
      }
      unread_.clear();
      absl::StatusOr<std::string> more = input_.Read();
      if (absl::IsOutOfRange(more.status()))
        return line.empty() ? std::nullopt : std::optional(line);
      ASSIGN_OR_RETURN(unread_, std::move(more));
    }
    return std::nullopt;
  }

 private:
  const Descriptor& input_;
  std::string unread_;
};

}  // namespace

absl::StatusOr<int> PlayAsBoard(const HostPort& gateway, const std::string& sensor,
                                const std::optional<std::string>& key, std::span<const Ping> pings,
                                std::stop_token stop) {
  ASSIGN_OR_RETURN(Descriptor socket, ConnectUdp(gateway));
  SimulatedBoard board(gateway, std::move(socket), key);
  int accepted = 0;
  LocalTime start = SystemClock().Now();
  for (const Ping& ping : pings) {
    const auto offset = std::chrono::duration_cast<std::chrono::nanoseconds>(ping.time);
    if (!SystemClock().SleepUntil(start + offset, stop)) break;
    const absl::Status status =
        board.Deliver(absl::StrFormat("%s %.1fmm", sensor, 10 * ping.echo.value_or(0)), stop);
    if (stop.stop_requested()) break;
    RETURN_IF_ERROR(status);
    // The recording begins once the gateway listens.
    if (++accepted == 1) start = SystemClock().Now();
  }
  return accepted;
}

absl::Status SendReading(const HostPort& gateway, const std::string& sensor,
                         const std::optional<std::string>& key, string_view reading,
                         std::stop_token stop) {
  ASSIGN_OR_RETURN(Descriptor socket, ConnectUdp(gateway));
  return SimulatedBoard(gateway, std::move(socket), key)
      .Deliver(Addressed(sensor, absl::StrCat(sensor, " ", reading)), stop);
}

absl::StatusOr<int64_t> SendLines(const HostPort& gateway, const std::string& sensor,
                                  const std::optional<std::string>& key, const Descriptor& input,
                                  const std::function<void(int64_t, string_view)>& on_refusal,
                                  std::stop_token stop) {
  ASSIGN_OR_RETURN(Descriptor socket, ConnectUdp(gateway));
  SimulatedBoard board(gateway, std::move(socket), key);
  LineReader reader(input);
  int64_t accepted = 0;
  LocalTime due;
  for (int64_t number = 1;; ++number) {
    ASSIGN_OR_RETURN(const std::optional<std::string> line, reader.Next(stop));
    // A writer that is too fast for the gateway is held back, and loses nothing.
    if (!line || !SystemClock().SleepUntil(due, stop)) return accepted;
    if (absl::StripAsciiWhitespace(*line).empty()) continue;
    due = SystemClock().Now() +
          std::chrono::nanoseconds(std::chrono::seconds(1)) / RateLimiter::kPerSecond;
    // A feed that has begun outlasts a restart of its gateway.
    const absl::Status status = board.Deliver(Addressed(sensor, *line), stop, accepted > 0);
    if (stop.stop_requested()) return accepted;
    const bool misnamed = absl::StrContains(status.message(), "unknown sensor " + Quoted(sensor));
    if (absl::IsPermissionDenied(status) && !misnamed) {
      on_refusal(number, status.message());
      continue;
    }
    RETURN_IF_ERROR(status);
    ++accepted;
  }
}

}  // namespace temblor::gateway

#include "sensor-gateway/simulator/board.h"

#include <random>

#include <absl/strings/numbers.h>
#include <absl/strings/str_format.h>
#include <absl/strings/strip.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "sensor-gateway/formats/stamp.h"
#include "sensor-gateway/transports/udp.h"

namespace temblor::gateway {
namespace {

constexpr std::chrono::seconds kGatewayAnswersWithin{1};
constexpr int kMostAttempts = 5;

class SimulatedBoard {
 public:
  SimulatedBoard(HostPort gateway, Descriptor socket, std::optional<std::string> key)
      : gateway_(std::move(gateway)), socket_(std::move(socket)), key_(std::move(key)) {}

  // Tries again, since a gateway may be starting, or want a new nonce.
  absl::Status Deliver(const std::string& body, std::stop_token stop) {
    absl::Status status;
    for (int attempt = 0; attempt < kMostAttempts && !stop.stop_requested(); ++attempt) {
      const LocalTime deadline = SystemClock().Now() + kGatewayAnswersWithin;
      status = Attempt(body);
      if (absl::IsUnavailable(status)) {
        SystemClock().SleepUntil(deadline, stop);
      } else if (!absl::IsAborted(status)) {
        break;
      }
    }
    return status;
  }

 private:
  absl::Status Attempt(const std::string& body) {
    ++stamp_.count;
    const std::string message = Seal(body, stamp_, key_);
    send(socket_.get(), message.data(), message.size(), 0);
    const std::string bytes = socket_.Read(kGatewayAnswersWithin).value_or("");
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
  const Descriptor socket_;
  const std::optional<std::string> key_;
  Stamp stamp_{.boot = std::random_device()()};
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

}  // namespace temblor::gateway

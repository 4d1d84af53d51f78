#include "sensor-gateway/transports/serial.h"

#include <algorithm>
#include <array>

#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <sys/file.h>
#include <termios.h>

#include "engine/core/names.h"
#include "sensor-gateway/sensing/hub.h"
#include "sensor-gateway/transports/line_splitter.h"

namespace temblor::gateway {
namespace {

// The commonest first.
constexpr std::array kBauds = {9600, 115200, 57600, 38400, 19200, 230400, 4800};
constexpr std::array<speed_t, kBauds.size()> kSpeeds = {B9600,  B115200, B57600, B38400,
                                                        B19200, B230400, B4800};

size_t IndexOfBaud(int baud) {
  return std::find(kBauds.begin(), kBauds.end(), baud) - kBauds.begin();
}

absl::Status SetSpeed(const Descriptor& port, speed_t speed) {
  termios settings{};
  if (tcgetattr(port.get(), &settings) != 0) return SystemError("it is not a serial port");
  cfmakeraw(&settings);
  settings.c_cflag |= CLOCAL | CREAD;
  settings.c_cflag &= ~(CRTSCTS | CSTOPB);
  cfsetspeed(&settings, speed);
  if (tcsetattr(port.get(), TCSANOW, &settings) != 0) return SystemError("cannot set its speed");
  // What piled up while nobody listened is old news.
  tcflush(port.get(), TCIFLUSH);
  return absl::OkStatus();
}

// Returns OK at a stop, or when the speed seems wrong and may be changed.
absl::Status ReadLines(const Descriptor& device, const SerialPort& port, const Origin& origin,
                       Hub& hub, std::stop_token stop) {
  constexpr size_t kTellingBytes = 32;
  constexpr std::chrono::seconds kTellingTime{2};  // Outlasts a boot loader's chatter.
  LineSplitter splitter;
  LocalTime legible_at = SystemClock().Now();
  while (!stop.stop_requested()) {
    ASSIGN_OR_RETURN(const std::string bytes, device.Read());
    if (bytes.empty()) splitter.Pause();
    for (const std::string& line : splitter.Add(bytes)) hub.Receive(origin, line);
    if (splitter.unread() < kTellingBytes) legible_at = SystemClock().Now();
    if (SystemClock().Now() - legible_at < kTellingTime) continue;
    hub.Ignore(origin, bytes, "it is not lines of text, so the speed may be wrong");
    if (!port.baud) break;
    splitter = {};
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<SerialPort> ParseSerialPort(string_view text) {
  SerialPort port;
  if (const size_t equals = text.find('='); equals < text.find('/')) {
    port.sensors = absl::StrSplit(text.substr(0, equals), ',');
    for (const std::string& sensor : port.sensors) RETURN_IF_ERROR(CheckName(sensor));
    text.remove_prefix(equals + 1);
  }
  if (const size_t at = text.rfind('@'); at != string_view::npos) {
    if (!absl::SimpleAtoi(text.substr(at + 1), &port.baud.emplace()) ||
        IndexOfBaud(*port.baud) == kBauds.size()) {
      return Invalid("the speed must be one of ", absl::StrJoin(kBauds, ", "));
    }
    text = text.substr(0, at);
  }
  if (text.empty()) return Invalid("must be [SENSOR=]PATH[@BAUD], such as entrance=/dev/ttyACM0");
  port.path = std::string(text);
  return port;
}

void ListenToSerialPort(const SerialPort& port, Hub& hub, std::stop_token stop) {
  Reconnector reconnector(absl::StrCat("the serial port ", port.path), hub);
  const Origin origin{.via = Origin::Via::kSerial,
                      .from = port.path,
                      .sensors = port.sensors,
                      .link = reconnector.name()};
  size_t speed = IndexOfBaud(port.baud.value_or(kBauds[0]));
  reconnector.Run(stop, [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const Descriptor device, Descriptor::Open(port.path));
    // Two readers would each get half of every line.
    if (flock(device.get(), LOCK_EX | LOCK_NB) != 0) {
      return absl::UnavailableError("another program is using it");
    }
    RETURN_IF_ERROR(SetSpeed(device, kSpeeds[speed]));
    reconnector.Connected();
    while (true) {
      RETURN_IF_ERROR(ReadLines(device, port, origin, hub, stop));
      if (stop.stop_requested()) return absl::OkStatus();
      speed = (speed + 1) % kSpeeds.size();
      RETURN_IF_ERROR(SetSpeed(device, kSpeeds[speed]));
    }
  });
}

}  // namespace temblor::gateway

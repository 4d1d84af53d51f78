// The board, its radio and its HC-SR04. Time passes only inside these calls. A sketch that misuses
// them gets a line that begins with "fault".
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <thread>

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include "WiFiNINA.h"
#include "avr/wdt.h"
#include "settings.h"
#include "world.h"

UartClass Serial;
WiFiClass WiFi;
WDT_t WDT;

namespace {

constexpr int64_t kRadioStartsUs = 760'000;
constexpr int64_t kJoinTakesUs = 300'000;
constexpr int64_t kEchoBeginsUs = 450;

std::optional<int64_t> booted_us;
int64_t fed_us = 0;
int64_t unslept_us = 0;
int64_t serial_busy_until_us = 0;
int64_t serial_byte_us = 0;
std::array<bool, 40> is_output;
std::array<PinStatus, 40> levels;
int64_t trigger_rose_us = 0;
bool pinged = false;

bool radio_started = false;
uint8_t radio_status = WL_IDLE_STATUS;
int64_t joined_us = 0;
sockaddr_in destination;
std::string outgoing;
std::string incoming;

int64_t Now() { return *world.now_us; }

int64_t SinceBoot() {
  if (!booted_us) booted_us = Now();
  return Now() - *booted_us;
}

const Step& CurrentStep() {
  for (const Step& step : world.steps) {
    if (Now() < step.end_us) return step;
  }
  std::_Exit(kStepsEnded);
}

// A late wake-up is not made up for, so the gateway never sees readings closer than they were.
void Pass(int64_t us) {
  SinceBoot();
  if (CurrentStep().real_time && (unslept_us += us) >= 5000) {
    std::this_thread::sleep_for(std::chrono::microseconds(unslept_us));
    unslept_us = 0;
  }
  *world.now_us += us;
  // The watchdog counts cycles of a 1,024 Hz clock.
  if (WDT.CTRLA != 0 && Now() - fed_us > (int64_t{4} << WDT.CTRLA) * 1'000'000 / 1024) {
    Note("watchdog");
    std::_Exit(kWatchdogBit);
  }
}

// Each call of the library is an exchange over SPI, which has no timeout.
void AskRadio() {
  if (CurrentStep().radio_hangs) {
    while (true) Pass(1000);
  }
  Pass(radio_started ? 200 : kRadioStartsUs);
  radio_started = true;
  if (radio_status == WL_NO_SSID_AVAIL && Now() >= joined_us) {
    radio_status = CurrentStep().network ? WL_CONNECTED : WL_CONNECT_FAILED;
  }
  // The radio does not join again unless told to.
  if (radio_status == WL_CONNECTED && !CurrentStep().network) radio_status = WL_DISCONNECTED;
}

}  // namespace

void Note(const std::string& what) { std::printf("%ld %s\n", Now(), what.c_str()); }

// NOLINTNEXTLINE(bugprone-reserved-identifier)
void _PROTECTED_WRITE(uint8_t& reg, uint8_t value) {
  reg = value;
  wdt_reset();
}

void wdt_reset() { fed_us = Now(); }

uint32_t millis() {
  Pass(50);
  return world.first_millis + SinceBoot() / 1000;
}

uint32_t micros() { return world.first_micros + SinceBoot(); }

void delayMicroseconds(unsigned int us) { Pass(us); }

void pinMode(uint8_t pin, PinMode mode) { is_output.at(pin) = mode == OUTPUT; }

void digitalWrite(uint8_t pin, PinStatus level) {
  if (!is_output.at(pin)) Note("fault: a write to an input");
  if (levels[pin] == level) return;
  levels[pin] = level;
  if (pin == LED_BUILTIN) Note(level == HIGH ? "led on" : "led off");
  if (pin != kTriggerPin) return;
  if (level == HIGH) trigger_rose_us = Now();
  pinged = level == LOW && Now() - trigger_rose_us >= 10;
  if (pinged) Note("ping");
}

uint32_t pulseInLong(uint8_t pin, uint8_t state, uint32_t timeout) {
  if (Now() < serial_busy_until_us) Note("fault: serial output during a measurement");
  const int64_t echo_us = CurrentStep().echo_us;
  const bool heard =
      pinged && pin == kEchoPin && state == HIGH && kEchoBeginsUs + echo_us <= timeout;
  pinged = false;
  Pass(heard ? kEchoBeginsUs + echo_us : timeout);
  return heard ? echo_us : 0;
}

void UartClass::begin(uint32_t baud) { serial_byte_us = 10'000'000 / baud; }

size_t UartClass::println(const char* text) {
  const size_t size = std::strlen(text) + 2;
  serial_busy_until_us = std::max(serial_busy_until_us, Now()) + size * serial_byte_us;
  Note(std::string("serial ") + text);
  return size;
}

void UartClass::flush() { Pass(std::max<int64_t>(serial_busy_until_us - Now(), 0)); }

int WiFiClass::begin(const char* ssid) { return begin(ssid, ""); }

// With no network in reach this waits out the whole timeout, as the library can.
int WiFiClass::begin(const char* ssid, const char* passphrase) {
  AskRadio();
  Note("join");
  if (std::strcmp(ssid, kNetwork) != 0 || std::strcmp(passphrase, kPassword) != 0) {
    Note("fault: wrong credentials");
  }
  radio_status = WL_NO_SSID_AVAIL;
  joined_us = Now() + kJoinTakesUs;
  for (const uint32_t start = millis(); millis() - start < timeout_;) {
    Pass(100'000);
    if (status() == WL_CONNECTED) return WL_CONNECTED;
  }
  return WL_IDLE_STATUS;
}

uint8_t WiFiClass::status() {
  AskRadio();
  return radio_status;
}

void WiFiClass::noLowPowerMode() { AskRadio(); }

// On any free port, so that tests can run side by side.
uint8_t WiFiUDP::begin(uint16_t /*port*/) {
  stop();
  AskRadio();
  socket_ = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0);
  const sockaddr_in local{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  return bind(socket_, reinterpret_cast<const sockaddr*>(&local), sizeof(local)) == 0 ? 1 : 0;
}

void WiFiUDP::stop() {
  if (socket_ < 0) return;
  AskRadio();
  close(socket_);
  socket_ = -1;
}

int WiFiUDP::beginPacket(IPAddress ip, uint16_t port) {
  AskRadio();
  destination = {.sin_family = AF_INET, .sin_port = htons(port)};
  std::memcpy(&destination.sin_addr, ip.bytes, sizeof(destination.sin_addr));
  outgoing.clear();
  return 1;
}

size_t WiFiUDP::write(const uint8_t* buffer, size_t size) {
  AskRadio();
  outgoing.append(reinterpret_cast<const char*>(buffer), size);
  return size;
}

int WiFiUDP::endPacket() {
  AskRadio();
  if (radio_status != WL_CONNECTED) return 0;
  if (socket_ < 0) Note("fault: no socket");
  Note("send " + outgoing);
  sendto(socket_, outgoing.data(), outgoing.size(), 0,
         reinterpret_cast<const sockaddr*>(&destination), sizeof(destination));
  return 1;
}

int WiFiUDP::parsePacket() {
  AskRadio();
  std::array<char, 1500> bytes;
  incoming.assign(bytes.data(), std::max<ssize_t>(recv(socket_, bytes.data(), bytes.size(), 0), 0));
  return static_cast<int>(incoming.size());
}

int WiFiUDP::read(char* buffer, size_t len) {
  const size_t size = incoming.copy(buffer, len);
  incoming.erase(0, size);
  return static_cast<int>(size);
}

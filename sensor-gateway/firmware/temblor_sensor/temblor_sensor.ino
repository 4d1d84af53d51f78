// An HC-SR04 on an Arduino Uno WiFi Rev2, as a sensor for Temblor. See docs/tasks/arduino.md.
//
// Nothing here calls delay(): this core's can miss its end when micros() wraps.
#include <WiFiNINA.h>
#include <avr/wdt.h>

#include "messenger.h"
#include "settings.h"  // Your copy of settings.example.h.
#include "supervisor.h"

static_assert(sizeof(kSensorName) <= firmware::kMaxNameBytes + 1, "the name is too long");
static_assert(sizeof(kSensorKey) == 1 ||
                  (sizeof(kSensorKey) > 16 && sizeof(kSensorKey) <= firmware::kMaxKeyBytes + 1),
              "a key has 16 to 64 characters");

const uint16_t kLocalPort = 7442;
const uint32_t kEchoTimeoutUs = 30000;

WiFiUDP udp;
firmware::Messenger messenger(kSensorName, kSensorKey);
firmware::Supervisor supervisor;
const char* shown = nullptr;

uint16_t Measure() {
  digitalWrite(kTriggerPin, HIGH);
  delayMicroseconds(12);
  digitalWrite(kTriggerPin, LOW);
  // pulseIn counts turns of a loop, and so reads short whenever an interrupt comes.
  return firmware::EchoToMillimetres(pulseInLong(kEchoPin, HIGH, kEchoTimeoutUs));
}

void Join() {
  udp.stop();
  if (kPassword[0] == '\0') {
    WiFi.begin(kNetwork);
  } else {
    WiFi.begin(kNetwork, kPassword);
  }
}

void KeepNetwork() {
  bool online = WiFi.status() == WL_CONNECTED;
  if (online && !supervisor.online()) {
    WiFi.noLowPowerMode();  // A dozing radio holds datagrams back.
    online = udp.begin(kLocalPort) == 1;
    messenger.Identify(micros());  // Joining never takes the same time twice.
  }
  supervisor.SetOnline(online, millis());
  if (supervisor.TakeJoin(millis())) Join();
}

void HearAnswers() {
  // Only so many, so that a flood cannot keep the watchdog waiting.
  for (uint8_t i = 0; i < 4 && udp.parsePacket() > 0; ++i) {
    char answer[24] = {};
    udp.read(answer, sizeof(answer) - 1);
    supervisor.HandleAnswer(messenger.HandleAnswer(answer), millis());
  }
}

void Send(uint16_t millimetres) {
  char message[firmware::kMessageBytes];
  const size_t size = messenger.Compose(millimetres, message);
  if (udp.beginPacket(IPAddress(kGatewayAddress), kGatewayPort) != 1) return;
  udp.write(reinterpret_cast<const uint8_t*>(message), size);
  udp.endPacket();
}

void Show() {
  const firmware::State state = supervisor.state(millis());
  digitalWrite(LED_BUILTIN, firmware::IsLit(state, millis()) ? HIGH : LOW);
  if (shown == firmware::Describe(state)) return;
  shown = firmware::Describe(state);
  Serial.println(shown);
  Serial.flush();  // The port's interrupts must be over before the next echo is timed.
}

void setup() {
  // First of all, because any call of WiFiNINA can wait for the radio for ever. A restart of the
  // sketch also resets the radio.
  _PROTECTED_WRITE(WDT.CTRLA, WDT_PERIOD_8KCLK_gc);
  pinMode(LED_BUILTIN, OUTPUT);
  pinMode(kTriggerPin, OUTPUT);
  pinMode(kEchoPin, INPUT);
  Serial.begin(115200);
  WiFi.setTimeout(0);  // Or WiFi.begin would wait for 50 s, and the watchdog for only 8.
  supervisor.Start(millis());
}

void loop() {
  if (!supervisor.WantsRestart(millis())) wdt_reset();
  Show();
  if (!supervisor.TakePing(millis())) return;
  const uint16_t millimetres = Measure();
  KeepNetwork();
  if (!supervisor.online()) return;
  HearAnswers();
  Send(millimetres);
}

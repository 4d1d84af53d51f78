// Stands in for the megaAVR core (1.8.8), as far as the sketch uses it. An AVR's `unsigned long` is
// uint32_t here, so that times wrap as they do there.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum PinStatus { LOW, HIGH };
enum PinMode { INPUT, OUTPUT };
constexpr uint8_t LED_BUILTIN = 25;

uint32_t millis();
uint32_t micros();
void delayMicroseconds(unsigned int us);
void pinMode(uint8_t pin, PinMode mode);
void digitalWrite(uint8_t pin, PinStatus level);
uint32_t pulseInLong(uint8_t pin, uint8_t state, uint32_t timeout);

class UartClass {
 public:
  void begin(uint32_t baud);
  size_t println(const char* text);
  void flush();
};
extern UartClass Serial;

class IPAddress {
 public:
  explicit IPAddress(const uint8_t* address) : bytes(address) {}
  const uint8_t* bytes;
};

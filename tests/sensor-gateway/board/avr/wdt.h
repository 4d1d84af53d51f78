// Stands in for the ATmega4809's watchdog.
#pragma once

#include <stdint.h>

struct WDT_t {
  uint8_t CTRLA;
};
extern WDT_t WDT;

constexpr uint8_t WDT_PERIOD_8KCLK_gc = 0x0B;

// NOLINTNEXTLINE(bugprone-reserved-identifier): avr-libc's name.
void _PROTECTED_WRITE(uint8_t& reg, uint8_t value);
void wdt_reset();

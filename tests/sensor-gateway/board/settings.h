// The sketch's settings, with those that a test chooses left open.
#pragma once

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

const char kNetwork[] = "gallery";
const char kPassword[] = "open sesame";
const uint8_t kGatewayAddress[4] = {127, 0, 0, 1};
extern uint16_t kGatewayPort;
const char kSensorName[] = "entrance";
// A file that includes this first has the key before it makes its own variables.
inline char kSensorKey[65];
inline const char* const kKeyFromEnvironment =
    strncpy(kSensorKey, getenv("KEY") ? getenv("KEY") : "", 64);
const uint8_t kTriggerPin = 7;
const uint8_t kEchoPin = 8;

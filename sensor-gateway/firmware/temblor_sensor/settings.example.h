// Copy this file to settings.h, which git ignores, and fill it in.
#pragma once

#include <stdint.h>

// A 2.4 GHz network. Leave the password empty for an open one.
const char kNetwork[] = "gallery";
const char kPassword[] = "";

// The computer that runs `temblor gateway --udp 0.0.0.0:7442`. A number and not a name, because
// looking up a name can take longer than the watchdog waits.
const uint8_t kGatewayAddress[4] = {192, 168, 1, 10};
const uint16_t kGatewayPort = 7442;

// The name of a [[sensor]] in the scene.
const char kSensorName[] = "entrance";

// Empty, or this sensor's key from the gateway's --keys file: 16 to 64 characters.
const char kSensorKey[] = "";

const uint8_t kTriggerPin = 7;
const uint8_t kEchoPin = 8;

// Stands in for WiFiNINA (2.1.0), as far as the sketch uses it.
#pragma once

#include "Arduino.h"

enum { WL_IDLE_STATUS, WL_NO_SSID_AVAIL, WL_CONNECTED = 3, WL_CONNECT_FAILED, WL_DISCONNECTED = 6 };

class WiFiClass {
 public:
  int begin(const char* ssid);
  int begin(const char* ssid, const char* passphrase);
  uint8_t status();
  void noLowPowerMode();
  void setTimeout(uint32_t timeout) { timeout_ = timeout; }

 private:
  uint32_t timeout_ = 50000;
};
extern WiFiClass WiFi;

// A real socket, on loopback.
class WiFiUDP {
 public:
  uint8_t begin(uint16_t port);
  void stop();
  int beginPacket(IPAddress ip, uint16_t port);
  size_t write(const uint8_t* buffer, size_t size);
  int endPacket();
  int parsePacket();
  int read(char* buffer, size_t len);

 private:
  int socket_ = -1;
};

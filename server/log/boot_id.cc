#include "server/log/boot_id.h"

#include <fstream>

namespace temblor::server {

const std::optional<std::string>& BootId() {
  static const auto id = []() -> std::optional<std::string> {
    std::ifstream file("/proc/sys/kernel/random/boot_id");
    if (std::string text; file >> text) return text;
    return std::nullopt;
  }();
  return id;
}

}  // namespace temblor::server

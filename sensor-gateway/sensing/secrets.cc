#include "sensor-gateway/sensing/secrets.h"

#include <absl/strings/match.h>

#include "base/files.h"
#include "base/text_decoding.h"
#include "engine/core/names.h"
#include "engine/text/setting.h"

namespace temblor::gateway {

absl::StatusOr<std::vector<SensorKey>> ReadKeys(const std::optional<std::string>& path) {
  std::vector<SensorKey> keys;
  if (!path) return keys;
  ASSIGN_OR_RETURN(const std::string text, ReadTextFile(*path));
  ASSIGN_OR_RETURN(const Setting table, ParseToml(text, *path));
  for (const Setting& entry : table.items) {
    // Shorter ones can be guessed from a captured datagram; longer ones do not fit the sketch.
    if (entry.type != Setting::Type::kText || entry.text.size() < 16 || entry.text.size() > 64) {
      return entry.Error("a key must be 16 to 64 characters in quotes");
    }
    if (KeyOf(keys, entry.key)) return entry.Error("this sensor has a key already");
    keys.push_back({entry.key, entry.text});
  }
  if (keys.empty()) return Invalid(*path, ": there is no line such as entrance = \"KEY\"");
  return keys;
}

std::optional<std::string> KeyOf(const std::vector<SensorKey>& keys, string_view sensor) {
  for (const SensorKey& entry : keys) {
    if (SameName(entry.name, sensor)) return entry.key;
  }
  return std::nullopt;
}

absl::StatusOr<std::string> ReadPassword(const std::string& path) {
  ASSIGN_OR_RETURN(std::string text, ReadTextFile(path));
  text.erase(text.find_last_not_of('\n') + 1);
  if (text.empty() || absl::StrContains(text, '\n')) {
    return Invalid(path, ": must hold the password alone, on one line");
  }
  return text;
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path, size_t max_bytes) {
  const absl::StatusOr<std::string> bytes = ReadFile(path, max_bytes);
  if (!bytes.ok()) return Invalid(bytes.status().message());
  absl::StatusOr<std::string> text = DecodeText(*bytes);
  RETURN_IF_ERROR(Within(path, text.status()));
  return text;
}

}  // namespace temblor::gateway

#include "server/log/time_zones.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "engine/core/names.h"

namespace temblor::server {
namespace {

// Abseil would open any path, and remembers for ever each name that it was asked for.
bool IsInZoneDatabase(const std::string& name) {
  const auto allowed = [](char c) {
    return absl::ascii_isalnum(c) || absl::StrContains("/_+-", c);
  };
  if (name.empty() || name[0] == '/' || absl::StrContains(name, "//")) return false;
  const char* const folder = std::getenv("TZDIR");
  std::error_code error;
  return std::ranges::all_of(name, allowed) &&
         std::filesystem::is_regular_file(
             std::filesystem::path(folder != nullptr ? folder : "/usr/share/zoneinfo") / name,
             error);
}

}  // namespace

absl::StatusOr<absl::TimeZone> FindTimeZone(const std::string& name) {
  absl::TimeZone zone = name.empty() ? absl::LocalTimeZone() : absl::UTCTimeZone();
  if (name.empty() || name == "UTC" || (IsInZoneDatabase(name) && absl::LoadTimeZone(name, &zone)))
    return zone;
  return Invalid("the computer with the log knows no time zone ", Quoted(name),
                 "; give a name from `timedatectl list-timezones`, such as Europe/Oslo");
}

std::string LocalTimeZoneName() {
  std::string name = absl::LocalTimeZone().name();
  if (!absl::StartsWith(name, "/")) return name;
  constexpr string_view kFolder = "zoneinfo/";
  std::error_code error;
  const std::string file = std::filesystem::canonical(name, error);
  if (const size_t at = file.rfind(kFolder.data()); at != std::string::npos) {
    name = file.substr(at + kFolder.size());
    return name == "Etc/UTC" ? "UTC" : name;
  }
  // Where /etc/localtime is a copy, and not a link.
  std::string written;
  std::ifstream("/etc/timezone") >> written;
  return name == "/etc/localtime" && IsInZoneDatabase(written) ? written : "";
}

}  // namespace temblor::server

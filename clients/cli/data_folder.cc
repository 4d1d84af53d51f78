#include "clients/cli/data_folder.h"

#include <cstdlib>

#include <sys/stat.h>
#include <unistd.h>

namespace temblor::cli {
namespace {

std::filesystem::path FolderInEnvironment(const char* variable) {
  const char* value = std::getenv(variable);
  return value == nullptr ? "" : value;
}

std::filesystem::path ChooseDataFolder(bool as_service) {
  if (const auto data = FolderInEnvironment("XDG_DATA_HOME"); !data.empty())
    return data / "temblor";
  struct stat about {};
  if (stat(kServiceFolder, &about) == 0 && (as_service || about.st_uid == geteuid()))
    return kServiceFolder;
  const auto home = FolderInEnvironment("HOME");
  return home.empty() ? "." : home / ".local/share/temblor";
}

}  // namespace

std::filesystem::path DataFolder() { return ChooseDataFolder(false); }

std::filesystem::path DefaultAccessFolder() { return ChooseDataFolder(geteuid() == 0) / "access"; }

}  // namespace temblor::cli

#pragma once

#include <filesystem>

namespace temblor::cli {

// Where the package's services keep their log and tokens.
inline constexpr char kServiceFolder[] = "/var/lib/temblor";

// Where this user's log is by default, so that every command finds the same one: the folder that
// XDG_DATA_HOME gives, or the services' for their user, or else ~/.local/share/temblor.
std::filesystem::path DataFolder();

// The tokens' folder within that. Root gets the services' too, for `sudo temblor invite`.
std::filesystem::path DefaultAccessFolder();

}  // namespace temblor::cli

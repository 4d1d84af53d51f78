// The SHA-256 by which a scene's file is known.
#pragma once

#include <optional>
#include <stop_token>

#include "engine/model/assets.h"

namespace temblor {

FileHash HashFile(string_view bytes);
// Gives nothing once a stop is requested.
std::optional<FileHash> HashFile(string_view bytes, const std::stop_token& stop);

inline string_view HashBytes(const FileHash& hash) { return {hash.data(), hash.size()}; }
// Gives nothing if `bytes` have another length than a hash.
std::optional<FileHash> HashFromBytes(string_view bytes);

}  // namespace temblor

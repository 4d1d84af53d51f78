// Makes assets, so that a process has each file in memory once, however many scenes use it. A file
// stays for as long as something holds it. Any thread may call any function.
#pragma once

#include <optional>
#include <string>

#include "engine/model/assets.h"

namespace temblor {

Asset MakeAsset(std::string bytes);

// For bytes that lie elsewhere, as in a mapped file, and whose hash has been checked.
Asset MakeAsset(const FileHash& hash, string_view bytes, std::shared_ptr<const void> owner);

// The `listed` file with its contents, if they are in memory.
std::optional<Asset> FindInMemory(const Asset& listed);

}  // namespace temblor

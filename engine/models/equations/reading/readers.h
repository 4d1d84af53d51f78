// The steps of ReadSystem that have files of their own.
#pragma once

#include "engine/models/equations/reading/system.h"

namespace temblor::equations {

// A key of a table as a name.
Name NameOfKey(const Setting& entry);

absl::Status ReadOwnParameters(const Setting& table, System& system, ModelInfo& own);

absl::StatusOr<std::vector<Link>> ReadLinks(const Setting& setting, int copies,
                                            const ModelSource& source,
                                            std::vector<std::string>& warnings);

absl::Status ReadVoices(std::span<const Setting> tables, const ModelSource& source, System& system);

// Loads the file that a setting names.
absl::Status AddFile(const Setting& setting, Parameter::Type type, const ModelSource& source);

}  // namespace temblor::equations

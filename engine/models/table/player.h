#pragma once

#include <memory>

#include "engine/model/model.h"
#include "engine/models/table/playhead.h"

namespace temblor::table {

// The outputs are the table's columns, and then these.
enum OwnOutput { kRow, kProgress, kFilled };

Playhead::Style StyleOf(const Parameters& parameters);

std::unique_ptr<Model> CreatePlayer(std::shared_ptr<const StoredTable> table,
                                    const Parameters& parameters);

}  // namespace temblor::table

// One part's share of a state, in each of the two layouts that Engine reads.
#pragma once

#include <memory>
#include <string>

#include "engine/timeline/part.h"

namespace temblor {

// By name: the model, the combination, each parameter that is not as the scene has it, the fades,
// the model's own fields, and its additions.
std::string SavePartState(Part& part);

// Null if the bytes are damaged or do not fit `spec`, which need not be the one that they were
// saved from: a parameter that nobody had set is as `spec` has it.
std::unique_ptr<Part> LoadPartState(const PartSpec& spec, uint32_t revision, string_view bytes);

// By position: the combination, each live parameter of revision 1, and the model's own fields.
// False if the part uses anything later. Fades are left out.
bool SavePositionalPartState(Part& part, StateArchive& archive);

// Null, or a failed archive, for damaged bytes.
std::unique_ptr<Part> LoadPositionalPartState(const PartSpec& spec, StateArchive& archive);

// Whether two parts of one spec will sound the same for ever.
bool PlayAlike(Part& a, Part& b);

}  // namespace temblor

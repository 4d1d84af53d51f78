// A parameter's value as an OSC argument, and back, in either form.
#pragma once

#include <string>

#include "base/osc_message.h"
#include "clients/osc-bridge/parameters/address.h"

namespace temblor::osc {

// Plainly, a choice is its name, and a switch or a whole number is an integer.
Argument ArgumentFor(const v1::ParameterDescription& parameter, Form form, double value);

// The allowed value nearest to what a number asks for. If the number is out of range, `note` is set
// to say so. A plain NaN is left for the server to refuse.
absl::StatusOr<double> ValueFor(const v1::ParameterDescription& parameter, Form form, double number,
                                std::string& note);

// Above its range a level is refused, so that a slip cannot bring a room to full volume.
bool IsLevel(const v1::ParameterDescription& parameter);

}  // namespace temblor::osc

#pragma once

#include <chrono>
#include <string>

namespace temblor {

// In its two largest units, rounded down: "45 s", "5 min", "1 h 20 min" or "3 d 4 h".
std::string SpanInWords(std::chrono::nanoseconds span);

}  // namespace temblor

// What the commands print is text, whoever wrote it.
#pragma once

#include "engine/core/status.h"

namespace temblor::cli {

// From now on, all that goes to std::cout and std::cerr is made Printable.
void FilterStandardStreams();

// To standard output as it is: for escape codes of our own.
void PrintUnfiltered(string_view bytes);

// The contents of a file: exact for a file or a pipe, and Printable for a terminal.
void PrintFileContents(string_view bytes);

}  // namespace temblor::cli

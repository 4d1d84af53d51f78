#include <exception>
#include <iostream>

#include "clients/cli/command.h"
#include "clients/cli/terminal.h"

int main(int argc, char** argv) {
  temblor::cli::FilterStandardStreams();
  try {
    return temblor::cli::RunCommandLine(argc, argv);
  } catch (const std::exception& failure) {  // From a library, as when memory runs out.
    std::cerr << "temblor: " << failure.what() << "\n";
    return 1;
  }
}

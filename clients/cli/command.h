// Declares the commands of the `temblor` program. CLI11 does the parsing, behind this header
// because it is slow to compile.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/status.h"

namespace CLI {
class App;
}

namespace temblor::cli {

// In `names`, "-o,--output" is an option and "SCENE" an argument. A target's value beforehand is
// the default, which help shows.
class Command {
 public:
  using Work = std::function<absl::Status()>;

  // What a command line asks for.
  struct Plan {
    std::vector<Work> preparations;
    Work work;
  };

  Command(CLI::App& app, Plan& plan) : app_(app), plan_(plan) {}

  // An object that lives until the program ends, to hold the command's options.
  template <typename Options>
  Options& Keep() {
    static std::vector<std::unique_ptr<Options>> kept;
    return *kept.emplace_back(std::make_unique<Options>());
  }

  // T is std::string, or std::optional or std::vector (repeatable) of it.
  template <typename T>
  Command& Text(const std::string& names, const std::string& placeholder, T& target,
                const std::string& help);
  // T is int, int64_t or double, or std::optional of one.
  template <typename T>
  Command& Number(const std::string& names, const std::string& placeholder, T& target, double min,
                  double max, const std::string& help);
  // In seconds, which may be written as 20m or 1h30m. T is double, or std::optional of it.
  template <typename T>
  Command& Duration(const std::string& names, T& target, double min, double max,
                    const std::string& help);
  // `target` gets the choice as `choices` spells it.
  Command& Choice(const std::string& names, std::string& target,
                  const std::vector<std::string>& choices, const std::string& help);
  Command& Flag(const std::string& names, bool& target, const std::string& help);
  // Makes the last option or argument necessary.
  Command& Required();
  // Leaves the last option out of help and suggestions: it is for the program to call itself with.
  Command& Internal();

  Command& Example(const std::string& line, const std::string& what_it_does);
  Command Subcommand(const std::string& name, const std::string& summary);

  // Adds a step between parsing and Run, for options that need more than parsing.
  Command& Prepare(Work step);
  // What the command does. InvalidArgument exits with status 2, and any other error with 1.
  void Run(Work work);

 private:
  CLI::App& app_;
  Plan& plan_;
};

// Adds a command to the program: define one as a constant in the command's file.
struct Registration {
  // The headings of `temblor --help`, in order.
  enum class Group { kPlay, kSteer, kOffline, kSetUp };

  Registration(Group group, const char* name, const char* summary,
               void (*define)(Command&)) noexcept;
};

// Parses the command line, runs the command, and gives the exit status.
int RunCommandLine(int argc, char** argv);

}  // namespace temblor::cli

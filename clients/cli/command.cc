#include "clients/cli/command.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <iostream>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>

#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/model/parameter.h"

namespace temblor::cli {
namespace {

struct Registered {
  Registration::Group group;
  std::string name;
  std::string summary;
  void (*define)(Command&);
};

std::vector<Registered>& Registry() {
  static std::vector<Registered> commands;
  return commands;
}

template <typename T>
struct Unwrapped {
  using Type = T;
};
template <typename T>
struct Unwrapped<std::optional<T>> {
  using Type = T;
};

// `parse` stores each value, or says what is wrong with it.
CLI::Option* AddValue(CLI::App& app, const std::string& names, const std::string& placeholder,
                      const std::string& help,
                      std::function<absl::Status(const std::string&)> parse) {
  const auto store = [names, parse = std::move(parse)](const CLI::results_t& values) {
    for (const std::string& value : values) {
      const absl::Status parsed = parse(value);
      if (!parsed.ok())
        throw CLI::ValidationError(names.substr(names.rfind(',') + 1),
                                   std::string(parsed.message()));
    }
    return true;
  };
  return app.add_option(names, store, help)->type_name(names[0] == '-' ? placeholder : "");
}

std::string WithDefault(const std::string& help, const std::string& value) {
  return value.empty() ? help : absl::StrCat(help, " (default: ", value, ")");
}

// The command that the words so far have chosen.
CLI::App& Deepest(CLI::App& app) {
  return app.get_subcommands().empty() ? app : Deepest(*app.get_subcommands().front());
}

std::string PathOf(const CLI::App& app) {
  return app.get_parent() == nullptr ? app.get_name()
                                     : PathOf(*app.get_parent()) + " " + app.get_name();
}

std::vector<std::string> SubcommandNames(CLI::App& app) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands([](CLI::App*) { return true; }))
    names.push_back(command->get_name());
  return names;
}

// CLI11 only lists the words that it did not expect. This says what was probably meant.
absl::Status ExplainExtra(CLI::App& app, const std::string& word) {
  if (absl::StartsWith(word, "-")) {
    std::vector<std::string> known;
    for (const CLI::Option* option : app.get_options()) {
      if (option->get_group().empty()) continue;
      for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
    RETURN_IF_ERROR(FindName("option", word.substr(0, word.find('=')), known).status());
  } else if (const std::vector<std::string> commands = SubcommandNames(app); !commands.empty()) {
    RETURN_IF_ERROR(FindName("command", word, commands).status());
  }
  return Invalid("did not expect ", Quoted(word));
}

// `help serve` becomes `serve --help`, and `preset help` becomes `preset --help`.
std::vector<std::string> HelpAsOption(CLI::App& app, const std::vector<std::string>& words) {
  CLI::App* command = &app;
  bool asked = false;
  std::vector<std::string> path;
  for (const std::string& word : words) {
    const std::vector<std::string> below = SubcommandNames(*command);
    if (below.empty() || absl::StartsWith(word, "-")) break;
    if (word == "help") {
      asked = true;
      continue;
    }
    path.push_back(word);
    if (std::ranges::count(below, word) == 0) return asked ? path : words;
    command = command->get_subcommand(word);
  }
  path.emplace_back("--help");
  return asked ? path : words;
}

int ReportOutcome(const absl::Status& status) {
  if (status.ok()) return 0;
  std::cerr << "temblor: " << status.message() << "\n";
  return absl::IsInvalidArgument(status) ? 2 : 1;
}

void DefineCommands(CLI::App& app, Command::Plan& plan) {
  constexpr const char* kHeadings[] = {"Play", "Inspect and steer", "Work offline", "Set up"};
  std::vector<Registered>& commands = Registry();
  std::sort(commands.begin(), commands.end(), [](const Registered& a, const Registered& b) {
    return std::tie(a.group, a.name) < std::tie(b.group, b.name);
  });
  for (const Registered& registered : commands) {
    CLI::App* subcommand = app.add_subcommand(registered.name, registered.summary);
    subcommand->group(kHeadings[static_cast<int>(registered.group)]);
    Command command(*subcommand, plan);
    registered.define(command);
  }
  Command(app, plan)
      .Example("temblor run", "Play \"quivering quicksand\" on this computer")
      .Example("temblor render gallery --stereo -o gallery.wav",
               "Write a minute of a scene to a file")
      .Example("temblor serve --help", "Learn about one command");
}

}  // namespace

template <typename T>
Command& Command::Text(const std::string& names, const std::string& placeholder, T& target,
                       const std::string& help) {
  if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    CLI::Option* option =
        AddValue(app_, names, placeholder, help, [&target](const std::string& value) {
          target.push_back(value);
          return absl::OkStatus();
        });
    option->take_all();
    if (names[0] != '-') option->expected(1, -1)->allow_extra_args();
  } else {
    AddValue(app_, names, placeholder,
             WithDefault(help, std::optional<std::string>(target).value_or("")),
             [&target](const std::string& value) {
               target = value;
               return absl::OkStatus();
             });
  }
  return *this;
}

template Command& Command::Text(const std::string&, const std::string&, std::string&,
                                const std::string&);
template Command& Command::Text(const std::string&, const std::string&, std::optional<std::string>&,
                                const std::string&);
template Command& Command::Text(const std::string&, const std::string&, std::vector<std::string>&,
                                const std::string&);

template <typename T>
Command& Command::Number(const std::string& names, const std::string& placeholder, T& target,
                         double min, double max, const std::string& help) {
  using Plain = typename Unwrapped<T>::Type;
  const Parameter range{
      .type = std::is_integral_v<Plain> ? Parameter::Type::kInteger : Parameter::Type::kReal,
      .min = min,
      .max = max};
  const std::optional<double> initial = target;
  const std::string shown = initial && range.Check(*initial).ok() ? FormatNumber(*initial) : "";
  AddValue(app_, names, placeholder, WithDefault(help, shown),
           [&target, range](const std::string& text) {
             double number = 0;
             if (!absl::SimpleAtod(text, &number))
               return Invalid("must be ", range.Allowed(), ", not ", Quoted(text));
             RETURN_IF_ERROR(range.Check(number));
             target = static_cast<Plain>(number);
             return absl::OkStatus();
           });
  return *this;
}

template Command& Command::Number(const std::string&, const std::string&, int&, double, double,
                                  const std::string&);
template Command& Command::Number(const std::string&, const std::string&, int64_t&, double, double,
                                  const std::string&);
template Command& Command::Number(const std::string&, const std::string&, double&, double, double,
                                  const std::string&);
template Command& Command::Number(const std::string&, const std::string&, std::optional<int>&,
                                  double, double, const std::string&);
template Command& Command::Number(const std::string&, const std::string&, std::optional<int64_t>&,
                                  double, double, const std::string&);
template Command& Command::Number(const std::string&, const std::string&, std::optional<double>&,
                                  double, double, const std::string&);

template <typename T>
Command& Command::Duration(const std::string& names, T& target, double min, double max,
                           const std::string& help) {
  const Parameter range{.min = min, .max = max};
  const std::optional<double> initial = target;
  const std::string shown = initial && range.Check(*initial).ok() ? FormatNumber(*initial) : "";
  AddValue(app_, names, "SECONDS", WithDefault(help, shown),
           [&target, range](const std::string& text) -> absl::Status {
             ASSIGN_OR_RETURN(const double seconds, ParseSeconds(text));
             RETURN_IF_ERROR(range.Check(seconds));
             target = seconds;
             return absl::OkStatus();
           });
  return *this;
}

template Command& Command::Duration(const std::string&, double&, double, double,
                                    const std::string&);
template Command& Command::Duration(const std::string&, std::optional<double>&, double, double,
                                    const std::string&);

Command& Command::Choice(const std::string& names, std::string& target,
                         const std::vector<std::string>& choices, const std::string& help) {
  AddValue(app_, names, absl::StrJoin(choices, "|"), WithDefault(help, target),
           [&target, choices](const std::string& text) -> absl::Status {
             ASSIGN_OR_RETURN(const int choice, FindName("value", text, choices));
             target = choices[choice];
             return absl::OkStatus();
           });
  return *this;
}

Command& Command::Flag(const std::string& names, bool& target, const std::string& help) {
  app_.add_flag_callback(
      names, [&target] { target = true; }, help);
  return *this;
}

Command& Command::Required() {
  app_.get_options().back()->required();
  return *this;
}

Command& Command::Internal() {
  app_.get_options().back()->group("");
  return *this;
}

Command& Command::Example(const std::string& line, const std::string& what_it_does) {
  const std::string footer = app_.get_footer();
  app_.footer(
      absl::StrCat(footer.empty() ? "Examples:" : footer, "\n  ", line, "\n      ", what_it_does));
  return *this;
}

Command Command::Subcommand(const std::string& name, const std::string& summary) {
  return {*app_.add_subcommand(name, summary)->group("Commands")->footer(""), plan_};
}

Command& Command::Prepare(Work step) {
  plan_.preparations.emplace_back(
      [&app = app_, step = std::move(step)] { return app.parsed() ? step() : absl::OkStatus(); });
  return *this;
}

void Command::Run(Work work) {
  // CLI11 calls a subcommand's callback before its parent's.
  app_.callback([&chosen = plan_.work, work = std::move(work)] {
    if (!chosen) chosen = work;
  });
}

Registration::Registration(Group group, const char* name, const char* summary,
                           void (*define)(Command&)) noexcept {
  Registry().push_back({group, name, summary, define});
}

int RunCommandLine(int argc, char** argv) {
  // A write to a closed socket or past a size limit is an error to report, not a reason to die.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  CLI::App app("Temblor turns dynamical systems into sound, across the rooms of a building.",
               "temblor");
  app.set_version_flag("--version", "temblor " TEMBLOR_VERSION, "Print the version");
  app.get_formatter()->column_width(28);
  app.require_subcommand(0, 1);
  Command::Plan plan;
  DefineCommands(app, plan);
  try {
    std::vector<std::string> words = HelpAsOption(app, {argv + 1, argv + argc});
    std::ranges::reverse(words);  // As CLI11 takes them.
    app.parse(words);
  } catch (const CLI::Success& done) {
    return app.exit(done);
  } catch (const CLI::ParseError& error) {
    const std::vector<std::string> extras = app.remaining(true);
    const absl::Status wrong =
        extras.empty() ? Invalid(error.what()) : ExplainExtra(Deepest(app), extras.front());
    return ReportOutcome(Invalid(wrong.message(), "\nSee `", PathOf(Deepest(app)), " --help`."));
  }
  if (!plan.work) {
    std::cerr << app.help();
    return 2;
  }
  for (const Command::Work& step : plan.preparations) {
    if (const absl::Status prepared = step(); !prepared.ok()) return ReportOutcome(prepared);
  }
  const absl::Status done = plan.work();
  // A reader that has seen enough, such as `head`, is no failure. A full disk is.
  if (done.ok() && !std::cout.flush() && errno != EPIPE) {
    return ReportOutcome(
        absl::DataLossError(absl::StrCat("cannot write the output: ", std::strerror(errno))));
  }
  return ReportOutcome(done);
}

}  // namespace temblor::cli

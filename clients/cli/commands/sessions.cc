#include <cerrno>
#include <cstring>
#include <fstream>
#include <iostream>

#include "base/file_endings.h"
#include "base/files.h"
#include "clients/cli/commands/sessions_report.h"
#include "clients/cli/options.h"
#include "clients/cli/terminal.h"
#include "server/archive/session_transfer.h"
#include "server/archive/span_files.h"
#include "server/log/log_file.h"
#include "server/log/retention.h"
#include "server/log/session_lookup.h"

namespace temblor::cli {
namespace {

// ID, `--db`, and for some commands `--from` and `--to`.
struct SessionChoice {
  struct Found {
    server::LogReader reader;
    server::SessionInfo session;
    server::TickSpan span;
  };

  std::string database;
  std::string id;
  std::string from;
  std::string to;

  void AddTo(Command& command) {
    command.Text("ID", "", id, "A session's number, or last").Required();
    AddDatabaseOption(command, database);
  }

  void AddSpanTo(Command& command) {
    command.Text("--from", "WHEN", from, "Seconds (90), a time of day (14:30), or a date and time")
        .Text("--to", "WHEN", to, "Where to stop, in the same forms");
  }

  absl::StatusOr<Found> Find() const {
    ASSIGN_OR_RETURN(const auto reader, server::LogReader::Open(database));
    ASSIGN_OR_RETURN(const auto session, server::FindSession(reader, id));
    ASSIGN_OR_RETURN(const auto span, server::FindSpan(reader, session, from, to));
    return Found{reader, session, span};
  }
};

void DefineSessionsList(Command command) {
  struct Options {
    std::string database;
    bool json = false;
  };
  auto& options = command.Keep<Options>();
  AddDatabaseOption(command, options.database);
  AddJsonOption(command, options.json);
  command.Example("temblor sessions list", "Show every session, the latest last")
      .Run([&options]() -> absl::Status {
        ASSIGN_OR_RETURN(const auto reader, server::LogReader::Open(options.database));
        return PrintSessions(reader, options.json);
      });
}

struct SessionsShow {
  SessionChoice choice;
  bool scene = false;
  std::optional<int> version;
  std::optional<std::string> at;
  bool json = false;

  absl::Status Run() {
    if (scene && json) return Invalid("--scene does not go with --json");
    if (version && at) return Invalid("give --version or --at, not both");
    ASSIGN_OR_RETURN(const auto found, choice.Find());
    if (at) {
      ASSIGN_OR_RETURN(const Tick tick, server::FindMoment(found.reader, found.session, *at));
      ASSIGN_OR_RETURN(version, found.reader.VersionAt(found.session.id, tick));
    }
    if (!scene) return PrintSession(found.reader, found.session, version, json);
    ASSIGN_OR_RETURN(const SceneSource source, found.reader.Source(found.session.id, version));
    PrintFileContents(source.text);
    return absl::OkStatus();
  }
};

void DefineSessionsShow(Command command) {
  auto& options = command.Keep<SessionsShow>();
  options.choice.AddTo(command);
  command.Flag("--scene", options.scene, "Print only the text of its scene")
      .Number("--version", "N", options.version, 1, 1e9,
              "Which version of a scene that was edited (default: the last)")
      .Text("--at", "WHEN", options.at, "The version that played then, such as 90 or 14:30");
  AddJsonOption(command, options.json);
  command.Example("temblor sessions show last", "Sum up the latest session")
      .Example("temblor sessions show 3 --scene", "Get back the scene that session 3 played")
      .Example("temblor sessions show 3 --scene --version 1", "The same before any edit")
      .Run([&options] { return options.Run(); });
}

void DefineSessionsEvents(Command command) {
  struct Options {
    SessionChoice choice;
    bool json = false;
  };
  auto& options = command.Keep<Options>();
  options.choice.AddTo(command);
  options.choice.AddSpanTo(command);
  AddJsonOption(command, options.json);
  command.Example("temblor sessions events last --from 14:00 --to 15:00", "One hour's events")
      .Run([&options]() -> absl::Status {
        ASSIGN_OR_RETURN(const auto found, options.choice.Find());
        return PrintLoggedEvents(found.reader, found.session.id, found.span, options.json);
      });
}

struct SessionsExport {
  SessionChoice choice;
  std::optional<std::string> output;
  std::string format;

  absl::Status Run() {
    if (format.empty()) {
      ASSIGN_OR_RETURN(format, FormatOfOutput());
    }
    ASSIGN_OR_RETURN(const auto found, choice.Find());
    if (output && server::BelongsToLog(*output, choice.database)) {
      return Invalid(*output, " is the log itself; name another file with -o");
    }
    if (format != "session") return WriteEvents(found);
    if (!output) return Invalid("a whole session needs a file; name one with -o");
    if (!choice.from.empty() || !choice.to.empty()) {
      return Invalid("a session is exported whole; --from and --to are for csv and json");
    }
    return server::ExportSession(found.reader, found.session.id, *output);
  }

  absl::StatusOr<std::string> FormatOfOutput() const {
    if (!output) return "csv";
    const std::string ending = EndingOf(*output);
    if (ending == ".csv" || ending == ".json") return ending.substr(1);
    RETURN_IF_ERROR(CheckEnding(*output, FileKind::kSession));
    return "session";
  }

  absl::Status WriteEvents(const SessionChoice::Found& found) const {
    const auto write_to = [&](const auto& print) {
      const auto write = format == "csv" ? server::WriteEventsCsv : server::WriteEventsJson;
      return write(found.reader, found.session.id, found.span, [&](string_view text) {
        print(text);
        return absl::OkStatus();
      });
    };
    if (!output) return write_to(PrintFileContents);
    ASSIGN_OR_RETURN(PendingFile pending, PendingFile::Create(*output));
    std::ofstream file(pending.path(), std::ios::binary);
    RETURN_IF_ERROR(write_to([&](string_view text) { file << text; }));
    if (file.flush()) return pending.Commit();
    return absl::DataLossError(absl::StrCat("cannot write ", *output, ": ", std::strerror(errno)));
  }
};

void DefineSessionsExport(Command command) {
  auto& options = command.Keep<SessionsExport>();
  options.choice.AddTo(command);
  command.Text("-o,--output", "FILE", options.output, "Where to write (default: standard output)")
      .Choice("--format", options.format, {"csv", "json", "session"},
              "The events, or the whole session (default: as FILE ends, or csv without one)");
  options.choice.AddSpanTo(command);
  command.Example("temblor sessions export 3 -o events.csv", "The events, for a spreadsheet")
      .Example("temblor sessions export 3 -o opening.temblor",
               "One file with all that is needed to play the session elsewhere")
      .Run([&options] { return options.Run(); });
}

void DefineSessionsImport(Command command) {
  struct Options {
    std::string file;
    std::string database;
    bool json = false;
  };
  auto& options = command.Keep<Options>();
  command.Text("FILE", "", options.file, "A file from `temblor sessions export`").Required();
  AddDatabaseOption(command, options.database);
  AddJsonOption(command, options.json);
  command.Example("temblor sessions import opening.temblor", "Add it, under the next number")
      .Run([&options]() -> absl::Status {
        InputFiles inputs;
        inputs.Add(options.file, "the session to import");
        RETURN_IF_ERROR(Within("--db", inputs.CheckOutput(options.database)));
        ASSIGN_OR_RETURN(const int64_t id, server::ImportSession(options.file, options.database));
        std::cout << (options.json ? absl::StrCat("{\"id\": ", id, "}\n")
                                   : absl::StrCat("Imported as session ", id, ".\n"));
        return absl::OkStatus();
      });
}

struct SessionsPrune {
  std::string database;
  std::vector<std::string> ids;
  std::optional<double> keep_days;
  bool dry_run = false;
  bool json = false;

  absl::Status Run() const {
    if (ids.empty() == !keep_days) return Invalid("give either sessions to remove, or --keep-days");
    ASSIGN_OR_RETURN(const auto cuts, Plan());
    if (!dry_run && !cuts.empty()) {
      server::LogFile log(database);
      ASSIGN_OR_RETURN(server::Database* const connection, log.Connect());
      for (const server::Cut& cut : cuts) RETURN_IF_ERROR(server::Prune(*connection, cut));
      if (keep_days) RETURN_IF_ERROR(server::ConfirmClock(*connection, absl::Now()));
      if (const absl::Status shrunk = server::Shrink(*connection); !shrunk.ok()) {
        std::cerr << "The log keeps its size, and will reuse the space: " << shrunk.message()
                  << "\n";
      }
    }
    PrintCuts(cuts, dry_run, json);
    return absl::OkStatus();
  }

  absl::StatusOr<std::vector<server::Cut>> Plan() const {
    ASSIGN_OR_RETURN(const auto reader, server::LogReader::Open(database));
    if (keep_days) {
      return server::PlanPruning(reader.database(), absl::Now(), *keep_days * absl::Hours(24));
    }
    std::vector<server::Cut> cuts;
    for (const std::string& id : ids) {
      ASSIGN_OR_RETURN(const auto session, server::FindSession(reader, id));
      cuts.push_back({session.id, {session.first, session.end}, /*whole=*/true});
    }
    return cuts;
  }
};

void DefineSessionsPrune(Command command) {
  auto& options = command.Keep<SessionsPrune>();
  command.Text("ID", "", options.ids, "Sessions to remove")
      .Number("--keep-days", "N", options.keep_days, 0, 36500,
              "Remove all that is older, but for imported sessions")
      .Flag("--dry-run", options.dry_run, "Only say what would go");
  AddDatabaseOption(command, options.database);
  AddJsonOption(command, options.json);
  command.Example("temblor sessions prune --keep-days 90", "Keep the last three months")
      .Example("temblor sessions prune 1 2", "Remove two rehearsals")
      .Run([&options] { return options.Run(); });
}

void DefineSessions(Command& command) {
  DefineSessionsList(command.Subcommand("list", "List the sessions in the log"));
  DefineSessionsShow(command.Subcommand("show", "Sum up a session, with its visitors per hour"));
  DefineSessionsEvents(command.Subcommand("events", "List a session's changes of combination"));
  DefineSessionsExport(command.Subcommand("export", "Write a session, or its events, to a file"));
  DefineSessionsImport(command.Subcommand("import", "Add an exported session to the log"));
  DefineSessionsPrune(command.Subcommand("prune", "Remove sessions, or all that is old"));
  command.Example("temblor sessions list", "See what was played")
      .Example("temblor sessions events last --json", "The latest session's events, for a program")
      .Run([] {
        return Invalid("say what to do: list, show, events, export, import or prune\n",
                       "See `temblor sessions --help`.");
      });
}

const Registration kSessionsCommand(Registration::Group::kOffline, "sessions",
                                    "Browse, export, import and prune the session log",
                                    DefineSessions);

}  // namespace
}  // namespace temblor::cli

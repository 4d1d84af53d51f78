#include <iostream>

#include "base/file_endings.h"
#include "clients/cli/options.h"
#include "clients/cli/sessions/report.h"
#include "clients/cli/sessions/visitor_commands.h"
#include "clients/cli/terminal.h"
#include "server/archive/session_transfer.h"
#include "server/log/log_file.h"
#include "server/log/retention.h"
#include "server/log/session_lookup.h"

namespace temblor::cli {
namespace {

// ID, the log, and for some commands `--from` and `--to`.
struct SessionChoice {
  LogSource log;
  std::string id;
  std::string from;
  std::string to;

  void AddTo(Command& command) {
    command.Text("ID", "", id, "A session's number, or last").Required();
    log.AddTo(command);
  }

  void AddSpanTo(Command& command) {
    command.Text("--from", "WHEN", from, "Seconds (90), a time of day (14:30), or a date and time")
        .Text("--to", "WHEN", to, "Where to stop, in the same forms");
  }

  absl::StatusOr<v1::FoundSpan> Find() const {
    log.NoteUnusedInvitation();
    return log.Find(id, from, to);
  }

  absl::Status SaveEvents(const v1::FoundSpan& span, bool json,
                          const std::optional<std::string>& path) const {
    v1::DownloadRequest request;
    request.set_session(span.session().id());
    request.set_from_tick(span.from_tick());
    request.set_to_tick(span.to_tick());
    request.set_format(json ? v1::DownloadRequest::EVENTS_JSON : v1::DownloadRequest::EVENTS_CSV);
    return log.Save(request, path);
  }
};

void DefineSessionsList(Command command) {
  struct Options {
    LogSource log;
    bool json = false;
  };
  auto& options = command.Keep<Options>();
  options.log.AddTo(command);
  AddJsonOption(command, options.json);
  command.Example("temblor sessions list", "Show every session, the latest last")
      .Example("temblor sessions list --invitation-file curator.invitation",
               "Those of a server on another computer")
      .Run([&options]() -> absl::Status {
        options.log.NoteUnusedInvitation();
        ASSIGN_OR_RETURN(const v1::SessionList list,
                         options.log.Ask(&LogSource::Archive::ListSessions, {}));
        PrintSessions(list, options.json);
        return absl::OkStatus();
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
    choice.from = at.value_or("");
    ASSIGN_OR_RETURN(const v1::FoundSpan found, choice.Find());
    const absl::StatusOr<v1::LoggedScene> logged = choice.log.Ask(
        &LogSource::Archive::GetLoggedScene, RequestFor<v1::LoggedSceneRequest>(found));
    if (scene || !absl::IsPermissionDenied(logged.status())) RETURN_IF_ERROR(logged.status());
    if (scene) {
      PrintFileContents(logged->text());
      return absl::OkStatus();
    }
    auto request = RequestFor<v1::SummaryRequest>(found);
    ASSIGN_OR_RETURN(*request.mutable_time_zone(), choice.log.TimeZone());
    ASSIGN_OR_RETURN(const v1::Summary summary,
                     choice.log.Ask(&LogSource::Archive::GetSummary, request));
    PrintSession(summary, logged.ok() ? std::optional(*logged) : std::nullopt, json);
    return absl::OkStatus();
  }

  template <typename Request>
  Request RequestFor(const v1::FoundSpan& found) const {
    Request request;
    request.set_session(found.session().id());
    if (version) request.set_version(*version);
    if (at) request.set_at_tick(found.from_tick());
    return request;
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
        return options.json ? options.choice.SaveEvents(found, /*json=*/true, std::nullopt)
                            : PrintLoggedEvents(options.choice.log, found);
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
    if (format != "session") return choice.SaveEvents(found, format == "json", output);
    if (!output) return Invalid("a whole session needs a file; name one with -o");
    if (!choice.from.empty() || !choice.to.empty()) {
      return Invalid("a session is exported whole; --from and --to are for csv and json");
    }
    return choice.log.SaveSession(found.session().id(), *output);
  }

  absl::StatusOr<std::string> FormatOfOutput() const {
    if (!output) return "csv";
    const std::string ending = EndingOf(*output);
    if (ending == ".csv" || ending == ".json") return ending.substr(1);
    RETURN_IF_ERROR(CheckEnding(*output, FileKind::kSession));
    return "session";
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
    LogSource log;
    bool json = false;
  };
  auto& options = command.Keep<Options>();
  command.Text("FILE", "", options.file, "A file from `temblor sessions export`").Required();
  options.log.AddTo(command);
  AddJsonOption(command, options.json);
  command.Example("temblor sessions import opening.temblor", "Add it, under the next number")
      .Run([&options]() -> absl::Status {
        RETURN_IF_ERROR(options.log.RequireFile("import"));
        InputFiles inputs;
        inputs.Add(options.file, "the session to import");
        RETURN_IF_ERROR(Within("--db", inputs.CheckOutput(options.log.database())));
        ASSIGN_OR_RETURN(const int64_t id,
                         server::ImportSession(options.file, options.log.database()));
        std::cout << (options.json ? absl::StrCat("{\"id\": ", id, "}\n")
                                   : absl::StrCat("Imported as session ", id, ".\n"));
        return absl::OkStatus();
      });
}

struct SessionsPrune {
  LogSource log;
  std::vector<std::string> ids;
  std::optional<double> keep_days;
  bool dry_run = false;
  bool json = false;

  absl::Status Run() const {
    RETURN_IF_ERROR(log.RequireFile("prune"));
    if (ids.empty() == !keep_days) return Invalid("give either sessions to remove, or --keep-days");
    ASSIGN_OR_RETURN(const auto cuts, Plan());
    if (!dry_run && !cuts.empty()) {
      server::LogFile file(log.database());
      ASSIGN_OR_RETURN(server::Database* const connection, file.Connect());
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
    ASSIGN_OR_RETURN(const auto reader, server::LogReader::Open(log.database()));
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
  options.log.AddTo(command);
  AddJsonOption(command, options.json);
  command.Example("temblor sessions prune --keep-days 90", "Keep the last three months")
      .Example("temblor sessions prune 1 2", "Remove two rehearsals")
      .Run([&options] { return options.Run(); });
}

void DefineSessions(Command& command) {
  DefineSessionsList(command.Subcommand("list", "List the sessions in the log"));
  DefineSessionsShow(command.Subcommand("show", "Sum up a session, with its visitors per hour"));
  DefineSessionsEvents(command.Subcommand("events", "List a session's changes of combination"));
  DefineVisitorCommands(command);
  DefineSessionsExport(command.Subcommand("export", "Write a session, or its events, to a file"));
  DefineSessionsImport(command.Subcommand("import", "Add an exported session to the log"));
  DefineSessionsPrune(command.Subcommand("prune", "Remove sessions, or all that is old"));
  command.Example("temblor sessions list", "See what was played")
      .Example("temblor sessions visitors this-month", "Count the month's visitors")
      .Example("temblor sessions events last --json", "The latest session's events, for a program")
      .Run([] {
        return Invalid("say what to do: list, show, events, visitors, busiest, loudest, export, ",
                       "import or prune\n", "See `temblor sessions --help`.");
      });
}

const Registration kSessionsCommand(Registration::Group::kOffline, "sessions",
                                    "Browse the session log, and count visitors", DefineSessions);

}  // namespace
}  // namespace temblor::cli

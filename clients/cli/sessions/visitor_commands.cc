#include "clients/cli/sessions/visitor_commands.h"

#include <cmath>
#include <iostream>

#include "clients/cli/options.h"
#include "clients/cli/sessions/log_source.h"
#include "clients/cli/sessions/visitor_report.h"
#include "engine/core/duration.h"
#include "engine/core/names.h"

namespace temblor::cli {
namespace {

// The log, a part of the calendar, and the form of the report.
struct VisitorOptions {
  LogSource log;
  std::optional<std::string> period;
  std::string from;
  std::string to;
  std::string sensor;
  std::string time_zone;
  bool json = false;
  bool csv = false;

  void AddPeriodTo(Command& command) {
    command
        .Text("WHEN", "", period,
              "Such as 2026-03-01, 2026-03, yesterday or last-month (default: all of the log)")
        .Text("--from", "WHEN", from, "The first day or month, or a date and time")
        .Text("--to", "WHEN", to, "The last, which is included");
  }

  void AddRestTo(Command& command) {
    command.Text("--sensor", "NAME", sensor, "Count the visitors of this sensor alone")
        .Text("--time-zone", "NAME", time_zone,
              "Whose hours and days, such as Europe/Oslo (default: this computer's)");
    log.AddTo(command);
    AddJsonOption(command, json);
    command.Flag("--csv", csv, "Report as a table for a spreadsheet");
  }

  absl::StatusOr<v1::VisitorQuery> Query() const {
    if (json && csv) return Invalid("give --json or --csv, not both");
    if (period && !(from.empty() && to.empty()))
      return Invalid("give ", Quoted(*period), " alone, or --from and --to");
    log.NoteUnusedInvitation();
    v1::VisitorQuery query;
    query.set_from(period.value_or(from));
    query.set_to(period.value_or(to));
    query.set_sensor(sensor);
    ASSIGN_OR_RETURN(*query.mutable_time_zone(), time_zone.empty() ? log.TimeZone() : time_zone);
    return query;
  }

  ReportForm form() const {
    return json ? ReportForm::kJson : csv ? ReportForm::kCsv : ReportForm::kText;
  }
};

struct SessionsVisitors {
  VisitorOptions options;
  std::string by;

  absl::Status Run() const {
    using Request = v1::CountVisitorsRequest;
    Request request;
    ASSIGN_OR_RETURN(*request.mutable_query(), options.Query());
    if (!by.empty())
      request.set_by(by == "hour" ? Request::HOUR : by == "day" ? Request::DAY : Request::MONTH);
    ASSIGN_OR_RETURN(const v1::VisitorCounts counts,
                     options.log.Ask(&LogSource::Archive::CountVisitors, request));
    PrintVisitorCounts(counts, options.form());
    return absl::OkStatus();
  }
};

void DefineSessionsVisitors(Command command) {
  auto& visitors = command.Keep<SessionsVisitors>();
  visitors.options.AddPeriodTo(command);
  command.Choice("--by", visitors.by, {"hour", "day", "month"},
                 "What each row counts (default: to suit the time)");
  visitors.options.AddRestTo(command);
  command.Example("temblor sessions visitors this-month", "Each day's count, and the month's")
      .Example("temblor sessions visitors yesterday", "Hour by hour")
      .Example("temblor sessions visitors --from 2026-03 --to 2026-08 --by month --csv",
               "An exhibition, for a spreadsheet")
      .Run([&visitors] { return visitors.Run(); });
}

struct SessionsHighlights {
  VisitorOptions options;
  bool loudest = false;
  double seconds = 300;
  int count = 5;
  std::optional<std::string> output;
  std::optional<int> rank;
  std::string group;

  absl::Status Run() const {
    if (seconds != std::floor(seconds)) return Invalid("--seconds: must be whole seconds");
    if (!output && (rank || !group.empty())) return Invalid("--rank and --group go with -o");
    v1::FindHighlightsRequest request;
    ASSIGN_OR_RETURN(*request.mutable_query(), options.Query());
    request.set_measure(loudest ? v1::FindHighlightsRequest::LOUDEST
                                : v1::FindHighlightsRequest::BUSIEST);
    request.set_seconds(static_cast<int>(seconds));
    request.set_count(std::max(count, rank.value_or(1)));
    ASSIGN_OR_RETURN(const v1::Highlights found,
                     options.log.Ask(&LogSource::Archive::FindHighlights, request));
    PrintHighlights(found, loudest, options.form());
    if (output) return Save(found, *output);
    if (options.form() == ReportForm::kText && !found.spans().empty()) {
      std::cout << "To write the first as sound, add -o " << (loudest ? "loudest" : "busiest")
                << ".flac, and for another also --rank N.\n";
    }
    return absl::OkStatus();
  }

  absl::Status Save(const v1::Highlights& found, const std::string& path) const {
    const int chosen = rank.value_or(1);
    if (chosen > found.spans_size()) {
      return absl::NotFoundError(absl::StrCat(path, " was not written: the search found ",
                                              Counted(found.spans_size(), "span")));
    }
    const v1::Highlights::Span& span = found.spans(chosen - 1);
    v1::DownloadRequest request;
    request.set_session(span.session());
    request.set_from_tick(span.from_tick());
    request.set_to_tick(span.to_tick());
    request.set_group(group);
    request.set_stereo(true);
    std::cout << std::flush;
    RETURN_IF_ERROR(options.log.SaveSound(request, path));
    std::cerr << "Wrote number " << chosen << " to " << path << ": "
              << FormatDuration(Ticks(span.to_tick() - span.from_tick())) << " in stereo"
              << (span.rooms_silent() ? ", in which the rooms were closed or muted" : "") << ".\n";
    return absl::OkStatus();
  }
};

void DefineSessionsHighlights(Command command, const std::string& name) {
  auto& highlights = command.Keep<SessionsHighlights>();
  highlights.loudest = name == "loudest";
  highlights.options.AddPeriodTo(command);
  command
      .Duration("--seconds", highlights.seconds, 1, 3 * 3600, "How long each is, such as 60 or 10m")
      .Number("--count", "N", highlights.count, 1, 100, "How many to list")
      .Text("-o,--output", "FILE", highlights.output, "Write the first in stereo: .flac or .wav")
      .Number("--rank", "N", highlights.rank, 1, 100, "Write this one instead")
      .Text("--group", "NAME", highlights.group, "The group or room to write (default: all)");
  highlights.options.AddRestTo(command);
  command
      .Example(absl::StrCat("temblor sessions ", name, " yesterday -o ", name, ".flac"),
               absl::StrCat("Yesterday's ", name, " five minutes, as a sound file"))
      .Example(absl::StrCat("temblor sessions ", name, " 2026-03 --seconds 1h --count 3"),
               absl::StrCat("A month's three ", name, " hours"))
      .Run([&highlights] { return highlights.Run(); });
}

}  // namespace

void DefineVisitorCommands(Command& sessions) {
  DefineSessionsVisitors(
      sessions.Subcommand("visitors", "Count visitors by the hour, day or month"));
  DefineSessionsHighlights(
      sessions.Subcommand("busiest", "Find the minutes with the most visitors"), "busiest");
  DefineSessionsHighlights(sessions.Subcommand("loudest", "Find the loudest minutes"), "loudest");
}

}  // namespace temblor::cli

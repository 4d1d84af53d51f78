#include "clients/cli/analyze/equations_text.h"

#include <iostream>

#include <absl/strings/str_format.h>

#include "base/printable.h"
#include "clients/cli/table.h"
#include "engine/core/time.h"

namespace temblor::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string Figure(const Json& number, int digits = 4) {
  if (number.is_null()) return "-";
  // Up to a million, whole numbers read better than powers of ten.
  const double value = number.get<double>() + 0.0;
  const bool whole = std::abs(value) >= 1000 && std::abs(value) < 1e6 && digits <= 4;
  return whole ? absl::StrFormat("%.0f", value) : absl::StrFormat("%.*g", digits, value);
}

std::string Word(const Json& text) { return text.get<std::string>(); }

std::string Interval(const Json& ends) {
  if (ends.is_null()) return "-";
  return absl::StrCat("[", Figure(ends[0], 15), ", ", Figure(ends[1], 15), "]");
}

std::string AsHeard(const Json& period) {
  if (period.is_null()) return "-";
  return period["hz"] >= 1 ? Figure(period["hz"]) + " Hz" : Figure(period["seconds"]) + " s";
}

std::string UnitOfTime(const Json& report) {
  return report["time_unit"] == "step" ? "step" : "unit of time";
}

std::string DescribeMotion(const Json& variable, const Json& report) {
  std::string text = Word(variable["kind"]);
  const Json& period = variable["period"];
  if (text == "growing")
    absl::StrAppend(&text, " by ", Figure(variable["growth"]), " per ", UnitOfTime(report));
  if (text == "constant" && !period.is_null()) text += ", after ringing";
  if (variable["fading"] == true) text += ", fading";
  if (variable["always_finite"] == false && text != "not finite") text += ", at times not finite";
  if (!period.is_null()) {
    const Json& ends = period["across_copies"];
    if (ends[1] > 1.01 * ends[0].get<double>())
      absl::StrAppend(&text, ", periods ", Figure(ends[0]), " to ", Figure(ends[1]));
  }
  return text;
}

// Enough to tell the ends of a narrow range apart.
int DigitsFor(const Json& variable) {
  if (variable["low"].is_null() || variable["kind"] == "constant") return 4;
  const double high = variable["high"];
  double width = high - variable["low"].get<double>();
  int digits = 4;
  for (; digits < 15 && 10 * width < std::abs(high); width *= 10) ++digits;
  return digits;
}

void PrintVariables(const Json& report) {
  std::vector<std::vector<std::string>> rows = {
      {"VARIABLE", "LOW", "HIGH", "MEAN", "PERIOD", "HEARD", "IN", "MOTION"}};
  for (const Json& variable : report["variables"]) {
    const Json& period = variable["period"];
    const int digits = DigitsFor(variable);
    rows.push_back({Word(variable["name"]), Figure(variable["low"], digits),
                    Figure(variable["high"], digits), Figure(variable["mean"], digits),
                    period.is_null() ? "-" : Figure(period["time"]), AsHeard(period),
                    Interval(variable["in"]), DescribeMotion(variable, report)});
  }
  PrintTable(rows);
}

void PrintEvents(const Json& report) {
  if (report["events"].empty()) return;
  std::vector<std::vector<std::string>> rows = {{"EVENT", "FIRED", "PERIOD", "HEARD"}};
  for (const Json& event : report["events"]) {
    const Json& period = event["period"];
    rows.push_back({Word(event["name"]), event["count"].dump(),
                    period.is_null() ? "-" : Figure(period["time"]), AsHeard(period)});
  }
  std::cout << "\n";
  PrintTable(rows);
}

std::string DescribeVerdict(const Json& report) {
  const Json& lyapunov = report["lyapunov"];
  std::string text = Word(report["verdict"]);
  if (text == "settles") {
    text += " to a fixed point";
    if (!lyapunov.is_null() && lyapunov["sign"] > 0)
      text += ", but an unstable one: a kick moves it";
  }
  if (text == "regular" && report["noise"] == true) text += ", apart from its noise";
  if (report["too_short"] == true) text += ", as far as this run shows";
  return text;
}

std::string DescribeExponent(const Json& report) {
  const Json& lyapunov = report["lyapunov"];
  if (lyapunov.is_null()) {
    return report["verdict"] == "blows up"
               ? "none, since it blows up"
               : "none: a small difference is wiped out, or the states are whole numbers";
  }
  return absl::StrCat(
      Figure(lyapunov["exponent"], 3), " ± ", Figure(lyapunov["error"], 1), " per ",
      UnitOfTime(report), ", or ", Figure(lyapunov["per_second"], 3), " per second",
      lyapunov["sign"] == 0 ? "; about 0" : "",
      lyapunov["rough"] == true ? "; rough, since it leaves out the timing of events" : "");
}

std::string DescribeStep(const Json& check) {
  std::string text = Word(check["verdict"]);
  if (text == "not applicable") return text + ", since there is no flow";
  if (text == "not the cause") return text + ": it blows up with smaller steps too";
  if (check["error"].is_null()) return text + ": it lasts longer with smaller steps";
  return absl::StrCat(text, ": halving it changes a period by ", Figure(check["error"], 2),
                      " of the range, and ", Figure(check["tolerance"]), " is allowed");
}

std::string DescribeSuggestion(const Json& check) {
  if (check["suggested_dt"].is_null()) return "a much smaller dt; none that was tried was enough";
  const std::string dt = "dt = " + Figure(check["suggested_dt"]);
  const double rate_hz = check["suggested_rate_hz"];
  if (rate_hz <= kSampleRate)
    return absl::StrCat(dt, " and rate_hz = ", Figure(rate_hz, 6), ", which keep the tempo");
  return absl::StrCat(dt, " and rate_hz = ", kSampleRate, ", its limit, which is ",
                      Figure(rate_hz / kSampleRate, 3), " times slower than now");
}

std::vector<std::vector<std::string>> Conclusions(const Json& report) {
  std::vector<std::vector<std::string>> rows = {{"Verdict", DescribeVerdict(report)},
                                                {"Lyapunov", DescribeExponent(report)},
                                                {"dt", DescribeStep(report["dt_check"])}};
  if (report["dt_check"]["verdict"] == "too large")
    rows.push_back({"Try", DescribeSuggestion(report["dt_check"])});
  if (const Json& restarts = report["restarts"]; !restarts.is_null()) {
    rows.push_back({"Restarts", absl::StrCat(restarts["count"].dump(), ", the first by ",
                                             Word(restarts["state"]), " after ",
                                             Figure(restarts["first_seconds"]), " s")});
  }
  if (report["inputs_at_rest"] == true)
    rows.push_back({"Inputs", "what it reads from the rest of the scene was held at rest"});
  if (report["too_short"] == true) {
    rows.push_back({"Length", absl::StrCat("too short to tell everything; try --steps ",
                                           std::min<int64_t>(10 * report["steps"].get<int64_t>(),
                                                             1'000'000'000))});
  }
  return rows;
}

void PrintMapping(const Json& report) {
  const Json* chosen = nullptr;
  for (const Json& variable : report["variables"]) {
    if (variable["in"].is_null()) continue;
    if (chosen == nullptr || ((*chosen)["kind"] == "constant" && variable["kind"] != "constant"))
      chosen = &variable;
  }
  if (chosen == nullptr) return;
  const std::string name = PrintableLine(Word((*chosen)["name"]));
  const Json& ends = (*chosen)["in"];
  const double low = ends[0];
  const std::string above_low =
      low == 0 ? name
               : absl::StrCat("(", name, low < 0 ? " + " : " - ", Figure(std::abs(low), 15), ")");
  std::cout << "\nIn a route from " << name << ":\n  from = \"" << Word(report["instrument"]) << "."
            << name << (report["copies"] > 1 ? "[1]" : "") << "\"\n  in = " << Interval(ends)
            << "\nIn a voice, over two octaves:\n  hz = \"220 * 4^(" << above_low << "/"
            << Figure(ends[1].get<double>() - low, 6) << ")\"\n";
}

}  // namespace

void PrintEquationsReport(const Json& report) {
  std::cout << Word(report["instrument"]) << ": ";
  if (report["copies"] > 1) std::cout << report["copies"] << " copies, ";
  std::cout << report["steps"] << " steps ("
            << Figure(report["steps"].get<double>() / report["rate_hz"].get<double>())
            << " s as heard), of which the first " << report["transient_steps"]
            << " are left out\n\n";
  PrintVariables(report);
  PrintEvents(report);
  std::cout << "\n";
  PrintTable(Conclusions(report));
  PrintMapping(report);
}

}  // namespace temblor::cli

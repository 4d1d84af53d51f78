#include "clients/cli/render/report.h"

#include <cmath>

#include <absl/strings/str_format.h>
#include <nlohmann/json.hpp>

#include "engine/core/names.h"

namespace temblor::cli {
namespace {

double InSeconds(Ticks span) { return std::chrono::duration<double>(span).count(); }

double InSeconds(Tick tick) { return InSeconds(tick.time_since_epoch()); }

std::optional<double> TruePeakDb(const Loudness& loudness) {
  if (loudness.true_peak == 0) return std::nullopt;
  return 20 * std::log10(loudness.true_peak);
}

std::string IntegratedText(const Loudness& loudness) {
  if (loudness.length < LoudnessMeter::kMomentary) {
    return absl::StrCat("too short to measure, which takes ", InSeconds(LoudnessMeter::kMomentary),
                        " s");
  }
  if (!loudness.integrated_lufs)
    return absl::StrCat("below ", GatedLevels::kAbsoluteGateLufs, " LUFS");
  std::string text = absl::StrFormat("%.1f LUFS", *loudness.integrated_lufs);
  if (loudness.range_lu)
    absl::StrAppendFormat(&text, ", with a range of %.1f LU", *loudness.range_lu);
  return text;
}

std::string LimitingText(const Limiting& limiting) {
  if (limiting.duration == Ticks(0)) return "none";
  // Rounded up, so that the hint is enough.
  const double db = std::ceil(limiting.most_db * 10) / 10;
  return absl::StrFormat(
      "up to %.1f dB, at %s s, and for %s s in all\n"
      "To avoid it, lower the room's volume_db or the instruments' gain_db by %.1f dB.",
      db, FormatNumber(InSeconds(limiting.most_at)), FormatNumber(InSeconds(limiting.duration)),
      db);
}

nlohmann::ordered_json Hundredths(std::optional<double> value) {
  if (!value) return nullptr;
  return std::round(*value * 100) / 100;
}

}  // namespace

std::string AsText(const RenderReport& report) {
  const Loudness& loudness = report.loudness;
  const std::optional<double> peak_db = TruePeakDb(loudness);
  if (!peak_db) return "Silent: every sample is zero.\n";
  std::string text = absl::StrCat("Loudness   ", IntegratedText(loudness), "\n");
  if (loudness.loudest) {
    absl::StrAppendFormat(&text, "Loudest    %.1f LUFS, in the %s s from %s s\n",
                          loudness.loudest->lufs, FormatNumber(InSeconds(loudness.loudest->length)),
                          FormatNumber(InSeconds(report.first + loudness.loudest->start)));
  }
  absl::StrAppendFormat(&text, "True peak  %.1f dBTP\nLimiting   %s\n", *peak_db,
                        LimitingText(report.limiting));
  return text;
}

std::string AsJson(const RenderReport& report) {
  const Loudness& loudness = report.loudness;
  nlohmann::ordered_json json = {{"seconds", InSeconds(loudness.length)},
                                 {"channels", report.channels},
                                 {"integrated_lufs", Hundredths(loudness.integrated_lufs)},
                                 {"loudness_range_lu", Hundredths(loudness.range_lu)},
                                 {"loudest", nullptr},
                                 {"true_peak_dbtp", Hundredths(TruePeakDb(loudness))},
                                 {"limiting", nullptr}};
  if (loudness.loudest) {
    json["loudest"] = {{"lufs", Hundredths(loudness.loudest->lufs)},
                       {"from_seconds", InSeconds(report.first + loudness.loudest->start)},
                       {"seconds", InSeconds(loudness.loudest->length)}};
  }
  if (report.limiting.duration > Ticks(0)) {
    json["limiting"] = {{"most_db", std::ceil(report.limiting.most_db * 100) / 100},
                        {"at_seconds", InSeconds(report.limiting.most_at)},
                        {"seconds", InSeconds(report.limiting.duration)}};
  }
  return json.dump(2) + "\n";
}

}  // namespace temblor::cli

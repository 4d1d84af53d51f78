#include "audio-node/sound/playout_report.h"

#include <cmath>

#include <absl/strings/str_cat.h>

namespace temblor::node {
namespace {

constexpr double kHealthyDriftPpm = 500;
constexpr double kDriftAccuracyPpm = 10;

}  // namespace

void ReportRendering(Renderer& renderer, Report& report) {
  report.levels = renderer.TakePeaks();
  report.voices_shed = renderer.voices_shed();
  if (report.voices_shed > 0) {
    report.problems.emplace_back(
        "this computer cannot keep up, so its quietest voices are left out. Give it a smaller "
        "group, or the scene fewer voices");
  }
}

void ReportDrift(double steady_speed, Report& report) {
  report.drift_ppm = (1 / steady_speed - 1) * 1e6;
  if (std::abs(report.drift_ppm) > kHealthyDriftPpm + kDriftAccuracyPpm) {
    report.problems.push_back(absl::StrCat("its sound card's clock is more than ", kHealthyDriftPpm,
                                           " ppm off the server's. Check the card's clock source"));
  }
}

}  // namespace temblor::node

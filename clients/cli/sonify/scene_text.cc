#include "clients/cli/sonify/scene_text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include <absl/strings/numbers.h>
#include <absl/strings/str_format.h>

#include "engine/core/names.h"
#include "engine/core/time.h"
#include "engine/text/toml_writer.h"

namespace temblor::cli {
namespace {

// So that the ear can tell glides apart.
constexpr std::array kGlideTimbres = {"[[2, 0.3], [3, 0.1]]", "[[3, 0.25], [5, 0.08]]",
                                      "[[2, 0.12], [4, 0.1]]"};

std::string TextLine(const char* key, std::string text) {
  return WriteToml(
      {.items = {{.type = Setting::Type::kText, .key = key, .text = std::move(text)}}});
}

// With no more digits than it takes to be within a hundred-thousandth of `span`.
std::string Rounded(double number, double span) {
  for (int digits = 1; digits < 17; ++digits) {
    double rounded = 0;
    if (absl::SimpleAtod(absl::StrFormat("%.*g", digits, number), &rounded) &&
        std::abs(rounded - number) <= span * 1e-5) {
      return FormatNumber(rounded);
    }
  }
  return FormatNumber(number);
}

class SceneWriter {
 public:
  SceneWriter(const DataTable& table, const Mapping& mapping, const SceneTarget& target)
      : table_(table), mapping_(mapping), target_(target) {}

  std::string Write() {
    std::string voices;
    for (int k = 0; k < std::ssize(mapping_.series); ++k) voices += Voice(k);
    std::string text = "format = 2\n";
    const std::string title = std::filesystem::path(target_.file).stem();
    if (title.size() <= 100) text += TextLine("title", title);
    absl::StrAppend(&text, Table(), "\n[[instrument]]\nname = \"sound\"\nmodel = \"equations\"\n");
    if (!equations_.empty()) absl::StrAppend(&text, "equations = \"\"\"\n", equations_, "\"\"\"\n");
    if (!starts_.empty()) absl::StrAppend(&text, "start = { ", starts_, " }\n");
    if (mapping_.bells) text += "reverb_mix = 0.12\nreverb_tail = 0.3\n";
    return text + voices;
  }

 private:
  std::string Table() const {
    std::string text = absl::StrCat("\n[[instrument]]\nname = \"data\"\nmodel = \"table\"\n",
                                    TextLine("file", target_.file), WriteToml(target_.keys),
                                    "seconds = ", FormatNumber(mapping_.seconds), "\n");
    if (!mapping_.bells) text += "between = \"line\"\n";
    if (!mapping_.bells || mapping_.rows_per_second > kTickRate) text += "same_tick = \"mean\"\n";
    return absl::StrCat(text, "loop = ", target_.loop ? "true" : "false", "\n");
  }

  // Defines a name that goes from 0 to 1 with a column, and gives it.
  std::string Share(const char* what, int series, const Dimension& dimension) {
    std::string name = mapping_.series.size() > 1 ? absl::StrCat(what, series + 1) : what;
    const DataColumn& column = table_.columns[dimension.column];
    const double span = dimension.high - dimension.low;
    const std::string share =
        absl::StrCat("clamp((data.", column.name, dimension.low < 0 ? " + " : " - ",
                     Rounded(std::abs(dimension.low), span), ")/", Rounded(span, span), ", 0, 1)");
    if (!dimension.smoothing) {
      absl::StrAppend(&equations_, name, " = ", share, "\n");
      return name;
    }
    const Smoothing& smoothing = *dimension.smoothing;
    const std::string mean = smoothing.stretched() ? name + "_mean" : name;
    const std::string input =
        smoothing.centre ? absl::StrFormat("abs(%s - %.4f)", share, *smoothing.centre) : share;
    absl::StrAppend(&equations_, mean, "' = (", input, " - ", mean, ")/", kSmoothingSeconds,
                    "  # Smoothed.\n");
    absl::StrAppendFormat(&starts_, "%s%s = %.3f", starts_.empty() ? "" : ", ", mean,
                          smoothing.start);
    if (smoothing.stretched()) {
      absl::StrAppendFormat(&equations_, "%s = clamp((%s - %.4f)/%.4f, 0, 1)\n", name, mean,
                            smoothing.low, smoothing.high - smoothing.low);
    }
    return name;
  }

  // A row with a gap strikes nothing.
  std::string Strike(const Series& series) const {
    const auto is_gap = [](double value) { return std::isnan(value); };
    if (!series.pitch ||
        std::ranges::none_of(table_.columns[series.pitch->column].values, is_gap) ||
        FindNamed("column", "filled", table_.columns).ok()) {
      return "data.row";
    }
    return absl::StrCat("data.filled[", series.pitch->column + 1, "]");
  }

  std::string Voice(int k) {
    const Series& series = mapping_.series[k];
    std::string text = "\n[[instrument.voice]]\n";
    text += mapping_.bells ? TextLine("kind", "bell") + TextLine("strike", Strike(series))
                           : TextLine("kind", "sine");
    std::string note = absl::StrCat(series.lowest_note);
    if (series.pitch) {
      absl::StrAppend(&note, " + ", series.highest_note - series.lowest_note, "*",
                      Share("pitch", k, *series.pitch));
    }
    text += TextLine("hz", absl::StrCat("midi(", note, ")"));
    if (!mapping_.scale.empty()) {
      text += TextLine("scale", mapping_.scale) +
              TextLine("root_hz", absl::StrCat("midi(", series.lowest_note, ")"));
    }

    std::string level = FormatNumber(series.level ? 2 * mapping_.level : mapping_.level);
    std::string decay = absl::StrCat("decay_s = ", mapping_.decay_s, "\n");
    if (series.level) {
      const std::string loud = Share("loud", k, *series.level);
      absl::StrAppend(&level, " * db(24*", loud, " - 24)");
      if (const double more = kLongestDecaySeconds - mapping_.decay_s; more > 0)
        decay = TextLine("decay_s", absl::StrCat(mapping_.decay_s, " + ", more, "*", loud, "^4"));
    }
    if (!mapping_.bells) level += " * (data.progress < 1)";
    text += TextLine("level", level);
    text += series.angle ? TextLine("angle", "160*" + Share("place", k, *series.angle) + " - 80")
                         : absl::StrCat("angle = ", series.degrees, "\n");
    if (mapping_.bells) return text + decay + "polyphony = 64\npartials = [[2, 0.25], [3, 0.08]]\n";
    return absl::StrCat(text, "glide_s = ", target_.steps ? 0 : 0.02,
                        "\npartials = ", kGlideTimbres[k % kGlideTimbres.size()], "\n");
  }

  const DataTable& table_;
  const Mapping& mapping_;
  const SceneTarget& target_;
  std::string equations_;
  std::string starts_;
};

}  // namespace

std::string SonifyScene(const DataTable& table, const Mapping& mapping, const SceneTarget& target) {
  return SceneWriter(table, mapping, target).Write();
}

}  // namespace temblor::cli

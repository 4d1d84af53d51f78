#include <iostream>

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "base/log.h"
#include "base/printable.h"
#include "base/text_decoding.h"
#include "clients/cli/binaural_options.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"
#include "engine/core/names.h"
#include "engine/room/advice.h"
#include "engine/room/files/layout_file.h"

namespace temblor::cli {
namespace {

// Without "-0.0".
double RoundedTo(double number, int decimals) {
  const double scale = std::pow(10, decimals);
  return std::round(number * scale) / scale + 0.0;
}

void PrintLayoutJson(const Layout& speakers) {
  // Enough for any room, and an angle of 30 is not 29.999999999999996.
  const auto tidy = [](double number) { return RoundedTo(number, 9); };
  nlohmann::ordered_json list = nlohmann::ordered_json::array();
  for (const Speaker& speaker : speakers) {
    const Point& at = speaker.position;
    list.push_back({{"output", speaker.output},
                    {"angle", tidy(at.angle())},
                    {"elevation", tidy(at.elevation())},
                    {"distance", tidy(at.distance())},
                    {"subwoofer", speaker.subwoofer()},
                    {"panned", speaker.panned()},
                    {"x", tidy(at.x)},
                    {"y", tidy(at.y)},
                    {"z", tidy(at.z)},
                    {"gain_db", tidy(speaker.gain_db)},
                    {"delay_ms", tidy(speaker.delay_ms)}});
  }
  std::cout << list.dump(2) << '\n';
}

void PrintLayoutTable(const std::string& name, const LayoutFile& file) {
  const auto fixed = [](double number, int decimals) {
    return absl::StrFormat("%6.*f", decimals, RoundedTo(number, decimals));
  };
  std::vector<std::vector<std::string>> rows = {{"output", " angle", "elevation", "distance",
                                                 "     x", "     y", "     z", "gain_db",
                                                 "delay_ms"}};
  for (const Speaker& speaker : file.speakers) {
    const Point& at = speaker.position;
    rows.push_back({absl::StrFormat("%6d", speaker.output), fixed(at.angle(), 1),
                    fixed(at.elevation(), 1), fixed(at.distance(), 2), fixed(at.x, 2),
                    fixed(at.y, 2), fixed(at.z, 2), fixed(speaker.gain_db, 1),
                    fixed(speaker.delay_ms, 2)});
    if (!speaker.panned()) rows.back().emplace_back(speaker.subwoofer() ? "subwoofer" : "direct");
  }
  std::cout << PrintableLine(name) << ": " << file.format << ", "
            << Counted(file.speakers.size(), "speaker") << "\n\n";
  PrintTable(rows);
  std::cout << "\nAngles are in degrees, clockwise from the front. x is right, y is front and z is "
               "up, in metres.\n";
  for (const std::string& note : file.notes) std::cout << "Note: " << PrintableLine(note) << '\n';
}

struct LayoutCommand {
  std::string path;
  std::string azimuth;
  std::optional<std::string> listener;
  bool json = false;

  absl::Status Run() const {
    // UTF-32 takes four bytes for each of ours.
    const absl::StatusOr<std::string> bytes = ReadFile(path, 4 * kMaxLayoutBytes);
    if (!bytes.ok()) return Invalid(bytes.status().message());
    const absl::StatusOr<std::string> text = DecodeText(*bytes);
    RETURN_IF_ERROR(Within(path, text.status()));
    std::optional<Azimuth> turn;
    if (!azimuth.empty())
      turn = azimuth == "clockwise" ? Azimuth::kClockwise : Azimuth::kAnticlockwise;
    ASSIGN_OR_RETURN(const Point ears, ParseListenerPosition(listener.value_or("0,0")));
    ASSIGN_OR_RETURN(LayoutFile file, ReadLayoutFile(path, *text, turn, ears));
    if (const auto why = WhyNotFromListener(file.speakers); why && !listener) {
      file.notes.push_back(absl::AsciiStrToUpper(why->substr(0, 1)) + why->substr(1) +
                           " in the room, or --listener here.");
    }
    if (json) {
      for (const std::string& note : file.notes) Log("layout", note);
      PrintLayoutJson(file.speakers);
    } else {
      PrintLayoutTable(path, file);
    }
    return absl::OkStatus();
  }
};

void DefineLayout(Command& command) {
  auto& layout = command.Keep<LayoutCommand>();
  command
      .Text("FILE", "FILE", layout.path,
            "A speaker setup from SpatGRIS, IEM or SSR, or a CSV table")
      .Required()
      .Choice("--azimuth", layout.azimuth, {"clockwise", "anticlockwise"},
              "Which way a table's azimuth column turns, seen from above")
      .Text("--listener", "X,Y[,Z]", layout.listener,
            "Where the ears are, in metres, if the file is measured from elsewhere");
  AddJsonOption(command, layout.json);
  command.Example("temblor layout dome.xml", "See each speaker's output and position")
      .Example("temblor layout studio.csv --azimuth anticlockwise",
               "Read a table in which 90 degrees is the left")
      .Run([&layout] { return layout.Run(); });
}

const Registration kLayoutCommand(Registration::Group::kSetUp, "layout",
                                  "Show how a file of speaker positions is read", DefineLayout);

}  // namespace
}  // namespace temblor::cli

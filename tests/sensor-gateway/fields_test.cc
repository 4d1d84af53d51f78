#include "sensor-gateway/formats/fields.h"

#include <absl/strings/str_join.h>

#include "sensor-gateway/formats/selector.h"
#include "tests/support/checks.h"

namespace temblor::gateway {
namespace {

// "label=number unit" for each field that is picked, with "!why" for a fault.
std::string Picked(const std::string& line, const Selector& selector = {}) {
  auto fields = SplitFields(line, selector);
  if (fields.ok()) fields = PickFields(*fields, selector);
  if (!fields.ok()) return absl::StrCat("!", fields.status().message());
  if (selector.position > 0) fields = std::vector{fields->back()};
  return absl::StrJoin(*fields, "|", [](std::string* out, const Field& field) {
    if (!field.fault.empty()) return absl::StrAppend(out, "!", field.fault);
    absl::StrAppend(out, absl::StrJoin(field.label, " "), "=",
                    field.number ? absl::StrCat(*field.number) : "none", field.label_unit,
                    field.unit);
  });
}

TEST(Fields, AreNumbersWithTheirLabelsAndUnits) {
  EXPECT_EQ(Picked("Air: -3.5 C  Damp: 40 % Wind 0 m/s"), "Air=-3.5C|Damp=40%|Wind=0m/s");
  EXPECT_EQ(Picked("Air (°C): 21,5\tState: good\tLight level = nan"),
            "Air=21.5°C|!there is no number after \"State\"|Light level=none");
  EXPECT_EQ(Picked("a 1 b 2 c 3"), "a=1|b=2|c=3");
  EXPECT_EQ(Picked("Sensor 1: 5, Sensor #2 6 apples"), "Sensor 1=5|Sensor 2=6apples");
  EXPECT_EQ(Picked("1,2.5,3"), "=1|=2.5|=3");
  EXPECT_EQ(Picked("Hello"), "!there is no number");
  EXPECT_EQ(Picked("D60"), "!there is no number that stands apart from a word");
  EXPECT_EQ(Picked("?42"), "!it has a stray \"?\"");
}

TEST(Fields, ArePickedByTheWholeLabelInAnyCase) {
  const std::string line = "Air: 21.5 C, Max air: 30 C";
  for (const char* label : {"Air", "air", "Air:", "Air (C)"}) {
    EXPECT_EQ(Picked(line, {label}), "Air=21.5C") << label;
  }
  EXPECT_EQ(Picked(line, {"Ayr"}),
            "!no number in it has the label \"Ayr\", only \"Air\" or \"Max air\"");
}

TEST(Fields, ArePickedByPosition) {
  for (const char* line : {"1,2", "1;2", "1 2", "1\t2", "1,2,3", "1.5,2", "1,5;2;3,5", "nan 2",
                           ",2", "[1, 2]", "1,2;"}) {
    EXPECT_EQ(Picked(line, {.position = 2}), "=2") << line;
  }
  for (const char* line : {"1,,3", "1,ERR,3", "1;n/a;3", "1 error 3", "1,--,3"}) {
    EXPECT_EQ(Picked(line, {.position = 2}), "=none") << line;
    EXPECT_EQ(Picked(line, {.position = 3}), "=3") << line;
  }
  EXPECT_EQ(Picked("0,87 m", {.position = 1}), "=0.87m");
  EXPECT_EQ(Picked("t: 5 xy: 6 7", {"xy", 2}), "=7");
  EXPECT_EQ(Picked("1 2", {.position = 3}), "!it has 2 numbers, and the sensor's field is 3");
  EXPECT_THAT(Picked("15,95 7", {.position = 2}), ::testing::HasSubstr("decimals or separate"));
}

}  // namespace
}  // namespace temblor::gateway

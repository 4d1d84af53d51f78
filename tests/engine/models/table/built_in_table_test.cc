#include "engine/table/built_in_tables.h"
#include "tests/engine/models/table/played_table.h"

namespace temblor {
namespace {

absl::StatusOr<std::shared_ptr<const Scene>> WithNoFiles(string_view file) {
  return ParseScene({"test.toml", absl::StrCat("[[instrument]]\nmodel = 'table'\ntime = 'day'\n",
                                               "seconds = 3\nfile = '", file, "'")});
}

TEST(BuiltInTable, PlaysAsItsTextWouldFromAFileThatNeedNotTravel) {
  const auto scene = test::Must(WithNoFiles("built-in:quakes"));
  EXPECT_TRUE(scene->source.assets.empty());
  Engine engine = test::Must(Engine::Start(scene));
  test::PlayedTable from_file(BuiltInTables().at(0).text, "time = 'day'\nseconds = 3");
  const int mag = test::Must(FindNamed("output", "mag", from_file.info().outputs));
  double strongest = 0;
  for (int tick = 0; tick < 3000; ++tick) {
    engine.Advance();
    ASSERT_EQ(engine.part(0).model().ReadOutput(mag, 0), from_file.Run(1)["mag"]) << tick;
    strongest = std::max(strongest, from_file["mag"]);
  }
  EXPECT_EQ(strongest, 7);
}

TEST(BuiltInTable, IsKeptFromEnginesThatLackIt) {
  EXPECT_EQ(test::Must(WithNoFiles("built-in:quakes"))->revision, 6);
  EXPECT_EQ(test::Must(test::TableScene("x\n1\n2\n", ""))->revision, 4);
}

TEST(BuiltInTable, AnUnknownOneIsRefusedWithTheLikelyName) {
  EXPECT_THAT(WithNoFiles("built-in:quaks"), test::FailsWith("quakes"));
}

}  // namespace
}  // namespace temblor

// Thirty days of quicksand: its statistics, the memory and the log that it takes, and seeking in
// it. docs/reference/capacity.md has the method and the figures.
//
//   month_bench play FILE      Makes the log, in some minutes.
//   month_bench seek FILE      Times seeking in it.
//   month_bench visitors FILE  Times counting its visitors, and finding its best minutes.
//   month_bench scenes         Logs ten minutes of each built-in scene, and times seeking in that.
//   month_bench scene FILE     The same for the scene in a file.
#include <cstring>
#include <fstream>
#include <iostream>

#include <absl/strings/str_format.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/files.h"
#include "engine/core/names.h"
#include "engine/math/random.h"
#include "engine/scene/built_in.h"
#include "server/archive/log_archive.h"
#include "server/archive/overview.h"
#include "server/log/log_file.h"
#include "server/log/player.h"
#include "server/log/schema.h"
#include "server/log/writer.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"
#include "tests/support/files.h"
#include "tests/support/playing.h"

namespace temblor::server {
namespace {

using std::chrono::hours;
using std::chrono::minutes;
using test::Must;

constexpr int kDays = 30;
constexpr Ticks kDay = hours(24);
constexpr Tick kLastDay = Tick() + (kDays - 1) * kDay;
constexpr int kMillionsOfStepsADay = 107;  // A million steps sound for about 810 s.
constexpr Ticks kBetweenVisitors = minutes(2);

double ResidentMb() {
  int64_t size = 0;
  int64_t resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return static_cast<double>(resident * getpagesize()) / 1e6;
}

// A state begins with its layout, its revision and the tick.
std::string MovedTo(std::string state, Tick tick) {
  const int64_t count = Count(tick);
  std::memcpy(state.data() + 2 * sizeof(uint32_t), &count, sizeof count);
  return state;
}

// How long a step lasts does not change the chain, so steps of no duration age it quickly.
Engine AgedEngine() {
  const auto scene = test::MakeScene("quicksand");
  const auto setting = [&](const char* text) {
    return std::vector{test::SetAt(*scene, 0, text).input};
  };
  Engine engine = Must(Engine::Start(scene));
  const int loudness = Must(FindNamed("output", "loudness", scene->part(0).model->outputs));
  const int ticks_per_million =
      1'000'000 / engine.part(0).parameters().Integer("max_steps_per_tick");
  engine.Advance(setting("sand.rho_ms=0"));
  std::cout << "day  events per million steps  mean loudness\n";
  for (int day = 1; day < kDays; ++day) {
    const int ticks = kMillionsOfStepsADay * ticks_per_million;
    double events = 0;
    double sum = 0;
    for (int tick = 0; tick < ticks; ++tick) {
      engine.Advance();
      events += static_cast<double>(engine.events().size());
      sum += engine.part(0).model().ReadOutput(loudness, 0);
    }
    std::cout << absl::StrFormat("%3d  %24.2f  %13.6f", day, events / kMillionsOfStepsADay,
                                 sum / ticks)
              << std::endl;
  }
  engine.Advance(setting("sand.rho_ms=200"));
  return Must(Engine::Restore(scene, MovedTo(engine.Save(), kLastDay)));
}

void LogLastDay(Engine engine, const std::filesystem::path& file) {
  test::FakeClock clock;
  const auto writer = Must(LogWriter::Open({file}, clock));
  writer->Begin(engine, "month", clock.Now());
  const Input visit{.kind = Input::Kind::kTrigger, .target = "entrance", .values = {87}};
  std::cout << "\nhour of day 30  kinetic events an hour  memory (MB)\n";
  int events = 0;
  for (Ticks played(1); played <= kDay; ++played) {
    std::vector<LoggedInput> inputs;
    if (played % kBetweenVisitors == Ticks(0)) {
      inputs.push_back(
          {visit, "door@192.0.2.10", absl::StrCat("5f0c1e9a7b3d2c48-", played.count())});
    }
    engine.Advance({&visit, inputs.size()});
    clock.Advance(Ticks(1));
    writer->Record(engine, clock.Now(), inputs);
    for (const Event& event : engine.events()) events += event.kind == "kinetic" ? 1 : 0;
    if (played % minutes(1) == Ticks(0)) Must(writer->Flush());
    if (played % hours(4) != Ticks(0)) continue;
    std::cout << absl::StrFormat("%14d  %22d  %11.1f", played / hours(1),
                                 std::exchange(events, 0) / 4, ResidentMb())
              << std::endl;
  }
  writer->End(engine);
}

// Gives the session the size of a month, with copies of its last day.
absl::Status CopyLastDayBack(Database& database) {
  for (int day = 0; day < kDays - 1; ++day) {
    const Ticks back = kLastDay - (Tick() + day * kDay);
    for (const std::string table : kTimelineTables) {
      if (table == "clock") continue;
      absl::Status copied;
      RETURN_IF_ERROR(
          database.Each("SELECT * FROM " + table + " WHERE session = 1 AND tick >= ? AND tick < ?",
                        {kLastDay, kLastDay + kDay}, [&](const SqlRow& row) {
                          SqlValues values = row.Values();
                          values[1] = row.TickIn(1) - back;
                          std::string state;
                          if (table == "states")
                            values[2] = Blob{state = MovedTo(row.Text(2), row.TickIn(1) - back)};
                          if (table == "inputs" || table == "events")
                            values[3] = row.Integer(3) - back.count();
                          copied.Update(database.Insert(table, values));
                        }));
      RETURN_IF_ERROR(copied);
    }
  }
  return database.Script(
      "INSERT INTO clock SELECT id, 0, started_unix_ms - first_tick FROM sessions;"
      "UPDATE scenes SET unix_ms = unix_ms - tick, tick = 0;"
      "UPDATE sessions SET started_unix_ms = started_unix_ms - first_tick, first_tick = 0,"
      " events = (SELECT count(*) FROM events), visitors = (SELECT count(*) FROM inputs)");
}

void Play(const std::filesystem::path& file) {
  if (std::filesystem::exists(file)) Must(Invalid(file.string(), " exists"));
  LogLastDay(AgedEngine(), file);
  std::cout << absl::StrFormat("\nlog: %.1f MB a day\n", std::filesystem::file_size(file) / 1e6);
  LogFile log(file);
  Database& database = *Must(log.Connect());
  Must(database.Transaction([&] { return CopyLastDayBack(database); }));
}

// With the file out of the system's cache.
double ColdMilliseconds(const std::filesystem::path& file, const std::function<void()>& work) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED);
  close(descriptor);
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

// Opens the log, seeks, and gives the last `kept` ticks of sound before `to`.
std::vector<float> Listen(const std::filesystem::path& file, Tick from, Tick to, Ticks kept) {
  SessionPlayer player = Must(SessionPlayer::Open(Must(LogReader::Open(file)), 1));
  CrossfadingRenderer settled(player.scene(), Must(ChannelsOf(*player.scene(), "")));
  Must(player.Seek(from, &settled));
  Renderer& renderer = settled.renderer();
  // It takes the log's inputs and none of its later states.
  Engine engine = Must(Engine::Restore(player.scene(), player.engine().Save()));
  std::vector<float> frames(kFramesPerTick * renderer.channels());
  std::vector<float> sound;
  while (engine.now() < to) {
    Must(player.Advance());
    engine.Advance(player.inputs());
    renderer.Render(engine.sound(), frames);
    if (to - engine.now() < kept) sound.insert(sound.end(), frames.begin(), frames.end());
  }
  return sound;
}

void TimeSeeks(const std::filesystem::path& file, Ticks length, Random& random) {
  constexpr int kSeeks = 200;
  std::vector<double> times;
  for (int i = 0; i < kSeeks; ++i) {
    const Tick tick = Tick() + Ticks(random.Next() % length.count());
    times.push_back(ColdMilliseconds(file, [&] { Listen(file, tick, tick + Ticks(1), Ticks(1)); }));
  }
  std::sort(times.begin(), times.end());
  std::cout << absl::StrFormat("seek to first sound: median %.0f ms, longest of %d %.0f ms\n",
                               times[kSeeks / 2], kSeeks, times.back());
}

void Seek(const std::filesystem::path& file) {
  Random random(1);
  TimeSeeks(file, kDays * kDay, random);

  float error = 0;
  for (int i = 0; i < 10; ++i) {
    const Tick tick = kLastDay + minutes(5) + Ticks(random.Next() % (kDay - minutes(6)).count());
    const Ticks second(kTickRate);
    const std::vector<float> sought = Listen(file, tick, tick + second, second);
    const std::vector<float> played = Listen(file, tick - minutes(3), tick + second, second);
    for (size_t at = 0; at < sought.size(); ++at)
      error = std::max(error, std::abs(sought[at] - played[at]));
  }
  std::cout << absl::StrFormat("peak difference from playing up to there: %.0f dBFS\n",
                               20 * std::log10(error));

  std::cout << absl::StrFormat("overview of the month: %.0f ms\n", ColdMilliseconds(file, [&] {
                                 const LogReader reader = Must(LogReader::Open(file));
                                 const TickSpan month{Tick(), kLastDay + kDay};
                                 Must(Survey(reader, 1, Must(reader.SceneOf(1)), month, 1000));
                                 Must(VisitorsByHour(reader, 1, month));
                               }));
}

void TimeVisitors(const std::filesystem::path& file) {
  const auto time = [&](const char* what, const auto& request) {
    const double ms = ColdMilliseconds(file, [&] { Must(LogArchive(file).Answer(request)); });
    std::cout << absl::StrFormat("%s: %.0f ms\n", what, ms);
  };
  time("visitors by the day", v1::CountVisitorsRequest());
  v1::FindHighlightsRequest request;
  request.set_measure(v1::FindHighlightsRequest::BUSIEST);
  time("busiest minutes", request);
  request.set_measure(v1::FindHighlightsRequest::LOUDEST);
  time("loudest minutes", request);
}

// Gives the log's size in megabytes.
double LogUndisturbed(const std::string& scene, Ticks length, const std::filesystem::path& file) {
  Engine engine = Must(Engine::Start(test::MakeScene(scene)));
  test::FakeClock clock;
  auto writer = Must(LogWriter::Open({file}, clock));
  writer->Begin(engine, "undisturbed", clock.Now());
  while (engine.now() < Tick() + length) {
    engine.Advance();
    clock.Advance(Ticks(1));
    writer->Record(engine, clock.Now(), {});
  }
  writer->End(engine);
  writer.reset();
  return std::filesystem::file_size(file) / 1e6;
}

void MeasureScene(const std::string& name, const std::string& text_or_name) {
  constexpr Ticks kLength = minutes(10);
  const test::TemporaryFolder folder;
  const double megabytes = LogUndisturbed(text_or_name, kLength, folder / "played") -
                           LogUndisturbed(text_or_name, Ticks(0), folder / "empty");
  std::cout << absl::StrFormat("%-18s %4.0f MB a day; ", name, megabytes * (kDay / kLength));
  Random random(1);
  TimeSeeks(folder / "played", kLength, random);
}

void MeasureBuiltInScenes() {
  for (const std::string& name : NamesOf(BuiltInScenes())) MeasureScene(name, name);
}

void MeasureSceneFile(const std::filesystem::path& file) {
  constexpr size_t kMostBytes = 1 << 20;
  MeasureScene(file.stem(), Must(ReadFile(file, kMostBytes)));
}

}  // namespace
}  // namespace temblor::server

int main(int argc, char** argv) try {
  const std::string what = argc > 1 ? argv[1] : "";
  if (argc == 3 && what == "play") {
    temblor::server::Play(argv[2]);
  } else if (argc == 3 && what == "seek") {
    temblor::server::Seek(argv[2]);
  } else if (argc == 3 && what == "visitors") {
    temblor::server::TimeVisitors(argv[2]);
  } else if (argc == 2 && what == "scenes") {
    temblor::server::MeasureBuiltInScenes();
  } else if (argc == 3 && what == "scene") {
    temblor::server::MeasureSceneFile(argv[2]);
  } else {
    throw std::runtime_error(
        "usage: month_bench play FILE | seek FILE | visitors FILE | scenes | scene FILE");
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}

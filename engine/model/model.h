// What every instrument implements. See docs/reference/architecture.md for the rules that keep it
// bit-exact.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/state_archive.h"
#include "engine/model/assets.h"
#include "engine/model/parameters.h"
#include "engine/model/sound.h"
#include "engine/model/source.h"
#include "engine/text/setting.h"

namespace temblor {

struct Chart;

// Something a model can be told to do, such as `grab`.
struct Action {
  std::string name;
  int max_index = 0;                 // Above 0, it acts on one particle or voice: `grab[3]`.
  std::vector<Parameter> arguments;  // Those left out take their initial value.
  std::string help;
};

// Something that has gone wrong in a model, which has carried on.
struct Fault {
  std::string what;  // A sentence without a subject: "has started again 3 times".
  Ticks ago{0};      // When it last happened.
};

// What a model plays by in place of a parameter.
struct Override {
  std::string by;              // "cell", "sweep", or another parameter's name.
  std::vector<double> values;  // What that comes to: one, one for each item, or none.

  bool operator==(const Override&) const = default;
};

// The instrument around a model.
class Host {
 public:
  virtual ~Host() = default;
  virtual int combination() const = 0;
  // Moves to the next combination, calling Model::Changed before it returns, and logs an event of
  // this kind.
  virtual void NextCombination(string_view event_kind) = 0;
};

// Actions and outputs are numbered as in the ModelInfo, and their indices count from 0.
class Model {
 public:
  virtual ~Model() = default;

  // Called before any model advances, on those that have ModelInfo::reads. What it takes must not
  // show in an output until Advance.
  virtual void Sense(const Surroundings& /*surroundings*/) {}

  // Advances one tick and describes its sound. `sound` still holds the last tick's, except after a
  // state was loaded: write it all, and never read it.
  virtual void Advance(Host& host, Sound& sound) = 0;

  // Called after live parameters changed; with a route, on every tick. Values are within their
  // ranges, but a mix that a Constraint refuses can still arise and must do no harm.
  virtual void Changed() = 0;

  // Ignores an index past the present size.
  virtual void Act(int /*action*/, int /*index*/, std::span<const double> /*arguments*/) {}

  // An output depends on the state alone. `index` is below OutputSize.
  virtual int OutputSize(int /*output*/) const { return 1; }
  virtual double ReadOutput(int output, int index) const = 0;
  // For pictures of what moves faster than the ticks: an item's value after each of the last tick's
  // steps, if the model kept them. This is not state.
  virtual std::span<const float> ReadSteps(int /*output*/, int /*index*/) const { return {}; }

  // For a control, which should show what is heard.
  virtual std::optional<Override> OverrideOf(string_view /*parameter*/) const {
    return std::nullopt;
  }

  virtual std::optional<Fault> LastFault() const { return std::nullopt; }

  // Carries everything that Advance depends on, but the parameters. A state is loaded into a model
  // just created with that state's parameters. Later fields go into a StateArchive::Addition.
  virtual void Transfer(StateArchive& archive) = 0;

  // For an edit: takes what it can of the state of a model of the same kind and seed, however else
  // the two differ, and gives true. Without this, any such difference starts the model afresh.
  virtual bool CarryOn(Model& /*before*/) { return false; }

  // For `temblor trace`: the columns after `step`, their values now, and one step of the model's
  // own time. A model that is traced is not also advanced.
  virtual std::vector<std::string> TraceColumns() const = 0;
  virtual std::vector<double> TraceRow(const Host& host) const = 0;
  virtual void TraceStep(Host& host) = 0;
  // A model that can be traced as its scene plays gives true, and calls this after each step.
  virtual bool OnStep(const std::function<void()>& /*observer*/) { return false; }
};

// What a model is made from.
struct ModelSetup {
  const Parameters& parameters;  // Always current, and outlives the model.
  uint64_t seed;      // 0 when the scene's is 0; otherwise different for each instrument.
  uint32_t revision;  // The engine revision whose arithmetic it must keep to.
};

// What a scene says of an instrument.
struct ModelSource {
  const Parameters& parameters;
  const Setting& sections;  // A table of those ModelInfo::sections that the scene gave.
  const Assets& assets;
  uint64_t seed;
  string_view name;
  // Brings a file that a section names into `assets`.
  std::function<absl::Status(const FileRequest&)> add_file;
};

// Why parameters that are each in range do not go together.
struct Conflict {
  std::string parameter;  // The one to blame.
  std::string reason;
};

// A rule over a few parameters. It is asked when one of them is set, and with each of their values
// among the combinations.
struct Constraint {
  std::vector<std::string> reads;
  std::function<std::optional<Conflict>(const Parameters&)> check;
};

// What a model takes, roughly, without its rendering.
struct Cost {
  double tick_us = 0;  // On average, on the core that docs/reference/performance.md describes.
  double state_bytes = 0;
  double peak_tick_us = 0;  // For a model whose state decides how long a tick takes.

  Cost& operator+=(const Cost& other) {
    tick_us += other.tick_us;
    state_bytes += other.state_bytes;
    peak_tick_us += other.peak_tick_us;
    return *this;
  }
};

// What the index of a parameter or an action counts, and how many of those there are.
struct Items {
  int count = 0;
  const char* noun = "";  // "particle".
};

// Joins two of a model's items, which count from 0.
struct Link {
  int from = 0;
  int to = 0;
  double weight = 1;
};

// Live parameters that a panel shows together.
struct ParameterGroup {
  std::string name;
  std::vector<std::string> parameters;
};

// A model's description. The registry has one for each kind, and a scene has a copy of its own for
// each instrument, which `prepare` completes.
struct ModelInfo {
  std::string name;
  std::string summary;
  uint32_t revision = 1;  // The engine revision at which new sessions play it.
  std::vector<Parameter> parameters;
  // The first has the few that matter most. Those that instruments share may be left out.
  std::vector<ParameterGroup> groups;
  std::vector<Action> actions;
  std::vector<Output> outputs;
  // Keys of an [[instrument]] that `prepare` reads, such as a score.
  std::vector<std::string> sections;
  std::vector<Constraint> constraints;
  // Above 0, `elevation` takes a list for this many of its signals, which have no height of their
  // own.
  int listed_elevations = 0;

  // May be null, if every index has an effect.
  Items (*items)(const Parameters&, string_view parameter_or_action) = nullptr;
  std::vector<int> missing_items;  // Numbers, from 1, that are skipped in that count.

  // May be null. Reads the sections and the files once, as the scene loads, and refuses bad ones.
  // It may append parameters, actions and outputs to `own`, take away actions that the instrument
  // lacks, and set the two functions below to ones that hold what it has read. An error that starts
  // with a parameter's name and a colon is shown at that parameter's line.
  absl::Status (*prepare)(const ModelSource&, ModelInfo& own) = nullptr;

  // May be null, and `prepare` may set it. The second step of loading, once every instrument has
  // its outputs: it finds what the instrument reads of the scene. It leaves `own`'s tables as they
  // are.
  std::function<absl::Status(const Parameters&, const SourceFinder&, ModelInfo& own)> connect;

  // A parameter that can make the model slow must show in this, or else in its peak,
  // because only those are taken back when a server is overloaded.
  std::function<Cost(const Parameters&)> estimate;
  // Is called for every state that is restored, so it should be quick.
  std::function<std::unique_ptr<Model>(const ModelSetup&)> create;

  // What those steps have found.
  std::vector<SourceRef> reads;
  std::vector<Link> links;             // For a picture.
  std::shared_ptr<const Chart> chart;  // For a picture of a table.
  std::vector<std::string> notes;      // How its files were read.
  std::vector<std::string> warnings;   // Of what plays, but may not be meant.
};

}  // namespace temblor

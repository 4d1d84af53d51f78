#include "tests/support/counter_model.h"

#include "tests/support/checks.h"

namespace temblor::test {
namespace {

class Counter final : public Model {
 public:
  Counter(const ModelSetup& setup, int version, std::function<void(double)> work)
      : parameters_(setup.parameters),
        version_(version),
        direction_(setup.revision >= 3 ? -1 : 1),
        work_(std::move(work)) {}

  void Advance(Host& host, Sound& /*sound*/) override { TraceStep(host); }
  void Changed() override {}
  double ReadOutput(int /*output*/, int /*index*/) const override { return count_ + boosted_; }

  void Transfer(StateArchive& archive) override {
    archive.Field(count_);
    if (version_ < 2) return;
    archive.Addition("boosted", boosted_ != 0, [&](StateArchive& added) { added.Field(boosted_); });
  }

  std::vector<std::string> TraceColumns() const override { return {"count"}; }
  std::vector<double> TraceRow(const Host& /*host*/) const override { return {count_}; }
  void TraceStep(Host& /*host*/) override {
    for (int row = 0; row < parameters_.rows(); ++row) {
      const Parameter& parameter = parameters_.table()[row];
      if (parameter.unit == "steps") count_ += direction_ * parameters_.at(row).number;
    }
    if (version_ >= 2) boosted_ += parameters_.Number("boost");
    if (work_) work_(parameters_.Number("work_us"));
  }

 private:
  const Parameters& parameters_;
  const int version_;
  const int direction_;
  const std::function<void(double)> work_;
  double count_ = 0;
  double boosted_ = 0;
};

absl::Status AddKnobs(const ModelSource& source, ModelInfo& own) {
  for (const Setting& section : source.sections.items) {
    for (const Setting& knob : section.items) {
      if (knob.type != Setting::Type::kText) return knob.Error("must be a name");
      own.parameters.push_back({.name = knob.text, .unit = "steps", .max = 100});
      own.outputs.push_back({.name = "after_" + knob.text});
    }
  }
  return absl::OkStatus();
}

}  // namespace

ModelInfo CounterModel(int version, const std::function<void(double)>& work) {
  ModelInfo info{
      .name = "counter",
      .revision = version >= 3 ? 3U : 1U,
      .parameters = {{.name = "step", .unit = "steps", .max = 100, .initial = 1},
                     {.name = "work_us", .max = 1e6, .initial = 10},
                     GainParameter()},
      .outputs = {{.name = "count"}},
      .sections = {"knobs"},
      .prepare = AddKnobs,
      .estimate = [](const Parameters& p) { return Cost{.tick_us = p.Number("work_us") / 10}; },
      .create =
          [version, work](const ModelSetup& setup) {
            return std::make_unique<Counter>(setup, version, work);
          },
  };
  // In front, so that every other row moves.
  if (version >= 2)
    info.parameters.insert(info.parameters.begin(), {.name = "boost", .max = 100, .revision = 2});
  return info;
}

std::shared_ptr<const Scene> SceneWith(const ModelInfo& counter, const std::string& text,
                                       std::vector<std::string> overrides) {
  std::vector<const ModelInfo*> models = Models();
  models.push_back(&counter);
  return Must(ParseScene({"test.toml", text, std::move(overrides)}, nullptr, models));
}

}  // namespace temblor::test

#include "engine/models/table/player.h"

#include <utility>

#include "engine/core/names.h"

namespace temblor::table {
namespace {

class Player final : public Model {
 public:
  Player(std::shared_ptr<const StoredTable> table, const Parameters& parameters)
      : table_(std::move(table)),
        columns_(static_cast<int>(table_->columns.size())),
        speed_(parameters["speed"]),
        paused_(parameters["paused"]),
        loop_(parameters["loop"]),
        playhead_(*table_, StyleOf(parameters)) {
    // Others read the last tick's outputs. One tick ahead, each row sounds at its very time.
    Step();
  }

  void Advance(Host& /*host*/, Sound& /*sound*/) override {
    Step();
    if (observer_) observer_();
  }

  void Changed() override {}

  // Routes have yet to read this tick's outputs, so the move waits.
  void Act(int /*action*/, int /*index*/, std::span<const double> arguments) override {
    sought_ = arguments[0];
  }

  int OutputSize(int output) const override { return output == columns_ + kFilled ? columns_ : 1; }

  double ReadOutput(int output, int index) const override {
    if (output < columns_) return playhead_.Value(output);
    if (output == columns_ + kProgress) return playhead_.progress();
    return (output == columns_ + kRow ? playhead_.pulse() : playhead_.HasValue(index)) ? 1 : 0;
  }

  void Transfer(StateArchive& archive) override { playhead_.Transfer(archive); }

  std::vector<std::string> TraceColumns() const override {
    std::vector<std::string> names = NamesOf(table_->chart.columns);
    names.insert(names.end(), {"row", "progress"});
    return names;
  }

  std::vector<double> TraceRow(const Host& /*host*/) const override {
    std::vector<double> row(columns_ + kFilled);
    for (int output = 0; output < std::ssize(row); ++output) row[output] = ReadOutput(output, 0);
    return row;
  }

  void TraceStep(Host& /*host*/) override { Step(); }

  bool OnStep(const std::function<void()>& observer) override {
    observer_ = observer;
    return true;
  }

 private:
  void Step() {
    if (const std::optional<double> to = std::exchange(sought_, std::nullopt)) playhead_.Seek(*to);
    if (paused_.on()) return playhead_.Rest();
    playhead_.Advance(speed_.number, loop_.on());
  }

  const std::shared_ptr<const StoredTable> table_;
  const int columns_;
  const Value& speed_;
  const Value& paused_;
  const Value& loop_;
  Playhead playhead_;
  std::optional<double> sought_;  // Within a tick.
  std::function<void()> observer_;
};

}  // namespace

Playhead::Style StyleOf(const Parameters& parameters) {
  return {parameters.Number("seconds"), parameters.Switch("between"),
          parameters.Switch("same_tick")};
}

std::unique_ptr<Model> CreatePlayer(std::shared_ptr<const StoredTable> table,
                                    const Parameters& parameters) {
  return std::make_unique<Player>(std::move(table), parameters);
}

}  // namespace temblor::table

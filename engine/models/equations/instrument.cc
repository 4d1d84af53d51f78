#include "engine/models/equations/instrument.h"

#include <algorithm>
#include <cmath>

#include "engine/core/names.h"
#include "engine/math/random.h"
#include "engine/models/equations/fault_log.h"
#include "engine/models/equations/inputs.h"
#include "engine/models/equations/simulation.h"
#include "engine/models/equations/voice_player.h"
#include "engine/signal/step_clock.h"

namespace temblor::equations {
namespace {

constexpr int kCopiesWithSteps = 16;  // See Model::ReadSteps.

// The velocities, if there are any, so that a kick moves nothing at once.
std::vector<int> KickedStates(const System& system) {
  std::vector<int> velocities;
  std::vector<int> moving;
  for (int k = 0; k < std::ssize(system.states); ++k) {
    const State& state = system.states[k];
    if (state.name.key.back() == '\'' && !system.VelocityOf(state)) velocities.push_back(k);
    if (state.kind != State::Kind::kHeld) moving.push_back(k);
  }
  return velocities.empty() ? moving : velocities;
}

class Instrument final : public Model {
 public:
  Instrument(std::shared_ptr<const Plan> plan, const Parameters& parameters)
      : plan_(std::move(plan)),
        system_(*plan_->system),
        rate_hz_(parameters["rate_hz"]),
        simulation_(*plan_, parameters),
        inputs_(*plan_),
        voices_(*plan_),
        random_(system_.seed) {}

  void Sense(const Surroundings& surroundings) override {
    inputs_.Sense(surroundings, simulation_.machine());
  }

  void Advance(Host& /*host*/, Sound& sound) override {
    expression::Machine& machine = simulation_.Edit();
    inputs_.Deliver(machine);
    for (const Plan::Event& event : plan_->events) std::ranges::fill(machine[event.pulsed], 0);
    faults_.Age();
    voices_.BeginTick(rate_hz_.number);
    steps_in_tick_ = clock_.Advance(rate_hz_.number);
    steps_.resize(steps_in_tick_ > 1 ? steps_in_tick_ * plan_->states.size() * copies_with_steps()
                                     : 0);
    for (int step = 0; step < steps_in_tick_; ++step) {
      if (simulation_.Step()) RestFailed();
      voices_.AfterStep(machine);
      if (!steps_.empty()) KeepStep(step);
      if (observer_) observer_();
    }
    if (const auto bad_key = voices_.EndTick(simulation_.Edit(), sound)) faults_.Note(*bad_key);
  }

  void Changed() override { simulation_.Changed(); }

  void Act(int action, int index, std::span<const double> arguments) override {
    expression::Machine& machine = simulation_.Edit();
    if (action == kRestart) {
      simulation_.Restart();
      for (int copy = 0; copy < system_.copies; ++copy) voices_.Rest(copy, machine);
    } else if (action == kKick) {
      for (const int state : KickedStates(system_)) {
        for (double& value : machine[plan_->states[state].value])
          value += arguments[0] * random_.Between(-1, 1);
      }
      for (int copy = 0; copy < system_.copies; ++copy) voices_.Interrupt(copy);
    } else {
      machine[plan_->states[action - kFirstSetter].value][index] = arguments[0];
      voices_.Interrupt(index);
    }
  }

  int OutputSize(int output) const override {
    return output < kFirstOwnOutput ? 1 : system_.copies;
  }

  double ReadOutput(int output, int index) const override {
    if (output == kTime) return simulation_.time();
    if (output == kRestarts) return simulation_.restarts();
    const double value = OwnOutput(output - kFirstOwnOutput, index);
    return std::isfinite(value) ? value : 0;
  }

  std::span<const float> ReadSteps(int output, int index) const override {
    const int state = output - kFirstOwnOutput;
    if (steps_.empty() || state < 0 || state >= std::ssize(plan_->states) ||
        index >= copies_with_steps())
      return {};
    return std::span(steps_).subspan((state * copies_with_steps() + index) * steps_in_tick_,
                                     steps_in_tick_);
  }

  std::optional<Fault> LastFault() const override { return faults_.Describe(simulation_); }

  void Transfer(StateArchive& archive) override {
    simulation_.Transfer(archive);
    clock_.Transfer(archive);
    random_.Transfer(archive);
    faults_.Transfer(archive, system_);
    voices_.Transfer(archive);
  }

  bool CarryOn(Model& before) override {
    auto& other = static_cast<Instrument&>(before);
    simulation_.CarryOn(other.simulation_);
    clock_ = other.clock_;
    random_ = other.random_;
    voices_.CarryOn(other.voices_);
    return true;
  }

  std::vector<std::string> TraceColumns() const override {
    std::vector<std::string> columns = {"t"};
    const auto add = [&](const Name& name) {
      for (int copy = 0; copy < system_.copies; ++copy)
        columns.push_back(ItemName(system_, name, copy));
    };
    for (const State& state : system_.states) add(state.name);
    for (const Helper& helper : system_.helpers) add(helper.name);
    return columns;
  }

  std::vector<double> TraceRow(const Host& /*host*/) const override {
    std::vector<double> row = {simulation_.time()};
    for (int k = 0; k < std::ssize(plan_->states) + std::ssize(plan_->helpers); ++k) {
      for (int copy = 0; copy < system_.copies; ++copy) {
        const double value = OwnOutput(k, copy);
        row.push_back(std::isnan(value) ? std::abs(value) : value + 0.0);
      }
    }
    return row;
  }

  void TraceStep(Host& /*host*/) override {
    for (const Plan::Event& event : plan_->events)
      std::ranges::fill(simulation_.Edit()[event.pulsed], 0);
    if (simulation_.Step()) faults_.NoteRestart();
  }

  bool OnStep(const std::function<void()>& observer) override {
    observer_ = observer;
    return true;
  }

 private:
  int copies_with_steps() const { return std::min(system_.copies, kCopiesWithSteps); }

  double OwnOutput(int number, int copy) const {
    const auto states = static_cast<int>(plan_->states.size());
    const auto helpers = static_cast<int>(plan_->helpers.size());
    if (number < states) return simulation_.state(number, copy);
    if (number < states + helpers) return simulation_.helper(number - states, copy);
    return simulation_.machine().Get(plan_->events[number - states - helpers].pulsed, copy);
  }

  void RestFailed() {
    faults_.NoteRestart();
    for (int copy = 0; copy < system_.copies; ++copy) {
      if (simulation_.failed(copy)) voices_.Rest(copy, simulation_.Edit());
    }
  }

  void KeepStep(int step) {
    float* to = &steps_[step];
    for (const Plan::Restartable& state : plan_->states) {
      for (const double value : simulation_.machine()[state.value].first(copies_with_steps())) {
        *to = static_cast<float>(value);
        to += steps_in_tick_;
      }
    }
  }

  const std::shared_ptr<const Plan> plan_;
  const System& system_;
  const Value& rate_hz_;
  Simulation simulation_;
  Inputs inputs_;
  VoicePlayer voices_;
  StepClock clock_;
  Random random_;
  FaultLog faults_;
  int steps_in_tick_ = 0;
  std::vector<float> steps_;
  std::function<void()> observer_;
};

}  // namespace

std::unique_ptr<Model> Creator::operator()(const ModelSetup& setup) const {
  return std::make_unique<Instrument>(setup.revision < kIn3dSince ? on_ring : plan,
                                      setup.parameters);
}

const Plan* PlanOf(const ModelInfo& model) {
  const auto* creator = model.create.target<Creator>();
  return creator != nullptr ? creator->plan.get() : nullptr;
}

std::string ItemName(const System& system, const Name& name, int copy) {
  return system.copies > 1 ? absl::StrCat(name.spelling, "[", copy + 1, "]") : name.spelling;
}

}  // namespace temblor::equations

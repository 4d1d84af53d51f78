// From a voice's keys to what its player needs. Smoothing is part of the program, so that it too
// runs in vectors across the copies.
#include <algorithm>

#include "engine/model/oscillators.h"
#include "engine/models/equations/compiling/planner.h"
#include "engine/signal/spread.h"
#include "engine/voices/location.h"

namespace temblor::equations {
namespace {

// A voice fades out over this many ticks when a key is not a number or its copy starts again.
constexpr double kFadeTicks = 10;
constexpr double kHighestHz = kSampleRate / 2.0;
constexpr double kLargestKey = 1e30;  // Past this a key counts as infinite.

class VoicePlanner {
 public:
  VoicePlanner(const VoiceSpec& voice, int number, VoiceContexts& contexts, Planner& planner)
      : voice_(voice),
        site_(absl::StrCat("voice ", number, " ")),
        contexts_(contexts),
        planner_(planner),
        graph_(planner.graph),
        bad_key_(graph_.Constant(0)) {}

  VoicePlan Make() {
    PlanSteps();
    for (int key = kHz; key < kVoiceKeys; ++key) {
      if (voice_.keys[key]) keys_[key] = Checked(*voice_.keys[key], NameOf(VoiceKey(key)), key);
    }
    std::vector<PartialTerms> partials;
    for (const VoiceSpec::Partial& partial : voice_.partials)
      partials.push_back(Checked(partial, partials.size()));
    plan_.bad_key = Result(bad_key_);
    plan_.any_bad = Result(SumOfCopies(bad_key_));
    if (!voice_.struck()) PlanFade();

    const Term level = PlanPlacement();
    if (!partials.empty()) PlanPartials(partials, level);
    if (partials.empty()) plan_.level = Result(Faded(level));
    for (const VoiceKey key : {kAttack, kOffset, kLength, kSpeed, kFade}) {
      if (voice_.keys[key])
        plan_.keys[key] = Result(Held(NameOf(key), keys_[key], -kLargestKey, kLargestKey));
    }
    plan_.routine = static_cast<int>(planner_.routines.size());
    planner_.routines.push_back(std::move(stores_));
    return plan_;
  }

 private:
  struct PartialTerms {
    Term ratio;
    Term level;
    Term decay;
  };

  std::string KeptName(string_view what) const {
    return absl::StrCat(site_, "of kind ", static_cast<int>(voice_.kind), " ", what);
  }

  // What glides is in a variable already.
  Variable Result(Term value) {
    const auto stored = std::ranges::find(stores_, value.id, &expression::Store::node);
    return stored != stores_.end() ? stored->variable : graph_.Result(value, stores_);
  }

  Term InStep(VoiceKey key, Lowering::Context& context) {
    return planner_.lowering.Lower(*voice_.keys[key], absl::StrCat(site_, NameOf(key)), context);
  }

  void PlanSteps() {
    Stores& step = planner_.routines[Plan::kStep];
    if (voice_.keys[kSignal]) {
      plan_.signal = graph_.Result(InStep(kSignal, contexts_.stepped), step);
      plan_.signal_reads_others = ReadsOtherLanes(InStep(kSignal, contexts_.shown));
    }
    if (!voice_.struck()) return;
    const Variable was_true = planner_.KeepFlags(KeptName("was true"));
    const Term strike = InStep(kStrike, contexts_.stepped);
    planner_.Remember(was_true, strike, InStep(kStrike, contexts_.quiet));
    const Term struck = planner_.Rises(was_true, strike);
    plan_.struck = graph_.Result(struck, step);
    plan_.any_struck = graph_.Result(SumOfCopies(struck), step);
  }

  Term Checked(const Expression& expression, string_view name, int key) {
    const Term term = planner_.lowering.Lower(expression, absl::StrCat(site_, name),
                                              voice_.struck() ? contexts_.struck : contexts_.shown);
    if (const std::optional<double> fixed = term.constant()) {
      if (std::abs(*fixed) <= kLargestKey) return term;
      return planner_.lowering.Fail(expression.name.Error("this is too large, or not a number"));
    }
    bad_key_ = Select(Apply(expression::Op::kExceeds, {term, kLargestKey, 0}), key + 1, bad_key_);
    return term;
  }

  PartialTerms Checked(const VoiceSpec::Partial& partial, size_t number) {
    PartialTerms terms;
    terms.ratio = Checked(partial.ratio, absl::StrCat("ratio ", number), kVoiceKeys);
    terms.level = Checked(partial.level, absl::StrCat("level ", number), kVoiceKeys);
    // The higher modes of a struck thing die sooner.
    terms.decay = partial.decay
                      ? Checked(*partial.decay, absl::StrCat("decay ", number), kVoiceKeys)
                      : 1 / Apply(expression::Op::kSqrt, {Max(terms.ratio, 1)});
    return terms;
  }

  void PlanFade() {
    fade_ = planner_.Keep(KeptName("fade"), graph_.each_copy(), 0, kFadeTicks);
    sounding_ = graph_.Read(fade_);
    stopped_ = Select(graph_.Read(planner_.plan.resting), 1, bad_key_);
    share_ = 1 - Apply(expression::Op::kExp, {(-1.0 / kTickRate) / Max(Abs(keys_[kGlide]), 1e-9)});
  }

  // Call once. After the glides, which read the old fade, the new one need not be copied.
  Term Faded(Term level) {
    if (voice_.struck()) return level;
    const Term now = Clamp(sounding_ + Select(stopped_, -1, 1), 0, kFadeTicks);
    graph_.Assign(fade_, now, stores_);
    const Term share = now / kFadeTicks;
    return level * (share * share * MultiplyAdd(share, -2, 3));
  }

  // A variable that follows `target` by move(before, gap), but stands still while the voice fades
  // out, and jumps while it is silent. The target is within the range.
  template <typename Move>
  Term Follow(string_view name, Term target, double min, double max, Move move) {
    if (voice_.struck()) return target;
    const Variable variable =
        planner_.Keep(KeptName(name), graph_.each_copy(), std::min(min, 0.0), max);
    const Term before = graph_.Read(variable);
    const Term now = Select(stopped_, before, Select(sounding_, move(before, target), target));
    graph_.Assign(variable, now, stores_);
    return now;
  }

  Term Held(string_view name, Term target, double min, double max) {
    if (target.constant()) return Clamp(target, min, max);
    return Follow(name, Clamp(target, min, max), min, max,
                  [](Term /*before*/, Term to) { return to; });
  }

  // It arrives in the end, so that a level of 0 is silent and costs nothing.
  Term Glided(string_view name, Term target, double min, double max) {
    if (target.constant()) return Clamp(target, min, max);
    return Follow(name, Clamp(target, min, max), min, max, [&](Term before, Term to) {
      const Term gap = to - before;
      const Term nearer = MultiplyAdd(gap, Min(share_, 1 - 1e-9), before);
      return Select(Less(Abs(gap), 1e-12), to, nearer);
    });
  }

  // By the shorter way round. A voice that flew past a speaker any faster would tick in it.
  Term GlidedRound(string_view name, Term turns) {
    constexpr double kMostPerTick = 0.005;
    const auto wrapped = [](Term x) { return x - Apply(expression::Op::kFloor, {x}); };
    if (turns.constant()) return wrapped(turns);
    return Follow(name, wrapped(turns), 0, 1, [&](Term before, Term to) {
      const Term gap = wrapped(to - before + 0.5) - 0.5;
      return wrapped(before + Clamp(gap * share_, -kMostPerTick, kMostPerTick));
    });
  }

  // Gives what the level is divided by.
  Term PlanOnRing() {
    const Parameter usual = SigmaParameter();
    if (keys_[kSpread].constant() == 0 && keys_[kElevation].constant() == 0) {
      plan_.sigma = Result(graph_.Constant(usual.initial));
    } else {
      // As RingPanner has it.
      const Term flat =
          Abs(Apply(expression::Op::kCos, {keys_[kElevation] * (std::numbers::pi / 180)}));
      const Term reach = 0.25 * (1 - flat * (1 - Clamp(keys_[kSpread], 0, 360) / 360));
      const Term rest = 1 - 2 * reach;
      plan_.sigma = Result(
          Glided("sigma", (2.0 / 3) * reach * (1 - reach) / (rest * rest), usual.initial, 0.5));
    }
    const std::optional<double> distance = keys_[kDistance].constant();
    return distance ? graph_.Constant(std::max(*distance, 1.0)) : Max(keys_[kDistance], 1);
  }

  void PlanIn3d() {
    constexpr double kNearest = 1e-6;  // 0 would mean that it has no distance.
    plan_.sigma = Result(graph_.Constant(SigmaParameter().initial));
    plan_.elevation = Result(GlidedRound("elevation", keys_[kElevation] / 360) * 360);
    plan_.spread = Result(Glided("spread", keys_[kSpread], 0, 360));
    plan_.distance = Result(
        voice_.has_distance ? Glided("distance", keys_[kDistance], kNearest, Location::kFarthest)
                            : graph_.Constant(0));
  }

  // Gives the level, before any fade.
  Term PlanPlacement() {
    plan_.position = Result(GlidedRound("angle", keys_[kAngle] / 360));
    if (planner_.plan.in_3d) PlanIn3d();
    const Term heard = planner_.plan.in_3d ? keys_[kLevel] : keys_[kLevel] / PlanOnRing();
    // A wave's signal may be far from ±1, and it has a limiter of its own.
    const double loudest = voice_.kind == VoiceKind::kWave ? kLargestNumber : 1;
    return Glided("level", heard, -loudest, loudest);
  }

  Term Pitch() {
    if (!voice_.scale) return keys_[kHz];
    const Term root = Max(keys_[kRootHz], 0.001);
    const Term interval = Apply(expression::Op::kLog, {Max(Abs(keys_[kHz]) / root, 1e-6)});
    const auto nearest = [scale = *voice_.scale](double x) { return scale.Nearest(x); };
    return root * Apply(expression::Op::kExp, {graph_.Curve(nearest, interval)});
  }

  void PlanPartials(const std::vector<PartialTerms>& partials, Term level) {
    const auto factor = [&](string_view what, Term term) {
      return term.constant() ? term
                             : Glided(absl::StrCat(what, plan_.partials.size()), term, -1000, 1000);
    };
    const Term pitch = Glided("hz", Pitch(), -kHighestHz, kHighestHz);
    level = Faded(level);
    for (const PartialTerms& partial : partials) {
      const Term hz = pitch * factor("ratio ", partial.ratio);
      Term amplitude = level * factor("level ", partial.level);
      if (partial.level.constant() != 1) amplitude = Clamp(amplitude, -1, 1);
      VoicePlan::Partial& planned = plan_.partials.emplace_back();
      planned.hz = Result(hz);
      if (voice_.struck()) {
        planned.decay_s = Result(keys_[kDecay] * partial.decay);
      } else {
        amplitude = amplitude *
                    Clamp((kSilentFromHz - Abs(hz)) * (1.0 / (kSilentFromHz - kFadeFromHz)), 0, 1);
      }
      planned.level = Result(amplitude);
    }
  }

  const VoiceSpec& voice_;
  const std::string site_;
  VoiceContexts& contexts_;
  Planner& planner_;
  expression::Graph& graph_;
  std::array<Term, kVoiceKeys> keys_;
  Term bad_key_;
  Variable fade_;
  Term stopped_;
  Term sounding_;
  Term share_;  // Of the way to its target that a value glides in a tick.
  Stores stores_;
  VoicePlan plan_;
};

}  // namespace

VoicePlan PlanVoice(const VoiceSpec& voice, int number, VoiceContexts& contexts, Planner& planner) {
  const size_t first = planner.plan.kept.size();
  VoicePlan plan = VoicePlanner(voice, number, contexts, planner).Make();
  for (Kept& kept : std::span(planner.plan.kept).subspan(first)) kept.voice = number;
  return plan;
}

}  // namespace temblor::equations

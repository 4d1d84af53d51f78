#include "server/timeline/cue_scheduler.h"

#include <algorithm>
#include <map>

#include "base/log.h"
#include "base/opening_hours.h"
#include "engine/core/duration.h"

namespace temblor::server {
namespace {

// A cue that is later than this has missed its moment.
constexpr absl::Duration kOnTime = absl::Seconds(2);
// The time of day in the log is good to less than this.
constexpr absl::Duration kLoggedTimeError = absl::Seconds(1);
// A step back by less only holds the cues back, so that none fires twice. Catching up with nodes
// that played on is such a step.
constexpr absl::Duration kLargestStepBack = absl::Minutes(65);

absl::Duration PeriodOf(const Scene& scene, int circle) {
  Ticks period{0};
  for (const CueSpec& cue : scene.cues) period += cue.circle == circle ? cue.wait : Ticks(0);
  return absl::FromChrono(period);
}

absl::Time OriginOf(const Engine& engine, absl::Time now) {
  return now - absl::FromChrono(engine.now().time_since_epoch());
}

}  // namespace

CueScheduler::CueScheduler(const Engine& engine, std::optional<absl::Time> resumed) {
  SetScene(engine.shared_scene());
  if (!resumed || engine.now() == Tick()) return;
  resumed_ = resumed;
  played_until_ = *resumed - kLoggedTimeError;
  origin_ = OriginOf(engine, *resumed);
}

void CueScheduler::SetScene(std::shared_ptr<const Scene> scene) {
  scene_ = std::move(scene);
  zone_ = ZoneOf(scene_->hours).value_or(absl::LocalTimeZone());
  any_ = scene_->HasClockCues();
  next_ = absl::InfinitePast();
}

std::vector<CueScheduler::Firing> CueScheduler::Around(absl::Time now) const {
  std::vector<Firing> firings;
  const absl::CivilDay today = absl::ToCivilDay(now, zone_);
  for (absl::CivilDay day = today - 7; day <= today + 7; ++day) {
    for (int cue = 0; cue < std::ssize(scene_->cues); ++cue) {
      const std::optional<CueSpec::ClockTime>& clock = scene_->cues[cue].clock;
      if (clock && clock->weekdays[static_cast<size_t>(absl::GetWeekday(day))])
        firings.push_back({TimeOn(day, clock->time, zone_), cue});
    }
  }
  // Times that daylight saving skips all come at the change, and keep their order.
  std::ranges::stable_sort(firings, {}, [&](const Firing& firing) {
    return std::pair(firing.time, scene_->cues[firing.cue].clock->time);
  });
  return firings;
}

std::optional<CueScheduler::Firing> CueScheduler::InForce(absl::Time now) const {
  std::optional<Firing> last;
  for (const Firing& firing : Around(now)) {
    if (firing.time <= now) last = firing;
  }
  return last;
}

void CueScheduler::Edit(std::shared_ptr<const Scene> scene) {
  const CueScheduler before = *this;
  SetScene(std::move(scene));
  if (!before.any_) {
    played_until_ = absl::InfinitePast();
    origin_.reset();
  }
  if (played_until_ == absl::InfinitePast()) return resumed_.reset();
  const std::optional<Firing> was = before.InForce(played_until_);
  const std::optional<Firing> is = InForce(played_until_);
  const bool same = was && is && was->time == is->time &&
                    before.scene_->cues[was->cue].inputs == scene_->cues[is->cue].inputs;
  if (!is || same) return;
  resumed_.reset();
  played_until_ = is->time - absl::Nanoseconds(1);
}

std::vector<Input> CueScheduler::Due(const Engine& engine, absl::Time now) {
  if (now < kEarliestPlausibleTime) return {};
  if (now < played_until_ - kLargestStepBack) played_until_ = next_ = absl::InfinitePast();
  const absl::Time since = std::exchange(played_until_, std::max(now, played_until_));
  const absl::Time origin = OriginOf(engine, now);
  const absl::Duration jump = std::min(origin - std::exchange(origin_, origin).value_or(origin),
                                       absl::FromChrono(kLongestDuration));
  const bool shifts = absl::AbsDuration(jump) > kOnTime && jump > -kLargestStepBack;
  if (now < next_ && !shifts) return {};

  const auto was_logged = [&](const Firing& firing) {
    const std::optional<Ticks> ago = engine.cues().SinceFired(firing.cue);
    return resumed_ && firing.time < *resumed_ + kLoggedTimeError && ago &&
           absl::FromChrono(*ago) < 2 * kLoggedTimeError;
  };
  std::vector<Firing> missed;
  std::vector<Input> on_time;
  next_ = absl::InfiniteFuture();
  for (const Firing& firing : Around(now)) {
    if (firing.time > now) next_ = std::min(next_, firing.time);
    if (firing.time <= since || firing.time > now || was_logged(firing)) continue;
    if (now - firing.time > kOnTime) {
      missed.push_back(firing);
    } else {
      on_time.push_back({Input::Kind::kCue, scene_->cues[firing.cue].name});
    }
  }
  if (shifts) AddWaits(engine, jump, now, missed);
  std::vector<Input> inputs = CatchUp(WithFollowers(missed, now), now);
  if (!inputs.empty()) Log("server", "the cue ", inputs.back().target, " is in force");
  if (shifts) {
    inputs.insert(
        inputs.begin(),
        {Input::Kind::kShift, "", "", {}, {SecondsIn(Ticks(absl::ToInt64Milliseconds(jump)))}});
  }
  inputs.insert(inputs.end(), on_time.begin(), on_time.end());
  return inputs;
}

void CueScheduler::AddWaits(const Engine& engine, absl::Duration jump, absl::Time now,
                            std::vector<Firing>& missed) const {
  const std::vector<CueSpec>& cues = scene_->cues;
  for (int cue = 0; cue < std::ssize(cues); ++cue) {
    const std::optional<Ticks> left = engine.cues().UntilDue(cue);
    if (!left || *left == Ticks(0) || !cues[cue].by_clock) continue;
    const absl::Time time = now - jump + absl::FromChrono(*left);
    const auto ends_the_wait = [&](const Firing& firing) {
      return cues[cue].circle && cues[firing.cue].circle == cues[cue].circle && firing.time <= time;
    };
    if (time <= now && std::ranges::none_of(missed, ends_the_wait)) missed.push_back({time, cue});
  }
  std::ranges::stable_sort(missed, {}, &Firing::time);
}

std::vector<CueScheduler::Firing> CueScheduler::WithFollowers(const std::vector<Firing>& missed,
                                                              absl::Time now) const {
  const std::vector<CueSpec>& cues = scene_->cues;
  std::multimap<int, int> followers;
  for (int cue = 0; cue < std::ssize(cues); ++cue) {
    if (cues[cue].after) followers.emplace(*cues[cue].after, cue);
  }
  std::vector<Firing> firings;  // Each after the one that it follows.
  for (auto first = missed.begin(); first != missed.end(); ++first) {
    firings.push_back(*first);
    const std::optional<int> circle = cues[first->cue].circle;
    absl::Time entered_again = absl::InfiniteFuture();
    if (circle) {
      const auto next = std::find_if(first + 1, missed.end(), [&](const Firing& later) {
        return cues[later.cue].circle == circle;
      });
      if (next != missed.end()) entered_again = next->time;
      // Only its last rounds leave anything behind.
      const absl::Duration period = PeriodOf(*scene_, *circle);
      const int64_t rounds = (std::min(now, entered_again) - first->time) / period;
      firings.back().time += period * std::max<int64_t>(rounds - 1, 0);
    }
    for (size_t i = firings.size() - 1; i < firings.size(); ++i) {
      for (auto [each, end] = followers.equal_range(firings[i].cue); each != end; ++each) {
        const CueSpec& follower = cues[each->second];
        const absl::Time time = firings[i].time + absl::FromChrono(follower.wait);
        if (time <= now && (!follower.circle || time < entered_again))
          firings.push_back({time, each->second});
      }
    }
  }
  std::ranges::stable_sort(firings, {}, &Firing::time);
  return firings;
}

std::vector<Input> CueScheduler::CatchUp(const std::vector<Firing>& firings, absl::Time now) const {
  std::vector<Input> inputs;
  std::vector<bool> fired(scene_->cues.size());
  for (auto last = firings.rbegin(); last != firings.rend(); ++last) {
    if (fired[last->cue]) continue;
    fired[last->cue] = true;
    const Ticks late =
        std::min(Ticks(absl::ToInt64Milliseconds(now - last->time)), kLongestDuration);
    inputs.push_back({Input::Kind::kCue, scene_->cues[last->cue].name, "", {}, {SecondsIn(late)}});
  }
  return {inputs.rbegin(), inputs.rend()};
}

}  // namespace temblor::server

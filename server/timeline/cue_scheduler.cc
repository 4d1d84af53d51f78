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
// A clock that steps back by less only holds the cues back, so that none fires twice.
constexpr absl::Duration kLargestStepBack = absl::Minutes(10);

// The time for one round of the circle that a cue is in, or zero.
absl::Duration PeriodOf(const Scene& scene, int cue) {
  Ticks period{0};
  std::optional<int> each = cue;
  for (size_t steps = 0; each && steps < scene.cues.size(); ++steps) {
    period += scene.cues[*each].wait;
    each = scene.cues[*each].after;
    if (each == cue) return absl::FromChrono(period);
  }
  return absl::ZeroDuration();
}

}  // namespace

CueScheduler::CueScheduler(std::shared_ptr<const Scene> scene, std::optional<absl::Time> resumed)
    : scene_(std::move(scene)),
      zone_(ZoneOf(scene_->hours).value_or(absl::LocalTimeZone())),
      any_(scene_->HasClockCues()),
      resumed_(resumed),
      played_until_(resumed ? *resumed - kLoggedTimeError : absl::InfinitePast()) {}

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
  CueScheduler edited(std::move(scene), std::nullopt);
  if (any_ && played_until_ != absl::InfinitePast()) {
    edited.resumed_ = resumed_;
    edited.played_until_ = played_until_;
    const std::optional<Firing> was = InForce(played_until_);
    const std::optional<Firing> is = edited.InForce(played_until_);
    const bool same = was && is && was->time == is->time &&
                      scene_->cues[was->cue].inputs == edited.scene_->cues[is->cue].inputs;
    if (is && !same) {
      edited.resumed_.reset();
      edited.played_until_ = is->time - absl::Nanoseconds(1);
    }
  }
  *this = std::move(edited);
}

std::vector<Input> CueScheduler::Due(const Engine& engine, absl::Time now) {
  if (now < kEarliestPlausibleTime) return {};
  if (now < played_until_ - kLargestStepBack) played_until_ = next_ = absl::InfinitePast();
  const absl::Time since = std::exchange(played_until_, std::max(now, played_until_));
  if (now < next_) return {};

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
  std::vector<Input> inputs = CatchUp(missed, now);
  if (!inputs.empty()) Log("server", "the cue ", inputs.back().target, " is in force");
  inputs.insert(inputs.end(), on_time.begin(), on_time.end());
  return inputs;
}

std::vector<Input> CueScheduler::CatchUp(const std::vector<Firing>& missed, absl::Time now) const {
  const std::vector<CueSpec>& cues = scene_->cues;
  std::multimap<int, int> followers;
  for (int cue = 0; cue < std::ssize(cues); ++cue) {
    if (cues[cue].after) followers.emplace(*cues[cue].after, cue);
  }
  std::vector<Firing> firings;  // Each after the one that it follows.
  for (Firing first : missed) {
    // Only a circle's last rounds leave anything behind.
    if (const absl::Duration period = PeriodOf(*scene_, first.cue); period > absl::ZeroDuration())
      first.time += period * std::max<int64_t>((now - first.time) / period - 1, 0);
    firings.push_back(first);
    for (size_t i = firings.size() - 1; i < firings.size(); ++i) {
      for (auto [each, end] = followers.equal_range(firings[i].cue); each != end; ++each) {
        const absl::Time time = firings[i].time + absl::FromChrono(cues[each->second].wait);
        if (time <= now) firings.push_back({time, each->second});
      }
    }
  }
  std::ranges::stable_sort(firings, {}, &Firing::time);

  std::vector<Input> inputs;
  std::vector<bool> fired(cues.size());
  for (auto last = firings.rbegin(); last != firings.rend(); ++last) {
    if (fired[last->cue]) continue;
    fired[last->cue] = true;
    const Ticks late(absl::ToInt64Milliseconds(now - last->time));
    inputs.push_back({Input::Kind::kCue, cues[last->cue].name, "", {}, {SecondsIn(late)}});
  }
  return {inputs.rbegin(), inputs.rend()};
}

}  // namespace temblor::server

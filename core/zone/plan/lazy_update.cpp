#include "core/zone/plan/lazy_update.h"

namespace sightline::zone {

bool LazyUpdate::slideObserver(const LatticePoint& to, std::span<const TangentId> ring) {
  const Direction motion = to - subdivision_.observer();
  turn_.beginTrack(subdivision_.observer());
  subdivision_.setObserver(to);
  cameIntoView_.clear();

  // Going from the segment straight ahead round to the back, on either side, each finds room made for it.
  const auto onLeft = [&](std::size_t at) {
    return crossOf(motion, subdivision_[ring[at % ring.size()]].direction) > 0;
  };
  std::size_t firstOnLeft = 1;
  while (firstOnLeft < ring.size() && (onLeft(firstOnLeft - 1) || !onLeft(firstOnLeft))) ++firstOnLeft;
  std::size_t leftCount = 0;
  while (leftCount < ring.size() && onLeft(firstOnLeft + leftCount)) ++leftCount;

  for (std::size_t done = 0; done < ring.size(); ++done) {
    const std::size_t at = firstOnLeft + (done < leftCount ? done : ring.size() - 1 - (done - leftCount));
    cameIntoView_.push_back(ring[at % ring.size()]);
    while (!cameIntoView_.empty()) {
      const TangentId tangent = cameIntoView_.back();
      cameIntoView_.pop_back();
      const Direction goal = subdivision_.linedUpDirection(tangent);
      if (!lineUpBy(tangent, goal, shorterWay(tangent, goal), true)) return false;
    }
  }
  turn_.endTrack();
  return true;
}

Hand LazyUpdate::shorterWay(TangentId tangent, const Direction& goal) const {
  return crossOf(subdivision_[tangent].direction, goal) > 0 ? Hand::Left : Hand::Right;
}

/// Where the observer has walked round a segment, it may lag by more than half a turn. Turning it the short way then
/// runs it into its pinned neighbours.
bool LazyUpdate::lineUpEitherWay(TangentId tangent) {
  const Direction goal = subdivision_.linedUpDirection(tangent);
  const Hand sense = shorterWay(tangent, goal);
  return lineUpBy(tangent, goal, sense, false) || lineUpBy(tangent, goal, opposite(sense), false);
}

bool LazyUpdate::lineUpBy(TangentId tangent, const Direction& goal, Hand sense, bool onlyWhileSeen) {
  const Subdivision::Tangent& segment = subdivision_[tangent];
  tasks_.clear();
  while (!sameWay(segment.direction, goal)) {
    if (onlyWhileSeen && segment.back != kAtObserver) return true;
    if (!attempt(tangent, sense, goal)) return false;
    while (!tasks_.empty())
      if (!workOnLatestTask(sense)) return false;
  }
  turn_.pin(tangent);
  return true;
}

bool LazyUpdate::attempt(TangentId tangent, Hand sense, const Direction& goal) {
  if (turn_.trialCount() >= trialLimit_) return false;
  const std::optional<Hindrance> hindrance = turn_.attempt(tangent, sense, goal);
  if (!hindrance) return true;
  tasks_.push_back({*hindrance, subdivision_.across(hindrance->flank)});
  return hindrance->kind != Hindrance::Kind::Pinned;
}

/// A task's direction comes strictly before that of the task that it serves, so tasks never wait for each other in a
/// circle, not even where many sites share a tangent.
bool LazyUpdate::workOnLatestTask(Hand sense) {
  const auto [hindrance, other] = tasks_.back();
  const auto lags = [&, goal = hindrance.direction](Flank flank) {
    return leanOf(sense, subdivision_[flank.tangent()].direction, goal) > 0;
  };
  const bool isStep = hindrance.kind == Hindrance::Kind::Step;
  if (isStep && subdivision_.across(hindrance.flank) != other) {
    tasks_.pop_back();
    return true;
  }
  if (lags(hindrance.flank)) return attempt(hindrance.flank.tangent(), sense, hindrance.direction);
  if (isStep && lags(other)) return attempt(other.tangent(), sense, hindrance.direction);
  tasks_.pop_back();
  if (!isStep) return true;
  assert(sameWay(subdivision_[hindrance.flank.tangent()].direction, subdivision_[other.tangent()].direction));
  const bool isNear = hindrance.flank.facing() == sense;
  subdivision_.step(isNear ? hindrance.flank : other);
  const TangentId far = (isNear ? other : hindrance.flank).tangent();
  if (subdivision_[far].back == kAtObserver) cameIntoView_.push_back(far);
  return true;
}

}  // namespace sightline::zone

#include "core/zone/plan/joint_turn.h"

namespace sightline::zone {
namespace {

/// How much of the way from touching its pusher to lying parallel with it a pushed segment goes. The slack spares the
/// next frames the same push.
constexpr double kPushSlack = 0.3;

/// A stride is the angle whose tangent is one over this.
constexpr int kStrideRun = Sites::kMostHalfWidth / Sites::kGap + 1;

Direction latticeDirection(const DVec2& way) { return glm::round(glm::normalize(way) * 0x1p24); }

/// A stride is less than the angle within which one can see through the gap between two sites, so no test that is
/// made at its two ends can miss a change in between.
bool withinStride(Hand sense, const Direction& from, const Direction& to) {
  const std::int64_t lean = leanOf(sense, from, to);
  return lean >= 0 && kStrideRun * lean < dotOf(from, to);
}

Direction strideTowards(Hand sense, const Direction& from, const Direction& goal) {
  if (withinStride(sense, from, goal)) return goal;
  const DVec2 aside = DVec2(-from.y, from.x) * static_cast<double>(sense);
  return latticeDirection(DVec2(from) + aside * 0.99 / static_cast<double>(kStrideRun));
}

}  // namespace

JointTurn::JointTurn(Subdivision& subdivision)
    : subdivision_(subdivision), marks_(subdivision.tangentCount()), trackStart_(subdivision.observer()) {}

void JointTurn::beginTrack(const LatticePoint& from) {
  trackStart_ = from;
  if (++trackNumber_ != 0) return;
  marks_.assign(marks_.size(), {});
  trackNumber_ = 1;
}

[[gnu::flatten]] std::optional<Hindrance> JointTurn::attempt(TangentId tangent, Hand sense, const Direction& goal) {
  sense_ = sense;
  waiting_.clear();
  tried_.clear();
  std::optional<Hindrance> hindrance = tryPush({tangent, strideTowards(sense, subdivision_[tangent].direction, goal)});
  while (!hindrance && !waiting_.empty()) {
    const Push push = waiting_.back();
    waiting_.pop_back();
    if (leanOf(sense_, trialOf(push.tangent), push.to) > 0) hindrance = tryPush(push);
  }
  for (const TangentId turned : tried_) {
    if (!hindrance) subdivision_.setDirection(turned, trialOf(turned));
    marks_[indexOf(turned)].trial = Direction(0);
  }
  return hindrance;
}

Direction JointTurn::trialOf(TangentId tangent) const {
  const Direction& trial = marks_[indexOf(tangent)].trial;
  return trial == Direction(0) ? subdivision_[tangent].direction : trial;
}

std::optional<Hindrance> JointTurn::tryPush(const Push& push) {
  ++trialCount_;
  const Subdivision::Tangent& segment = subdivision_[push.tangent];
  if (isPinned(push.tangent)) return Hindrance{};
  if (!withinStride(sense_, segment.direction, push.to))
    return Hindrance{
        Hindrance::Kind::Turn, {push.tangent, Part::Outer}, strideTowards(sense_, segment.direction, push.to)};

  Direction& trial = marks_[indexOf(push.tangent)].trial;
  if (trial == Direction(0)) tried_.push_back(push.tangent);
  trial = push.to;
  if (auto hindrance = makeRoom(push, Part::Front)) return hindrance;
  if (auto hindrance = makeRoom(push, Part::Back)) return hindrance;

  const bool leavesTrack =
      segment.back == kAtObserver && leanOf(sense_, subdivision_.linedUpDirection(push.tangent), push.to) > 0;
  return leavesTrack ? std::optional(Hindrance{}) : std::nullopt;
}

std::optional<Hindrance> JointTurn::makeRoom(const Push& push, Part end) {
  const bool front = end == Part::Front;
  const Hand side = front ? sense_ : opposite(sense_);
  const Flank own = Flank::atEnd(push.tangent, side, end);
  const Flank other = subdivision_.across(own);
  const PlanLine line = subdivision_.lineAlong(push.tangent, push.to);

  const bool overtakes = other.part() != end &&
                         leanOf(side, push.to, subdivision_.lineAlong(other.tangent(), push.to).point - line.point) < 0;
  if (overtakes)
    if (const std::optional<Direction> closing = closingOnTheWay(push, front ? own : other))
      return Hindrance{Hindrance::Kind::Step, own, *closing};

  // A neighbour that touches the site on which this segment ends can be met only where the cell closes.
  if (other.part() != end && other.part() != Part::Outer) return std::nullopt;
  const Subdivision::Tangent& segment = subdivision_[push.tangent];
  const Approach approach{front ? line : line.reversed(), other.tangent(), front ? segment.front : segment.back,
                          front ? 1 : -1};
  if (crosses(approach, trialOf(other.tangent()))) waiting_.push_back({other.tangent(), clearOf(approach)});
  return std::nullopt;
}

/// The line of a segment can also sweep over its neighbour's site beyond the ends of their cell, which closes nothing.
std::optional<Direction> JointTurn::closingOnTheWay(const Push& push, Flank near) const {
  const PlanLine line = subdivision_.bitangent(near.tangent(), subdivision_.across(near).tangent());
  if (!withinStride(sense_, subdivision_[push.tangent].direction, line.direction) ||
      leanOf(sense_, line.direction, push.to) <= 0)
    return std::nullopt;
  const auto standsBetween = [&](SiteId end) {
    if (end == kAtObserver) return leanOf(sense_, subdivision_.observer() - trackStart_, line.point - trackStart_) <= 0;
    return end != kAtInfinity && touches(line.point, line.point + line.direction, subdivision_.boxOf(end));
  };
  if (near.part() == Part::Outer && standsBetween(subdivision_.backOf(near))) return std::nullopt;
  if (subdivision_.across(near).part() == Part::Outer && standsBetween(subdivision_.frontOf(near))) return std::nullopt;
  return line.direction;
}

bool JointTurn::crosses(const Approach& approach, const Direction& neighbourWay) const {
  if (leanOf(sense_, neighbourWay * approach.way, approach.pusher.direction) <= 0) return false;
  if (approach.landing == kAtInfinity) return true;
  const PlanLine neighbour{subdivision_.lineAlong(approach.neighbour, neighbourWay).point, neighbourWay * approach.way};
  if (approach.landing == kAtObserver) {
    const std::optional<Fraction> pusherAt = alongTrack(approach.pusher);
    const std::optional<Fraction> neighbourAt = alongTrack(neighbour);
    return pusherAt && neighbourAt && *neighbourAt < *pusherAt;
  }
  // A line that has slid off the site is on trial past a step, which the pushes that follow will come upon.
  const LatticeBox& box = subdivision_.boxOf(approach.landing);
  const std::optional<Entry> neighbourAt = entryOf(neighbour, box);
  if (!neighbourAt) return false;
  const std::optional<Entry> pusherAt = entryOf(approach.pusher, box);
  if (!pusherAt) return true;
  return sense_ == Hand::Left ? entersLeftOf(*pusherAt, *neighbourAt) : entersLeftOf(*neighbourAt, *pusherAt);
}

/// Floating point only proposes the direction. Parallel is always clear, and stands in for a proposal that is not.
Direction JointTurn::clearOf(const Approach& approach) const {
  const Direction now = trialOf(approach.neighbour);
  Direction chosen = approach.pusher.direction * approach.way;
  const auto prefer = [&](const Direction& lesser) {
    if (leanOf(sense_, now, lesser) > 0 && leanOf(sense_, lesser, chosen) > 0 && !crosses(approach, lesser))
      chosen = lesser;
  };
  if (const std::optional<DVec2> landing = landingPoint(approach)) {
    const DVec2 touching = *landing - DVec2(subdivision_.lineAlong(approach.neighbour, now).point);
    if (glm::dot(touching, DVec2(approach.pusher.direction)) > 0)
      prefer(latticeDirection(glm::mix(glm::normalize(touching) * static_cast<double>(approach.way),
                                       glm::normalize(DVec2(chosen)), kPushSlack)));
  }
  // No segment is pushed past lining up, so none is ever pushed into one that is lined up.
  prefer(subdivision_.linedUpDirection(approach.neighbour));
  return chosen;
}

std::optional<DVec2> JointTurn::landingPoint(const Approach& approach) const {
  if (approach.landing == kAtInfinity || approach.landing == kAtObserver) return std::nullopt;
  const LatticeBox& box = subdivision_.boxOf(approach.landing);
  const std::optional<Entry> entry = entryOf(approach.pusher, box);
  return entry ? std::optional(entry->pointOn(box)) : std::nullopt;
}

/// Where a line that is directed at the track meets it. Nothing for a line on the side that turns the other way.
std::optional<Fraction> JointTurn::alongTrack(const PlanLine& line) const {
  const std::int64_t whole = leanOf(sense_, line.direction, subdivision_.observer() - trackStart_);
  if (whole <= 0) return std::nullopt;
  return Fraction{leanOf(sense_, line.direction, line.point - trackStart_), whole};
}

}  // namespace sightline::zone

#include "core/exact/exact_query.h"

#include "core/exact/query/box_portals.h"
#include "core/exact/query/passage_query.h"
#include "core/geometry/tolerance.h"

namespace sightline {
namespace exact {
namespace {

double marginAt(const DVec3& a, const DVec3& b) {
  const double magnitude = largestComponent(glm::max(glm::abs(a), glm::abs(b)));
  return tolerance::rounding(static_cast<float>(std::min(magnitude, double{std::numeric_limits<float>::max()})));
}

/// Adds the answer for one pair of portals to that for all of them, which starts as hidden.
void addAnswer(ExactAnswer& all, const SightAnswer& one) {
  if (one.sight != Sight::Hidden) all.sight = one.sight;
  all.witness = one.witness;
  all.occluders.insert(all.occluders.end(), one.occluders.begin(), one.occluders.end());
  std::ranges::sort(all.occluders);
  all.occluders.erase(std::ranges::unique(all.occluders).begin(), all.occluders.end());
}

ExactAnswer throughAllPairs(const OpaqueTriangles& triangles, std::span<const Portal> starts,
                            std::span<const Portal> ends, double margin, std::uint32_t mostSplits,
                            const QueryCost& costSoFar) {
  ExactAnswer all{{Sight::Hidden}, costSoFar};
  for (const Portal& start : starts)
    for (const Portal& end : ends)
      if (const auto passage = passageBetween(start, end, margin); passage && all.sight != Sight::Visible)
        addAnswer(all, sightThrough(triangles, *passage, mostSplits, all.cost));
  // Portals in one plane have no passage, and nothing to show for being hidden.
  if (all.sight == Sight::Hidden && all.occluders.empty()) all.sight = Sight::Undecided;
  if (all.sight != Sight::Hidden) all.occluders.clear();
  return all;
}

/// One question about two boxes, by ever dearer means. They are grown by a margin, which takes in what lies
/// on their surfaces and gives a flat box sides.
class BoxSearch {
 public:
  BoxSearch(const OpaqueTriangles& triangles, const TurnedBox& from, const TurnedBox& to)
      : triangles_(triangles),
        margin_(marginAt(glm::abs(from.center) + from.halfSize, glm::abs(to.center) + to.halfSize)),
        askedFrom_(from),
        askedTo_(to),
        from_(from.grown(margin_)),
        to_(to.grown(margin_)) {}

  ExactAnswer run(std::uint32_t mostSplits) {
    if (const std::optional<DVec3> shared = pointInBoth(from_, to_)) return {touchingAt(*shared)};
    std::optional<SightAnswer> early = byFirstLines();
    // Faces this close leave no room for a passage.
    if (!early && pointInBoth(from_.grown(margin_), to_)) early.emplace();
    if (!early) early = byOnePair(mostSplits / 4);
    ExactAnswer answer = early ? ExactAnswer{*early, cost_}
                               : throughAllPairs(triangles_, facesTowards(from_, to_), facesTowards(to_, from_),
                                                 margin_, mostSplits, cost_);
    if (answer.sight == Sight::Visible && !endInAskedBoxes(answer.witness)) answer.sight = Sight::Undecided;
    return answer;
  }

 private:
  SightAnswer touchingAt(const DVec3& shared) const {
    const DVec3 end = askedTo_.nearestTo(shared);
    return {Sight::Visible, {askedFrom_.center, end == askedFrom_.center ? askedTo_.center : end}};
  }

  /// A line that meets only the margins has to be moved, and may then be free no longer.
  bool endInAskedBoxes(std::array<DVec3, 2>& witness) const {
    const auto part = partBetween(askedFrom_, askedTo_, witness[0], witness[1]);
    if (part) witness = *part;
    witness = {askedFrom_.nearestTo(witness[0]), askedTo_.nearestTo(witness[1])};
    const auto moved = part ? std::nullopt : partBetween(from_, to_, witness[0], witness[1]);
    return !moved || triangles_.leaveFree(*moved, 0);
  }

  std::optional<SightAnswer> ifFree(const DVec3& a, const DVec3& b) {
    const auto part = partBetween(from_, to_, a, b);
    if (!part) return std::nullopt;
    ++cost_.lines;
    return triangles_.leaveFree(*part, margin_) ? std::optional(SightAnswer{Sight::Visible, *part}) : std::nullopt;
  }

  /// What shows at all mostly shows at a corner.
  std::optional<SightAnswer> byFirstLines() {
    constexpr double kNearCorner = 0.98;
    if (auto answer = ifFree(from_.center, to_.center)) return answer;
    const DVec3 high = from_.pointAt({0, kNearCorner, 0});
    for (const double x : {-kNearCorner, kNearCorner})
      for (const double z : {-kNearCorner, kNearCorner})
        if (auto answer = ifFree(high, to_.pointAt({x, kNearCorner, z}))) return answer;
    return std::nullopt;
  }

  /// The pair has more lines than the boxes, and less lies between it, so a free line there may be no witness.
  std::optional<SightAnswer> byOnePair(std::uint32_t mostSplits) {
    const auto portals = portalsBetween(from_, to_);
    const auto passage = portals ? passageBetween(portals->front(), portals->back(), margin_) : std::nullopt;
    if (!passage) return std::nullopt;
    const SightAnswer answer = sightThrough(triangles_, *passage, mostSplits, cost_);
    if (answer.sight == Sight::Visible) return ifFree(answer.witness[0], answer.witness[1]);
    return answer.sight == Sight::Hidden ? std::optional(answer) : std::nullopt;
  }

  const OpaqueTriangles& triangles_;
  double margin_;
  TurnedBox askedFrom_, askedTo_;
  TurnedBox from_, to_;
  QueryCost cost_;
};

/// A polygon once for each side, or not at all if it has no area.
std::vector<Portal> bothSidesOf(std::span<const DVec3> corners) {
  DVec3 across(0);
  for (std::size_t at = 2; at < corners.size(); ++at)
    across += glm::cross(corners[at - 1] - corners[0], corners[at] - corners[0]);
  if (glm::length(across) == 0) return {};
  return {{ConvexPolygon(corners), HalfSpace::through(corners[0], glm::normalize(across))},
          {ConvexPolygon(corners), HalfSpace::through(corners[0], -glm::normalize(across))}};
}

}  // namespace
}  // namespace exact

ExactQuery::ExactQuery(const Scene& scene) : triangles_(std::make_unique<exact::OpaqueTriangles>(scene)) {}
ExactQuery::~ExactQuery() = default;

ExactAnswer ExactQuery::between(const TurnedBox& from, const TurnedBox& to, std::uint32_t mostSplits) const {
  // Beyond this size, doubles no longer tell the margin from rounding.
  constexpr double kLargest = 1e8;
  const double size =
      glm::length(from.center) + glm::length(from.halfSize) + glm::length(to.center) + glm::length(to.halfSize);
  if (const bool inRange = size < kLargest && std::isfinite(from.yaw + to.yaw); !inRange) return {};
  return exact::BoxSearch(*triangles_, from, to).run(mostSplits);
}

ExactAnswer ExactQuery::between(std::span<const DVec3> from, std::span<const DVec3> to,
                                std::uint32_t mostSplits) const {
  const std::vector<exact::Portal> starts = exact::bothSidesOf(from);
  const std::vector<exact::Portal> ends = exact::bothSidesOf(to);
  if (starts.empty() || ends.empty()) return {};
  return exact::throughAllPairs(*triangles_, starts, ends, exact::marginAt(from[0], to[0]), mostSplits, {});
}

}  // namespace sightline

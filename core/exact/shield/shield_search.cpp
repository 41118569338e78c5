#include "core/exact/shield/shield_search.h"

#include <algorithm>

#include "core/exact/shield/claims.h"

namespace sightline::shield {
namespace {

/// What one search may spend. Foliage offers thousands of candidates, and none of them is a shield.
constexpr std::uint32_t kMostCandidates = 128;
constexpr std::size_t kMostTriangles = 1U << 18U;

constexpr std::uint32_t kNoEdge = 3;

/// A corner of the loop: where an edge of a triangle pierces a facet of the tube, or the other way round.
struct LoopCorner {
  TriangleRef triangle;
  std::size_t facet = 0;
  std::uint32_t triangleEdge = kNoEdge;
  std::uint32_t facetEdge = kNoEdge;
};

/// The part of a sheet that hangs together within the tube, from one stabbed triangle. Its steps return false when it
/// has turned out to be no shield.
class Candidate {
 public:
  Candidate(const Sheets& sheets, const Tube& tube, Claims& claims, std::uint32_t number)
      : sheets_(sheets), tube_(tube), claims_(claims), number_(number) {}

  Finding tryFrom(const TriangleRef& stabbed) {
    if (!walkFrom(stabbed) || !invade() || !isOdd_)
      return {isDegenerate_ ? Outcome::Degenerate : Outcome::NoShield, {}, {}};
    std::ranges::sort(objects_);
    objects_.erase(std::ranges::unique(objects_).begin(), objects_.end());
    return {Outcome::Shielded, std::move(objects_), std::move(loop_)};
  }

 private:
  bool walkFrom(const TriangleRef& stabbed) {
    at_ = {stabbed, 0, kNoEdge, Tube::kEdgeBehind};
    corners_ = sheets_.triangles().cornersOf(stabbed);
    if (!take(stabbed, corners_)) return false;
    while (step() && loop_.size() < kMostTriangles)
      if (at_.facet == 0 && at_.facetEdge == Tube::kEdgeBehind && at_.triangle.key() == stabbed.key()) {
        // The walk began in the middle of this triangle, so only now are both ends of its way through it known.
        if (firstExit_) noteHotEdge(firstExit_->edge, firstExit_->facet);
        return true;
      }
    return false;
  }

  /// A triangle and a facet meet in a segment. The walk is at one end of it, and finds the other among their edges.
  bool step() {
    const Corners& facet = tube_.facets()[at_.facet].corners;
    for (std::uint32_t edge = 0; edge < 3; ++edge)
      if (edge != at_.triangleEdge && arrivesAt(edgeOf(corners_, edge), facet)) return enterNextTriangle(edge);
    for (std::uint32_t edge = 0; edge < 3; ++edge)
      if (edge != at_.facetEdge && arrivesAt(edgeOf(facet, edge), corners_)) return enterNextFacet(edge);
    return degenerate();
  }

  bool arrivesAt(const Segment& edge, const Corners& triangle) {
    if (stab(edge, triangle) != Stab::Pierces) return false;
    loop_.push_back(piercingPoint(edge, triangle));
    return true;
  }

  bool enterNextFacet(std::uint32_t edge) {
    const std::vector<Tube::Facet>& facets = tube_.facets();
    at_.triangleEdge = kNoEdge;
    if (edge == Tube::kEdgeBehind) {
      at_.facet = (at_.facet + facets.size() - 1) % facets.size();
      at_.facetEdge = facets[at_.facet].edgeAhead;
      return true;
    }
    const bool goesAhead = edge == facets[at_.facet].edgeAhead;
    at_.facet = (at_.facet + 1) % facets.size();
    at_.facetEdge = Tube::kEdgeBehind;
    return goesAhead;
  }

  bool enterNextTriangle(std::uint32_t exit) {
    if (firstExit_)
      noteHotEdge(exit, at_.facet);
    else
      firstExit_ = {exit, at_.facet};
    const Segment left = edgeOf(corners_, exit);
    const std::optional<HalfEdge> twin = sheets_.twinOf({at_.triangle, exit});
    if (!twin) return false;
    corners_ = sheets_.triangles().cornersOf(twin->triangle);
    at_ = {twin->triangle, at_.facet, twin->edge, kNoEdge};
    entry_ = twin->edge;
    const Segment entered = edgeOf(corners_, entry_);
    if (gapBetween(left, entered) > 0 && stab(entered, tube_.facets()[at_.facet].corners) != Stab::Pierces)
      return degenerate();
    return bridges(left, entered) && take(twin->triangle, corners_);
  }

  /// The loop cuts a corner off the triangle. The hull is convex, so if that corner is on the inner side, the edge
  /// opposite is wholly outside: it is cold. So are both other edges where the loop leaves by the edge that it came by.
  void noteHotEdge(std::uint32_t exit, std::size_t facet) {
    if (exit == entry_) return;
    const std::uint32_t third = 3 - exit - entry_;
    const auto& [a, b, c] = tube_.facets()[facet].corners;
    if (sideOf(a, b, c, corners_[(third + 2) % 3]) > 0)
      hot_.push_back({{at_.triangle, third}, edgeOf(corners_, third)});
  }

  /// Spreads from the hot edges over every edge within the hull. A border there is a hole.
  bool invade() {
    while (!hot_.empty()) {
      const auto [edge, ends] = hot_.back();
      hot_.pop_back();
      if (!tube_.mayHoldPartOf(ends)) continue;
      const std::optional<HalfEdge> twin = sheets_.twinOf(edge);
      if (!twin) return false;
      const Corners corners = sheets_.triangles().cornersOf(twin->triangle);
      const std::size_t takenBefore = claims_.size();
      if (!bridges(ends, edgeOf(corners, twin->edge)) || !take(twin->triangle, corners)) return false;
      if (claims_.size() == takenBefore) continue;
      for (const std::uint32_t next : {(twin->edge + 1) % 3, (twin->edge + 2) % 3})
        hot_.push_back({{twin->triangle, next}, edgeOf(corners, next)});
    }
    return true;
  }

  /// Counts the triangle, once. If an earlier candidate has it, this one is the same surface and would fail likewise.
  bool take(const TriangleRef& triangle, const Corners& corners) {
    if (const std::uint32_t owner = claims_.claim(triangle, number_); owner != Claims::kNobody) return owner == number_;
    if (claims_.size() > kMostTriangles || tube_.mayTouchCell(corners)) return false;
    const Stab stabbed = stab(tube_.firstEdge(), corners);
    if (stabbed == Stab::Grazes) return degenerate();
    if (stabbed == Stab::Pierces) isOdd_ = !isOdd_;
    if (objects_.empty() || objects_.back() != triangle.object) objects_.push_back(triangle.object);
    return true;
  }

  /// A welded seam is a crack or an overlap. If the stabbing edge came near it, the count could be out by one.
  bool bridges(const Segment& edge, const Segment& twin) {
    constexpr double kSafeGaps = 4;
    const double gap = gapBetween(edge, twin);
    if (gap == 0) return true;
    const auto [start, end] = tube_.firstEdge();
    const DVec3 across = glm::cross(end - start, edge[1] - edge[0]);
    return std::abs(glm::dot(across, edge[0] - start)) > kSafeGaps * gap * glm::length(across) || degenerate();
  }

  bool degenerate() {
    isDegenerate_ = true;
    return false;
  }

  struct Exit {
    std::uint32_t edge;
    std::size_t facet;
  };
  struct HotEdge {
    HalfEdge edge;
    Segment ends;
  };

  const Sheets& sheets_;
  const Tube& tube_;
  Claims& claims_;
  std::uint32_t number_;

  LoopCorner at_;
  Corners corners_{};              ///< of the triangle that the walk is in
  std::uint32_t entry_ = kNoEdge;  ///< the edge by which it came in
  std::optional<Exit> firstExit_;
  std::vector<HotEdge> hot_;

  bool isOdd_ = false;
  bool isDegenerate_ = false;
  std::vector<ObjectId> objects_;
  std::vector<DVec3> loop_;
};

}  // namespace

Finding findShield(const Sheets& sheets, const Tube& tube) {
  const Segment edge = tube.firstEdge();
  Finding best;
  Claims claims;
  std::uint32_t candidates = 0;
  sheets.triangles().forTrianglesNear(edge[0], edge[1], tube.margin(), [&](const TriangleRef& triangle) {
    if (stab(edge, sheets.triangles().cornersOf(triangle)) == Stab::Misses) return true;
    Finding finding = Candidate(sheets, tube, claims, ++candidates).tryFrom(triangle);
    if (best.outcome != Outcome::Degenerate || finding.outcome == Outcome::Shielded) best = std::move(finding);
    return best.outcome != Outcome::Shielded && candidates < kMostCandidates && claims.size() <= kMostTriangles;
  });
  return best;
}

}  // namespace sightline::shield

#include "core/exact/shield/sheets.h"

#include <algorithm>
#include <tuple>

#include "core/geometry/tolerance.h"

namespace sightline::shield {
namespace {

constexpr std::size_t kShelves = 128;
/// An edge with more triangles than this is a border of them all.
constexpr std::size_t kMostLeaves = 16;

/// One of the triangles at a seam, like a leaf of a book.
struct Leaf {
  HalfEdge edge;
  DVec3 away;  ///< the unit vector in the triangle at right angles to the seam, or zero if it has no area
};

DVec3 unitOrZero(const DVec3& vector) {
  const double length = glm::length(vector);
  return length > 0 ? vector / length : vector;
}

DVec3 awayFromEdge(const Corners& triangle, std::uint32_t edge) {
  const auto [start, end] = edgeOf(triangle, edge);
  return unitOrZero(glm::cross(glm::cross(end - start, triangle[(edge + 2) % 3] - start), end - start));
}

/// The seams that lie on this one, itself among them, in an order that does not depend on which of them asks.
std::vector<Leaf> leavesAt(const exact::OpaqueTriangles& triangles, const HalfEdge& seam) {
  const Corners own = triangles.cornersOf(seam.triangle);
  const Segment ends = edgeOf(own, seam.edge);
  const double weld = tolerance::weldAlong(ends[0], ends[1]);
  // Else the tiny edges round a tiny hole would each be welded to the next.
  const double widestGap = std::min(weld, glm::distance(ends[0], ends[1]) / 4);
  std::vector<Leaf> leaves = {{seam, awayFromEdge(own, seam.edge)}};
  const auto gather = [&](const TriangleRef& triangle) {
    const Corners corners = triangles.cornersOf(triangle);
    for (std::uint32_t edge = 0; edge < 3; ++edge)
      if (gapBetween(ends, edgeOf(corners, edge)) <= widestGap && !triangles.neighbourOf(triangle, edge) &&
          std::ranges::count(leaves, HalfEdge{triangle, edge}, &Leaf::edge) == 0)
        leaves.push_back({{triangle, edge}, awayFromEdge(corners, edge)});
    return leaves.size() <= kMostLeaves;
  };
  // One of two short probes, crossed at the middle of the seam, passes through the plane of every leaf.
  const DVec3 middle = (ends[0] + ends[1]) / 2.0;
  const DVec3 away = leaves.front().away;
  for (const DVec3& probe : {2 * weld * away, 2 * weld * glm::cross(away, unitOrZero(ends[1] - ends[0]))})
    if (!triangles.forTrianglesNear(middle - probe, middle + probe, 2 * weld, gather)) return {};
  std::ranges::sort(leaves, {}, [](const Leaf& leaf) { return std::pair(leaf.edge.triangle.key(), leaf.edge.edge); });
  return leaves;
}

/// Pairs the leaves off, the flattest pair first, so that a fin is cut from its wall and the wall stays whole.
std::optional<HalfEdge> partnerAmong(std::vector<Leaf> leaves, const HalfEdge& seam) {
  while (leaves.size() >= 2) {
    auto best = std::tuple(glm::dot(leaves[0].away, leaves[1].away), leaves.begin(), leaves.begin() + 1);
    for (auto first = leaves.begin(); first != leaves.end(); ++first)
      for (auto second = first + 1; second != leaves.end(); ++second)
        best = std::min(best, std::tuple(glm::dot(first->away, second->away), first, second));
    const auto [fold, first, second] = best;
    if (first->edge == seam) return second->edge;
    if (second->edge == seam) return first->edge;
    leaves.erase(second);
    leaves.erase(first);
  }
  return std::nullopt;
}

}  // namespace

double gapBetween(const Segment& first, const Segment& second) {
  const auto squared = [](const DVec3& vector) { return glm::dot(vector, vector); };
  return std::sqrt(std::min(std::max(squared(first[0] - second[0]), squared(first[1] - second[1])),
                            std::max(squared(first[0] - second[1]), squared(first[1] - second[0]))));
}

Sheets::Sheets(const Scene& scene) : triangles_(scene), shelves_(kShelves) {}

std::optional<HalfEdge> Sheets::twinOf(const HalfEdge& edge) const {
  if (const auto neighbour = triangles_.neighbourOf(edge.triangle, edge.edge))
    return HalfEdge{neighbour->triangle, static_cast<std::uint32_t>((neighbour->apex + 1) % 3)};
  // Nearness is not transitive, so the choice may not be returned.
  const std::optional<HalfEdge> twin = chosenBy(edge);
  return twin && chosenBy(*twin) == edge ? twin : std::nullopt;
}

std::optional<HalfEdge> Sheets::chosenBy(const HalfEdge& seam) const {
  const std::uint64_t hash = (slotOf(seam.triangle) * 3) + seam.edge;
  Shelf& shelf = shelves_[hash % kShelves];
  Seam& known = shelf.seams[hash / kShelves % shelf.seams.size()];
  if (const std::scoped_lock lock(shelf.mutex); known.edge == seam) return known.twin;
  const std::optional<HalfEdge> twin = partnerAmong(leavesAt(triangles_, seam), seam);
  const std::scoped_lock lock(shelf.mutex);
  known = {seam, twin};
  return twin;
}

}  // namespace sightline::shield

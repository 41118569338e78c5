#include "core/exact/shield/tube.h"

#include <algorithm>

#include "core/support/random.h"

namespace sightline::shield {
namespace {

constexpr std::uint32_t kCellCorners = 8;
/// Those of the first cell, then those of the second.
using HullPoints = std::array<DVec3, std::size_t{2} * kCellCorners>;
/// An edge from the first cell to the second, as indices of hull points.
using Rung = std::array<std::uint32_t, 2>;

glm::dmat3 axesOf(const TurnedBox& box) { return {box.axis(0), box.axis(1), box.axis(2)}; }

/// Each corner moves outwards on all three axes, so the hull of the eight still holds the box.
HullPoints perturbedCorners(const std::array<TurnedBox, 2>& boxes, double margin, std::uint32_t seed) {
  Random random(seed);
  HullPoints points;
  for (std::uint32_t cell = 0; cell < 2; ++cell) {
    const glm::dmat3 axes = axesOf(boxes[cell]);
    for (std::uint32_t corner = 0; corner < kCellCorners; ++corner) {
      DVec3 offset = boxes[cell].halfSize;
      for (int axis = 0; axis < 3; ++axis) {
        offset[axis] += margin * random.between(1, 2);
        if (((corner >> axis) & 1U) == 0) offset[axis] = -offset[axis];
      }
      points[cell * kCellCorners + corner] = boxes[cell].center + axes * offset;
    }
  }
  return points;
}

/// The point that makes a face of the hull with the rung, if the rung is an edge of the hull and no fourth point lies
/// in that face.
std::optional<std::uint32_t> wrapAbout(const HullPoints& points, const Rung& rung) {
  const auto isFree = [&](std::uint32_t point) { return point != rung[0] && point != rung[1]; };
  std::uint32_t apex = rung[0] == 0 ? 1 : 0;
  const auto side = [&](std::uint32_t point) {
    return sideOf(points[rung[0]], points[rung[1]], points[apex], points[point]);
  };
  for (std::uint32_t point = apex + 1; point < points.size(); ++point)
    if (isFree(point) && side(point) > 0) apex = point;
  for (std::uint32_t point = 0; point < points.size(); ++point)
    if (isFree(point) && point != apex && side(point) >= 0) return std::nullopt;
  return apex;
}

/// Rolls a plane over the cells until it rests on both. The plane stays parallel to a line across the gap, which makes
/// this the search for a common tangent of two polygons.
Rung firstRung(const HullPoints& points, const DVec3& across) {
  Rung rung = {0, kCellCorners};
  for (std::uint32_t round = 0; round < points.size(); ++round) {
    const Rung before = rung;
    for (std::uint32_t point = 0; point < points.size(); ++point) {
      const DVec3 outwards = glm::cross(points[rung[1]] - points[rung[0]], across);
      if (point != rung[1] && glm::dot(outwards, points[point] - points[rung[0]]) > 0)
        rung[point / kCellCorners] = point;
    }
    if (rung == before) break;
  }
  return rung;
}

/// A direction that lies in a plane which parts the boxes.
DVec3 acrossTheGap(const TurnedBox& from, const TurnedBox& to) {
  const glm::dmat3 first = axesOf(from);
  const glm::dmat3 second = axesOf(to);
  const auto gapAlong = [&](const DVec3& axis) {
    return std::abs(glm::dot(axis, to.center - from.center)) - glm::dot(glm::abs(axis * first), from.halfSize) -
           glm::dot(glm::abs(axis * second), to.halfSize);
  };
  const double level = std::max({gapAlong(first[0]), gapAlong(first[2]), gapAlong(second[0]), gapAlong(second[2])});
  return gapAlong(first[1]) > level ? first[0] : first[1];
}

std::vector<Tube::Facet> facetsAround(const HullPoints& points, const Rung& first) {
  constexpr std::size_t kMostFacets = 28;  // of a hull of sixteen points
  std::vector<Tube::Facet> facets;
  facets.reserve(kMostFacets);
  for (Rung rung = first; facets.size() < kMostFacets;) {
    const std::optional<std::uint32_t> apex = wrapAbout(points, rung);
    if (!apex) break;
    facets.push_back({{points[rung[0]], points[rung[1]], points[*apex]}, *apex < kCellCorners ? 1U : 2U});
    rung[*apex / kCellCorners] = *apex;
    if (rung == first) return facets;
  }
  return {};
}

/// For a box about the origin, by separating axes.
bool triangleMeetsBox(const Corners& triangle, const DVec3& halfSize) {
  const auto parts = [&](const DVec3& axis) {
    const auto [low, high] =
        std::minmax({glm::dot(axis, triangle[0]), glm::dot(axis, triangle[1]), glm::dot(axis, triangle[2])});
    return std::max(low, -high) > glm::dot(glm::abs(axis), halfSize);
  };
  const Corners boxAxes = {DVec3(1, 0, 0), DVec3(0, 1, 0), DVec3(0, 0, 1)};
  if (std::ranges::any_of(boxAxes, parts)) return false;
  const Corners edges = {triangle[1] - triangle[0], triangle[2] - triangle[1], triangle[0] - triangle[2]};
  for (const DVec3& edge : edges)
    for (const DVec3& axis : boxAxes)
      if (parts(glm::cross(edge, axis))) return false;
  return !parts(glm::cross(edges[0], edges[1]));
}

}  // namespace

std::optional<Tube> Tube::around(const TurnedBox& from, const TurnedBox& to, double margin, std::uint32_t seed) {
  const HullPoints points = perturbedCorners({from, to}, margin, seed);
  Tube tube;
  tube.facets_ = facetsAround(points, firstRung(points, acrossTheGap(from, to)));
  if (tube.facets_.empty()) return std::nullopt;
  tube.walls_.reserve(tube.facets_.size());
  for (const auto& [corners, edgeAhead] : tube.facets_) {
    // The height is measured on all the points, so a rounded normal cannot cut into the hull.
    const DVec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
    double height = glm::dot(normal, corners[0]);
    for (const DVec3& point : points) height = std::max(height, glm::dot(normal, point));
    tube.walls_.push_back({normal, height + margin * glm::length(normal)});
  }
  tube.cells_ = {CellBound{from.center, from.halfSize + kReach * margin, axesOf(from)},
                 CellBound{to.center, to.halfSize + kReach * margin, axesOf(to)}};
  tube.margin_ = margin;
  return tube;
}

bool Tube::mayHoldPartOf(const Segment& segment) const {
  double enters = 0;
  double leaves = 1;
  for (const auto& [normal, height] : walls_) {
    const double start = glm::dot(normal, segment[0]) - height;
    const double end = glm::dot(normal, segment[1]) - height;
    if (start > 0 && end > 0) return false;
    if (start > 0) enters = std::max(enters, start / (start - end));
    if (end > 0) leaves = std::min(leaves, start / (start - end));
  }
  return enters <= leaves;
}

bool Tube::mayTouchCell(const Corners& triangle) const {
  return std::ranges::any_of(cells_, [&](const CellBound& cell) {
    const auto within = [&](const DVec3& point) { return (point - cell.center) * cell.axes; };
    return triangleMeetsBox({within(triangle[0]), within(triangle[1]), within(triangle[2])}, cell.halfSize);
  });
}

}  // namespace sightline::shield

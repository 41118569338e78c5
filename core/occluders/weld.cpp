#include "core/occluders/weld.h"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <utility>

namespace sightline {
namespace {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

/// A hashed grid of points.
class PointGrid {
 public:
  PointGrid(std::size_t capacity, double cellSize)
      : heads_(std::bit_ceil(2 * capacity), kNone), perCell_(1 / cellSize) {
    next_.reserve(capacity);
    points_.reserve(capacity);
  }

  /// The index of the earliest stored point within `tolerance`, which is less than a cell, or else of the point itself,
  /// stored. So equal points get the same answer.
  std::uint32_t findOrAdd(const DVec3& point, double tolerance) {
    const Cell low = cellOf(point - tolerance);
    const Cell high = cellOf(point + tolerance);
    std::uint32_t earliest = kNone;
    for (Cell cell = low; cell.z <= high.z; ++cell.z)
      for (cell.y = low.y; cell.y <= high.y; ++cell.y)
        for (cell.x = low.x; cell.x <= high.x; ++cell.x)
          for (std::uint32_t other = head(cell); other != kNone; other = next_[other]) {
            if (points_[other] == point) return other;
            if (glm::distance(points_[other], point) <= tolerance) earliest = std::min(earliest, other);
          }
    if (earliest != kNone) return earliest;
    points_.push_back(point);
    std::uint32_t& first = head(cellOf(point));
    next_.push_back(first);
    return first = static_cast<std::uint32_t>(points_.size()) - 1;
  }

  std::vector<DVec3> takePoints() { return std::move(points_); }

 private:
  using Cell = glm::vec<3, std::int64_t>;

  /// The offset keeps round coordinates away from the borders, where a search must look in several cells. Rounding
  /// towards zero only makes the middle cells wider.
  Cell cellOf(const DVec3& point) const { return {glm::clamp(point * perCell_ + 0.37, -0x1p60, 0x1p60)}; }

  std::uint32_t& head(const Cell& cell) {
    std::uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) hash = (hash + static_cast<std::uint64_t>(cell[axis])) * 0x9E3779B97F4A7C15ULL;
    return heads_[(hash >> 32U) & (heads_.size() - 1)];
  }

  std::vector<std::uint32_t> heads_;
  std::vector<std::uint32_t> next_;
  std::vector<DVec3> points_;
  double perCell_;
};

/// A proposal for where each vertex goes.
struct Welds {
  std::vector<DVec3> points;
  std::vector<std::uint32_t> pointOf;
};

Welds weldsByDistance(const Surface& surface) {
  const auto reachAt = [scale = double{surface.metresPerUnit}](const DVec3& point) {
    return tolerance::weld(static_cast<float>(largestComponent(glm::abs(point)) * scale)) / scale;
  };
  DVec3 farthest(0);
  for (const DVec3& vertex : surface.vertices) farthest = glm::max(farthest, glm::abs(vertex));
  PointGrid grid(surface.vertices.size(), 16 * reachAt(farthest));
  std::vector<std::uint32_t> pointOf;
  pointOf.reserve(surface.vertices.size());
  for (const DVec3& vertex : surface.vertices) pointOf.push_back(grid.findOrAdd(vertex, reachAt(vertex)));
  return {grid.takePoints(), std::move(pointOf)};
}

float driftAfter(const Welds& welds, const Surface& surface, std::uint32_t vertex) {
  return surface.drifts[vertex] +
         static_cast<float>(glm::distance(surface.vertices[vertex], welds.points[welds.pointOf[vertex]]));
}

/// A vertex that an edge holds back stays where it is, together with all that equal it.
void undoExcessiveWelds(Welds& welds, const Surface& surface, std::span<const Edge> edges) {
  const auto moves = [&](std::uint32_t vertex) {
    return surface.vertices[vertex] != welds.points[welds.pointOf[vertex]];
  };
  const auto placeOf = [&](std::uint32_t vertex) {
    return std::array{surface.vertices[vertex].x, surface.vertices[vertex].y, surface.vertices[vertex].z};
  };
  std::map<std::array<double, 3>, std::uint32_t> heldBack;
  for (const Edge& edge : edges)
    for (const std::uint32_t end : {edge.from, edge.to})
      if (moves(end) && driftAfter(welds, surface, end) > surface.allowedDriftOf(edge) &&
          heldBack.try_emplace(placeOf(end), static_cast<std::uint32_t>(welds.points.size())).second)
        welds.points.push_back(surface.vertices[end]);
  if (heldBack.empty()) return;
  for (std::uint32_t vertex = 0; vertex < surface.vertices.size(); ++vertex)
    if (const auto held = moves(vertex) ? heldBack.find(placeOf(vertex)) : heldBack.end(); held != heldBack.end())
      welds.pointOf[vertex] = held->second;
}

}  // namespace

std::vector<std::uint32_t> weldVertices(Surface& surface, std::span<const Edge> edges) {
  Welds welds = weldsByDistance(surface);
  undoExcessiveWelds(welds, surface, edges);
  std::vector<float> drifts(welds.points.size());
  for (std::uint32_t vertex = 0; vertex < surface.vertices.size(); ++vertex)
    drifts[welds.pointOf[vertex]] = std::max(drifts[welds.pointOf[vertex]], driftAfter(welds, surface, vertex));
  surface.vertices = std::move(welds.points);
  surface.drifts = std::move(drifts);
  return std::move(welds.pointOf);
}

}  // namespace sightline

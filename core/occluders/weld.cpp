#include "core/occluders/weld.h"

#include <algorithm>
#include <bit>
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

  /// The index of a stored point within `tolerance`, which is less than a cell, or else of the point itself, stored.
  std::uint32_t findOrAdd(const Vec3& point, float tolerance) {
    const Cell low = cellOf(DVec3(point) - double{tolerance});
    const Cell high = cellOf(DVec3(point) + double{tolerance});
    for (Cell cell = low; cell.z <= high.z; ++cell.z)
      for (cell.y = low.y; cell.y <= high.y; ++cell.y)
        for (cell.x = low.x; cell.x <= high.x; ++cell.x)
          for (std::uint32_t other = head(cell); other != kNone; other = next_[other])
            if (glm::distance(points_[other], point) <= tolerance) return other;
    points_.push_back(point);
    std::uint32_t& first = head(cellOf(point));
    next_.push_back(first);
    return first = static_cast<std::uint32_t>(points_.size()) - 1;
  }

  std::vector<Vec3> takePoints() { return std::move(points_); }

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
  std::vector<Vec3> points_;
  double perCell_;
};

}  // namespace

std::vector<std::uint32_t> weldVertices(Surface& surface) {
  Vec3 farthest(0);
  for (const Vec3& vertex : surface.vertices) farthest = glm::max(farthest, glm::abs(vertex));
  PointGrid grid(surface.vertices.size(), 16.0 * surface.weldTolerance(farthest));
  std::vector<std::uint32_t> newIndices;
  newIndices.reserve(surface.vertices.size());
  for (const Vec3& vertex : surface.vertices)
    newIndices.push_back(grid.findOrAdd(vertex, surface.weldTolerance(vertex)));
  surface.vertices = grid.takePoints();
  return newIndices;
}

}  // namespace sightline

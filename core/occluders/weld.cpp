#include "core/occluders/weld.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/scene/box_tree.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();
constexpr float kLargePanelArea = 0.75F;  // square metres
/// Edges that overlap along one line would split each other into quadratically many. These limits keep that in check:
/// an edge that is left whole only stays a rim.
constexpr std::size_t kMostStopsOnAnEdge = 1024;
constexpr std::size_t kMostStopsOnAverage = 4;
constexpr std::size_t kStopsAlwaysAllowed = 50'000;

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

  /// The offset keeps round coordinates away from the borders, where a search must look in several cells.
  Cell cellOf(const DVec3& point) const { return {glm::floor(glm::clamp(point * perCell_ + 0.37, -0x1p60, 0x1p60))}; }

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

/// Some of a surface's vertices, in buckets under a box tree. A tree over single points takes far longer to build.
class VertexIndex {
 public:
  VertexIndex(const Surface& surface, std::vector<std::uint32_t> vertices) : vertices_(std::move(vertices)) {
    std::vector<std::span<std::uint32_t>> pending{vertices_};
    std::vector<Box> boxes;
    while (!pending.empty()) {
      const std::span<std::uint32_t> group = pending.back();
      pending.pop_back();
      Box bounds;
      for (const std::uint32_t vertex : group) bounds.add(surface.vertices[vertex]);
      if (group.size() <= kBucketSize) {
        buckets_.emplace_back(group);
        boxes.push_back(bounds);
        continue;
      }
      const Vec3 size = bounds.size();
      int axis = size.x >= size.z ? 0 : 2;
      if (size.y > size[axis]) axis = 1;
      const std::size_t half = group.size() / 2;
      std::ranges::nth_element(group, group.begin() + static_cast<std::ptrdiff_t>(half), {},
                               [&](std::uint32_t vertex) { return surface.vertices[vertex][axis]; });
      pending.insert(pending.end(), {group.first(half), group.subspan(half)});
    }
    tree_ = BoxTree(boxes);
  }

  /// Calls `visit` for each vertex in the buckets whose boxes pass `test`.
  template <class Test, class Visit>
  void search(const Test& test, const Visit& visit) const {
    tree_.search(test, [&](std::uint32_t bucket) { std::ranges::for_each(buckets_[bucket], visit); });
  }

 private:
  static constexpr std::size_t kBucketSize = 24;

  std::vector<std::uint32_t> vertices_;
  std::vector<std::span<const std::uint32_t>> buckets_;
  BoxTree tree_;
};

/// The vertices of `candidates` that lie on the edge between its ends, in order from its start. None if they are too
/// many.
std::vector<std::uint32_t> verticesOn(const Surface& surface, const VertexIndex& candidates, const Edge& edge) {
  const Vec3 from = surface.vertices[edge.from];
  const Vec3 to = surface.vertices[edge.to];
  const float tolerance = std::max(surface.weldTolerance(from), surface.weldTolerance(to));
  const Box bounds = Box{glm::min(from, to), glm::max(from, to)}.grown(tolerance);
  const DVec3 along = DVec3(to) - DVec3(from);
  const auto shareOf = [&](std::uint32_t vertex) {
    return glm::dot(DVec3(surface.vertices[vertex]) - DVec3(from), along) / glm::dot(along, along);
  };
  const auto nearLine = [&](const Box& box) {
    const Vec3 half = box.size() * 0.5F + 2 * tolerance;
    const Vec3 steps = glm::abs(to - from);
    const Vec3 reach(half.y * steps.z + half.z * steps.y, half.z * steps.x + half.x * steps.z,
                     half.x * steps.y + half.y * steps.x);
    return glm::all(glm::lessThanEqual(glm::abs(glm::cross(box.center() - from, to - from)), reach));
  };

  std::vector<std::uint32_t> found;
  candidates.search(
      [&](const Box& box) { return found.size() <= kMostStopsOnAnEdge && box.overlaps(bounds) && nearLine(box); },
      [&](std::uint32_t vertex) {
        if (!bounds.contains(surface.vertices[vertex]) || vertex == edge.from || vertex == edge.to) return;
        const double share = shareOf(vertex);
        const double gap = glm::distance(DVec3(from) + along * share, DVec3(surface.vertices[vertex]));
        if (share > 0 && share < 1 && gap <= tolerance) found.push_back(vertex);
      });
  if (found.size() > kMostStopsOnAnEdge) return {};
  std::ranges::sort(found, {}, [&](std::uint32_t vertex) { return std::pair(shareOf(vertex), vertex); });
  return found;
}

/// Empties the longest lists until the rest fit the budget.
void limitStops(std::span<std::vector<std::uint32_t>> stops) {
  const std::size_t budget = kStopsAlwaysAllowed + kMostStopsOnAverage * stops.size();
  for (std::size_t most = kMostStopsOnAnEdge;; most /= 2) {
    std::size_t total = 0;
    for (std::vector<std::uint32_t>& list : stops) {
      if (list.size() > most) list.clear();
      total += list.size();
    }
    if (total <= budget) return;
  }
}

}  // namespace

std::vector<std::uint32_t> weldVertices(Surface& surface) {
  float widestTolerance = surface.weldTolerance(Vec3(0));
  for (const Vec3& vertex : surface.vertices)
    widestTolerance = std::max(widestTolerance, surface.weldTolerance(vertex));
  PointGrid grid(surface.vertices.size(), 16.0 * widestTolerance);
  std::vector<std::uint32_t> newIndices;
  newIndices.reserve(surface.vertices.size());
  for (const Vec3& vertex : surface.vertices)
    newIndices.push_back(grid.findOrAdd(vertex, surface.weldTolerance(vertex)));
  surface.vertices = grid.takePoints();
  return newIndices;
}

void splitAtTJunctions(Surface& surface, SeamsToSplit which, float floorLevel) {
  const Seams seams(surface);
  const auto firstEdgeOn = [&](std::size_t seam) { return surface.edges[seams.edgesOn(seam).front()]; };
  const auto isOfLargePanel = [&](std::uint32_t edge) {
    return surface.panels[seams.panelOf(edge)].area * surface.metresPerUnit * surface.metresPerUnit >= kLargePanelArea;
  };
  std::vector<std::uint32_t> chosen;
  std::vector<bool> isEnd(surface.vertices.size());
  std::vector<std::uint32_t> ends;
  for (std::uint32_t seam = 0; seam < seams.count(); ++seam) {
    const std::span<const std::uint32_t> edges = seams.edgesOn(seam);
    if (which == SeamsToSplit::Open ? edges.size() % 2 == 0 : std::ranges::none_of(edges, isOfLargePanel)) continue;
    if (std::max(surface.vertices[firstEdgeOn(seam).from].y, surface.vertices[firstEdgeOn(seam).to].y) <= floorLevel)
      continue;
    chosen.push_back(seam);
    for (const std::uint32_t end : {firstEdgeOn(seam).from, firstEdgeOn(seam).to}) {
      if (!isEnd[end]) ends.push_back(end);
      isEnd[end] = true;
    }
  }
  if (chosen.empty()) return;

  const VertexIndex candidates(surface, std::move(ends));
  std::vector<std::vector<std::uint32_t>> stops(seams.count());
  parallelFor(chosen.size(),
              [&](std::size_t i) { stops[chosen[i]] = verticesOn(surface, candidates, firstEdgeOn(chosen[i])); });
  limitStops(stops);

  surface.rewriteOutlines([&](const Panel& panel, std::span<const Edge> outline, std::vector<Edge>& edges) {
    const std::size_t first = edges.size();
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const std::uint32_t seam = seams.seamOf(panel.firstEdge + i);
      Edge rest = firstEdgeOn(seam);
      const bool forwards = rest.from == outline[i].from;
      const auto add = [&](const Edge& edge) { edges.push_back(forwards ? edge : edge.reversed()); };
      for (const std::uint32_t stop : stops[seam]) add({std::exchange(rest.from, stop), stop});
      add(rest);
    }
    if (edges.size() - first > outline.size()) cancelOppositeEdges(edges, first);
  });
}

}  // namespace sightline

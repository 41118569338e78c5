#include "core/occluders/t_junctions.h"

#include <algorithm>
#include <utility>

#include "core/geometry/lanes.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr float kLargePanelArea = 0.75F;  // square metres
/// Edges that overlap along one line would split each other into quadratically many. These limits keep that in check:
/// an edge that is left whole only stays a rim.
constexpr std::size_t kMostStopsOnAnEdge = 1024;
constexpr std::size_t kMostStopsOnAverage = 4;
constexpr std::size_t kStopsAlwaysAllowed = 50'000;

constexpr std::size_t kSeamsInTask = 512;

Lanes lanesOf(const Vec3& point) { return Lanes{point.x, point.y, point.z, 0}; }

/// Some of a surface's vertices, in a tree of halves.
class VertexIndex {
 public:
  struct Vertex {
    Vec3 point;
    std::uint32_t number;
  };

  explicit VertexIndex(std::vector<Vertex> vertices) : vertices_(std::move(vertices)) { addNode(vertices_); }

  /// Calls `visit` for each vertex in the leaves whose boxes pass `test`, as do all boxes above them.
  template <class Test, class Visit>
  void search(const Test& test, const Visit& visit) const {
    for (std::size_t at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      const bool passes = test(node.bounds);
      if (passes) std::ranges::for_each(node.leaf, visit);
      at = passes ? at + 1 : node.end;
    }
  }

 private:
  static constexpr std::size_t kLeafSize = 12;

  /// Its descendants follow it, up to `end`.
  struct Node {
    Box bounds;
    std::size_t end = 0;
    std::span<const Vertex> leaf;
  };

  void addNode(std::span<Vertex> group) {
    const std::size_t at = nodes_.size();
    Box bounds;
    for (const Vertex& vertex : group) bounds.add(vertex.point);
    nodes_.push_back({bounds});
    if (group.size() <= kLeafSize) {
      nodes_[at].leaf = group;
    } else {
      const Vec3 size = bounds.size();
      int axis = size.x >= size.z ? 0 : 2;
      if (size.y > size[axis]) axis = 1;
      const std::size_t half = group.size() / 2;
      std::ranges::nth_element(group, group.begin() + static_cast<std::ptrdiff_t>(half), {},
                               [axis](const Vertex& vertex) { return vertex.point[axis]; });
      addNode(group.first(half));
      addNode(group.subspan(half));
    }
    nodes_[at].end = nodes_.size();
  }

  std::vector<Vertex> vertices_;
  std::vector<Node> nodes_;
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
  const bool isAlongAxis =
      std::abs(along.x) + std::abs(along.y) + std::abs(along.z) == largestComponent(glm::abs(along));
  const auto nearLine = [&](const Box& box) {
    const Vec3 half = box.size() * 0.5F + 2 * tolerance;
    const Vec3 steps = glm::abs(to - from);
    const Vec3 reach(half.y * steps.z + half.z * steps.y, half.z * steps.x + half.x * steps.z,
                     half.x * steps.y + half.y * steps.x);
    return largestComponent(glm::abs(glm::cross(box.center() - from, to - from)) - reach) <= 0;
  };
  const auto meetsBounds = [least = lanesOf(bounds.min), most = lanesOf(bounds.max)](const Vec3& low,
                                                                                     const Vec3& high) {
    return holdsInAll((lanesOf(low) <= most) & (lanesOf(high) >= least));
  };

  std::vector<std::uint32_t> found;
  candidates.search(
      [&](const Box& box) {
        return found.size() <= kMostStopsOnAnEdge && meetsBounds(box.min, box.max) && (isAlongAxis || nearLine(box));
      },
      [&](const VertexIndex::Vertex& vertex) {
        if (!meetsBounds(vertex.point, vertex.point) || vertex.number == edge.from || vertex.number == edge.to) return;
        const double share = shareOf(vertex.number);
        const double gap = glm::distance(DVec3(from) + along * share, DVec3(vertex.point));
        if (share > 0 && share < 1 && gap <= tolerance) found.push_back(vertex.number);
      });
  if (found.size() > kMostStopsOnAnEdge) return {};
  std::ranges::sort(found, {}, [&](std::uint32_t vertex) { return std::pair(shareOf(vertex), vertex); });
  return found;
}

/// For each seam, the vertices at which it is split.
using Stops = std::vector<std::vector<std::uint32_t>>;

/// Empties the longest lists until the rest fit the budget. Returns how many stops are left.
std::size_t limitStops(Stops& stops) {
  const std::size_t budget = kStopsAlwaysAllowed + kMostStopsOnAverage * stops.size();
  for (std::size_t most = kMostStopsOnAnEdge;; most /= 2) {
    std::size_t total = 0;
    for (std::vector<std::uint32_t>& list : stops) {
      if (list.size() > most) list.clear();
      total += list.size();
    }
    if (total <= budget) return total;
  }
}

Edge firstEdgeOn(const Surface& surface, const Seams& seams, std::size_t seam) {
  return surface.edges[seams.edgesOn(seam).front()];
}

std::vector<std::uint32_t> chooseSeams(const Surface& surface, const Seams& seams, SeamsToSplit which,
                                       float floorLevel) {
  const auto isOfLargePanel = [&](std::uint32_t edge) {
    return surface.panels[seams.panelOf(edge)].area * surface.metresPerUnit * surface.metresPerUnit >= kLargePanelArea;
  };
  std::vector<std::uint32_t> chosen;
  chosen.reserve(seams.count());
  for (std::uint32_t seam = 0; seam < seams.count(); ++seam) {
    const std::span<const std::uint32_t> edges = seams.edgesOn(seam);
    if (which == SeamsToSplit::Open ? edges.size() % 2 == 0 : std::ranges::none_of(edges, isOfLargePanel)) continue;
    const Edge edge = firstEdgeOn(surface, seams, seam);
    if (std::max(surface.vertices[edge.from].y, surface.vertices[edge.to].y) > floorLevel) chosen.push_back(seam);
  }
  return chosen;
}

/// The chosen seams are split at each other's ends.
Stops findStops(const Surface& surface, const Seams& seams, std::span<const std::uint32_t> chosen) {
  std::vector<bool> isEnd(surface.vertices.size());
  std::vector<VertexIndex::Vertex> ends;
  ends.reserve(chosen.size());
  for (const std::uint32_t seam : chosen) {
    const Edge edge = firstEdgeOn(surface, seams, seam);
    for (const std::uint32_t end : {edge.from, edge.to}) {
      if (!isEnd[end]) ends.push_back({surface.vertices[end], end});
      isEnd[end] = true;
    }
  }

  const VertexIndex candidates(std::move(ends));
  Stops stops(seams.count());
  const auto search = [&](std::size_t task) {
    for (std::size_t i = task * kSeamsInTask; i < std::min((task + 1) * kSeamsInTask, chosen.size()); ++i)
      stops[chosen[i]] = verticesOn(surface, candidates, firstEdgeOn(surface, seams, chosen[i]));
  };
  if (chosen.size() <= kSeamsInTask)
    search(0);
  else
    parallelFor((chosen.size() + kSeamsInTask - 1) / kSeamsInTask, search);
  return stops;
}

}  // namespace

Seams splitAtTJunctions(Surface& surface, SeamsToSplit which, float floorLevel) {
  Seams seams(surface);
  const std::vector<std::uint32_t> chosen = chooseSeams(surface, seams, which, floorLevel);
  if (chosen.empty()) return seams;
  Stops stops = findStops(surface, seams, chosen);
  if (limitStops(stops) == 0) return seams;

  surface.rewriteOutlines([&](const Panel& panel, std::span<const Edge> outline, std::vector<Edge>& edges) {
    const std::size_t first = edges.size();
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const std::uint32_t seam = seams.seamOf(panel.firstEdge + i);
      Edge rest = firstEdgeOn(surface, seams, seam);
      const bool forwards = rest.from == outline[i].from;
      const auto add = [&](const Edge& edge) { edges.push_back(forwards ? edge : edge.reversed()); };
      for (const std::uint32_t stop : stops[seam]) add({std::exchange(rest.from, stop), stop});
      add(rest);
    }
    if (edges.size() - first > outline.size()) cancelOppositeEdges(edges, first);
  });
  return Seams(surface);
}

}  // namespace sightline

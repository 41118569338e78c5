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
    Vec3 point;  ///< rounded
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

/// A vertex at which an edge is split.
struct Stop {
  double share;  ///< of the way along the edge
  std::uint32_t vertex;
  float drift;  ///< of the edge, once it is bent to pass through the vertex
};

/// The vertices of `candidates` that lie on the edge between its ends, as far as its leeway allows, in order from its
/// start. None if they are too many.
std::vector<Stop> stopsOn(const Surface& surface, const VertexIndex& candidates, const Edge& edge) {
  const DVec3& from = surface.vertices[edge.from];
  const DVec3& to = surface.vertices[edge.to];
  const double leeway = surface.leewayOf(edge);
  const Box bounds{glm::min(from, to) - leeway, glm::max(from, to) + leeway};
  const DVec3 along = to - from;
  const bool isAlongAxis =
      std::abs(along.x) + std::abs(along.y) + std::abs(along.z) == largestComponent(glm::abs(along));
  const float margin = static_cast<float>(leeway) + 4 * tolerance::floatStep(bounds.magnitude());
  const auto nearLine = [margin, start = Vec3(from), way = Vec3(along)](const Box& box) {
    const Vec3 half = box.size() * 0.5F + margin;
    const Vec3 steps = glm::abs(way);
    const Vec3 reach(half.y * steps.z + half.z * steps.y, half.z * steps.x + half.x * steps.z,
                     half.x * steps.y + half.y * steps.x);
    return largestComponent(glm::abs(glm::cross(box.center() - start, way)) - reach) <= 0;
  };
  const auto meetsBounds = [least = lanesOf(bounds.min), most = lanesOf(bounds.max)](const Vec3& low,
                                                                                     const Vec3& high) {
    return holdsInAll((lanesOf(low) <= most) & (lanesOf(high) >= least));
  };

  std::vector<Stop> found;
  candidates.search(
      [&](const Box& box) {
        return found.size() <= kMostStopsOnAnEdge && meetsBounds(box.min, box.max) && (isAlongAxis || nearLine(box));
      },
      [&](const VertexIndex::Vertex& vertex) {
        if (!meetsBounds(vertex.point, vertex.point) || vertex.number == edge.from || vertex.number == edge.to) return;
        const DVec3 offset = surface.vertices[vertex.number] - from;
        const double share = glm::dot(offset, along) / glm::dot(along, along);
        const double gap = glm::distance(along * share, offset);
        if (share > 0 && share < 1 && gap <= leeway)
          found.push_back({share, vertex.number, surface.driftOf(edge) + static_cast<float>(gap)});
      });
  if (found.size() > kMostStopsOnAnEdge) return {};
  std::ranges::sort(found, {}, [](const Stop& stop) { return std::pair(stop.share, stop.vertex); });
  return found;
}

/// For each seam, where it is split.
using Stops = std::vector<std::vector<Stop>>;

/// Empties the longest lists until the rest fit the budget. Returns how many stops are left.
std::size_t limitStops(Stops& stops) {
  const std::size_t budget = kStopsAlwaysAllowed + kMostStopsOnAverage * stops.size();
  for (std::size_t most = kMostStopsOnAnEdge;; most /= 2) {
    std::size_t total = 0;
    for (std::vector<Stop>& list : stops) {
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
    const auto top = static_cast<float>(std::max(surface.vertices[edge.from].y, surface.vertices[edge.to].y));
    if (top > floorLevel) chosen.push_back(seam);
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
      stops[chosen[i]] = stopsOn(surface, candidates, firstEdgeOn(surface, seams, chosen[i]));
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

  for (const std::vector<Stop>& list : stops)
    for (const Stop& stop : list) surface.drifts[stop.vertex] = std::max(surface.drifts[stop.vertex], stop.drift);
  surface.rewriteOutlines([&](const Panel& panel, std::span<const Edge> outline, std::vector<Edge>& edges) {
    const std::size_t first = edges.size();
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const std::uint32_t seam = seams.seamOf(panel.firstEdge + i);
      Edge rest = firstEdgeOn(surface, seams, seam);
      const bool forwards = rest.from == outline[i].from;
      const auto add = [&](const Edge& edge) { edges.push_back(forwards ? edge : edge.reversed()); };
      for (const Stop& stop : stops[seam]) add({std::exchange(rest.from, stop.vertex), stop.vertex});
      add(rest);
    }
    if (edges.size() - first > outline.size()) cancelOppositeEdges(edges, first);
  });
  return Seams(surface);
}

}  // namespace sightline

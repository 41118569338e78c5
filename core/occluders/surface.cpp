#include "core/occluders/surface.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "core/support/disjoint_sets.h"

namespace sightline {
namespace {

/// The test for convexity is quadratic, and the path that it opens pays only for short outlines.
constexpr std::size_t kMostConvexEdges = 12;

bool isConvex(const Surface& surface, const Panel& panel) {
  const std::span<const Edge> outline = surface.edgesOf(panel);
  if (!panel.flat || outline.size() < 3 || outline.size() > kMostConvexEdges) return false;
  const double tolerance = surface.weldTolerance(Vec3(panel.bounds.magnitude()));
  std::array<DVec3, kMostConvexEdges> corners;
  for (std::size_t i = 0; i < outline.size(); ++i) corners[i] = surface.vertices[outline[i].from];
  return std::ranges::all_of(outline, [&](const Edge& edge) {
    const DVec3 from(surface.vertices[edge.from]);
    const DVec3 inwards = glm::cross(panel.slab.normal, DVec3(surface.vertices[edge.to]) - from);
    double least = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) least = std::min(least, glm::dot(inwards, corners[i] - from));
    const double squaredLength = glm::dot(inwards, inwards);
    return squaredLength > 0 && least * least <= tolerance * tolerance * squaredLength;
  });
}

std::vector<std::uint32_t> sheetsOf(const Surface& surface, const Seams& seams) {
  DisjointSets sets(surface.panels.size());
  for (std::size_t seam = 0; seam < seams.count(); ++seam)
    for (const std::uint32_t edge : seams.edgesOn(seam).subspan(1))
      sets.join(seams.panelOf(seams.edgesOn(seam).front()), seams.panelOf(edge));
  std::vector<std::uint32_t> sheets(surface.panels.size());
  for (std::uint32_t panel = 0; panel < sheets.size(); ++panel) sheets[panel] = sets.find(panel);
  return sheets;
}

}  // namespace

Seams::Seams(const Surface& surface)
    : edges_(surface.edges.size()), seamOfEdge_(surface.edges.size()), panelOfEdge_(surface.edges.size()) {
  for (std::uint32_t panel = 0; panel < surface.panels.size(); ++panel)
    std::fill_n(panelOfEdge_.begin() + surface.panels[panel].firstEdge, surface.panels[panel].edgeCount, panel);

  // A hash table holds the first edge of each seam.
  constexpr std::uint32_t kFree = UINT32_MAX;
  std::vector<std::uint32_t> table(std::bit_ceil(2 * edges_.size()), kFree);
  starts_.reserve(edges_.size() + 1);
  for (std::uint32_t edge = 0; edge < edges_.size(); ++edge) {
    const std::uint64_t key = surface.edges[edge].key();
    std::size_t slot = surface.edges[edge].hash() & (table.size() - 1);
    while (table[slot] != kFree && surface.edges[table[slot]].key() != key) slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == kFree) {
      table[slot] = edge;
      seamOfEdge_[edge] = static_cast<std::uint32_t>(starts_.size());
      starts_.push_back(0);
    }
    ++starts_[seamOfEdge_[edge] = seamOfEdge_[table[slot]]];
  }

  // Each seam's count becomes its end, and then its start as it is filled from the back.
  starts_.push_back(0);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (auto edge = static_cast<std::uint32_t>(edges_.size()); edge-- > 0;) edges_[--starts_[seamOfEdge_[edge]]] = edge;
}

void cancelOppositeEdges(std::vector<Edge>& edges, std::size_t first) {
  std::ranges::sort(std::span(edges).subspan(first), {}, [](const Edge& e) { return std::pair(e.key(), e.from); });
  std::size_t end = first;
  for (std::size_t i = first; i < edges.size(); ++i) {
    const Edge edge = edges[i];
    if (edge.from == edge.to) continue;
    if (end > first && edges[end - 1].from == edge.to && edges[end - 1].to == edge.from)
      --end;
    else
      edges[end++] = edge;
  }
  edges.resize(end);
}

std::vector<std::uint32_t> classifyPanels(Surface& surface, const Seams& seams) {
  std::vector<std::uint32_t> sheets = sheetsOf(surface, seams);
  std::vector<float> areas(sheets.size());
  std::vector<std::uint32_t> sizes(sheets.size());
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    areas[sheets[i]] += surface.panels[i].area;
    ++sizes[sheets[i]];
  }
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    Panel& panel = surface.panels[i];
    panel.sheetArea = areas[sheets[i]];
    panel.alone = sizes[sheets[i]] == 1;
    panel.convex = isConvex(surface, panel);
  }
  return sheets;
}

}  // namespace sightline

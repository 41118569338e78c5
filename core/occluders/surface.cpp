#include "core/occluders/surface.h"

#include <algorithm>
#include <numeric>

#include "core/geometry/tolerance.h"
#include "core/support/disjoint_sets.h"

namespace sightline {
namespace {

/// The test for convexity is quadratic, and the path that it opens pays only for short outlines.
constexpr std::size_t kMostConvexEdges = 12;

bool isConvex(const Surface& surface, const Panel& panel) {
  const std::span<const Edge> outline = surface.edgesOf(panel);
  if (!panel.flat || outline.size() < 3 || outline.size() > kMostConvexEdges) return false;
  const double tolerance = surface.weldTolerance(Vec3(panel.bounds.magnitude()));
  return std::ranges::all_of(outline, [&](const Edge& edge) {
    const DVec3 from(surface.vertices[edge.from]);
    const DVec3 inwards = glm::normalize(glm::cross(panel.slab.normal, DVec3(surface.vertices[edge.to]) - from));
    return std::ranges::all_of(outline, [&](const Edge& other) {
      return glm::dot(inwards, DVec3(surface.vertices[other.from]) - from) >= -tolerance;
    });
  });
}

}  // namespace

float Surface::weldTolerance(const Vec3& point) const {
  return tolerance::weld(largestComponent(glm::abs(point)) * metresPerUnit) / metresPerUnit;
}

Seams::Seams(const Surface& surface)
    : edges_(surface.edges.size()), seamOfEdge_(surface.edges.size()), panelOfEdge_(surface.edges.size()) {
  for (std::uint32_t panel = 0; panel < surface.panels.size(); ++panel)
    std::fill_n(panelOfEdge_.begin() + surface.panels[panel].firstEdge, surface.panels[panel].edgeCount, panel);

  // A counting sort by the lower vertex leaves only a few edges at a time to sort by comparison.
  const auto lowerVertex = [](const Edge& edge) { return std::min(edge.from, edge.to); };
  std::vector<std::uint32_t> next(surface.vertices.size() + 1);
  for (const Edge& edge : surface.edges) ++next[lowerVertex(edge) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (std::uint32_t edge = 0; edge < edges_.size(); ++edge) edges_[next[lowerVertex(surface.edges[edge])]++] = edge;
  std::uint32_t begin = 0;
  for (const std::uint32_t end : next) {
    std::ranges::sort(edges_.begin() + begin, edges_.begin() + end, {},
                      [&](std::uint32_t edge) { return std::pair(surface.edges[edge].key(), edge); });
    begin = end;
  }

  starts_.reserve(edges_.size() + 1);
  for (std::uint32_t i = 0; i < edges_.size(); ++i) {
    if (i == 0 || surface.edges[edges_[i]].key() != surface.edges[edges_[i - 1]].key()) starts_.push_back(i);
    seamOfEdge_[edges_[i]] = static_cast<std::uint32_t>(starts_.size()) - 1;
  }
  starts_.push_back(static_cast<std::uint32_t>(edges_.size()));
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

std::vector<std::uint32_t> sheetsOf(const Surface& surface, const Seams& seams) {
  DisjointSets sets(surface.panels.size());
  for (std::size_t seam = 0; seam < seams.count(); ++seam)
    for (const std::uint32_t edge : seams.edgesOn(seam).subspan(1))
      sets.join(seams.panelOf(seams.edgesOn(seam).front()), seams.panelOf(edge));
  std::vector<std::uint32_t> sheets(surface.panels.size());
  for (std::uint32_t panel = 0; panel < sheets.size(); ++panel) sheets[panel] = sets.find(panel);
  return sheets;
}

void classifyPanels(Surface& surface) {
  const std::vector<std::uint32_t> sheets = sheetsOf(surface, Seams(surface));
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
}

}  // namespace sightline

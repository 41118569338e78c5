#include "core/occluders/surface.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace sightline {

float Surface::allowedDriftOf(const Edge& edge) const {
  const DVec3& from = vertices[edge.from];
  const DVec3& to = vertices[edge.to];
  float metres = tolerance::weldAlong(from * double{metresPerUnit}, to * double{metresPerUnit});
  if (placement)
    metres = std::min(metres, tolerance::weldAlong(transformPoint(*placement, from), transformPoint(*placement, to)));
  return metres / metresPerUnit;
}

float Surface::leewayOf(const Edge& edge) const {
  constexpr float kShareForDoubles = 0x1p-10F;  // so that what lies right on an edge always counts as on it
  const float allowed = allowedDriftOf(edge);
  return std::max(allowed - driftOf(edge), allowed * kShareForDoubles);
}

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

}  // namespace sightline

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/geometry/box.h"
#include "core/geometry/slab.h"
#include "core/geometry/tolerance.h"

namespace sightline {

struct Edge {
  std::uint32_t from = 0;
  std::uint32_t to = 0;

  Edge reversed() const { return {to, from}; }
  /// The same for both directions.
  std::uint64_t key() const { return (std::uint64_t{glm::min(from, to)} << 32U) | glm::max(from, to); }
  std::size_t hash() const { return key() * 0x9E3779B97F4A7C15ULL >> 32U; }
  int sign() const { return from < to ? 1 : -1; }
};

/// A connected piece of opaque surface that fits in a thin slab: a polygon with holes, or a facade with its recesses.
/// Only its outline is kept. That is enough, because a ray that starts outside the slab or the box, and about which the
/// outline winds, must cross the real surface inside both.
struct Panel {
  Slab slab;
  Box bounds;
  std::uint32_t firstEdge = 0;  ///< the edges form closed loops, anticlockwise about the normal, in any order
  std::uint32_t edgeCount = 0;
  float area = 0;       ///< as seen along the normal
  float sheetArea = 0;  ///< of all the panels that shared edges connect with this one
  bool flat = true;     ///< the slab is no thicker than rounding
  bool convex = false;  ///< flat, with one convex loop
  bool alone = false;   ///< shares no edge
  /// For a joined panel of a shell: 1 if the normal points out of it, or -1. Otherwise 0. See shells.h.
  std::int8_t outside = 0;
};

/// Panels over shared vertices.
///
/// Closing cracks moves outlines. All steps draw on one allowance, `tolerance::weld`, and note what they have used.
struct Surface {
  /// In doubles, because placing a mesh far away in floats would close its gaps.
  std::vector<DVec3> vertices;
  /// For each vertex: no point of an edge is farther from its real place than the greater drift of the edge's ends.
  std::vector<float> drifts;
  std::vector<Edge> edges;
  std::vector<Panel> panels;
  float metresPerUnit = 1;
  /// Of a mesh's surface. The scene's coordinates may be finer than the mesh's own, and then set the allowance.
  std::optional<DTransform> placement;

  std::span<const Edge> edgesOf(const Panel& panel) const {
    return std::span(edges).subspan(panel.firstEdge, panel.edgeCount);
  }
  std::uint32_t addVertex(const DVec3& point, float drift) {
    vertices.push_back(point);
    drifts.push_back(drift);
    return static_cast<std::uint32_t>(vertices.size()) - 1;
  }

  // These lengths are in the surface's units.
  float roundingWithin(const Box& box) const {
    return tolerance::rounding(box.magnitude() * metresPerUnit) / metresPerUnit;
  }
  float driftOf(const Edge& edge) const { return glm::max(drifts[edge.from], drifts[edge.to]); }
  float allowedDriftOf(const Edge& edge) const;
  /// How much farther the edge may move.
  float leewayOf(const Edge& edge) const;

  /// Replaces each panel's outline by what `rewrite(panel, outline, edges)` appends to `edges`.
  template <class Rewrite>
  void rewriteOutlines(const Rewrite& rewrite) {
    std::vector<Edge> rewritten;
    rewritten.reserve(edges.size());
    for (Panel& panel : panels) {
      const auto first = static_cast<std::uint32_t>(rewritten.size());
      rewrite(panel, edgesOf(panel), rewritten);
      panel.firstEdge = first;
      panel.edgeCount = static_cast<std::uint32_t>(rewritten.size()) - first;
    }
    edges = std::move(rewritten);
  }
};

/// Groups a surface's directed edges into seams: those that join the same two vertices.
class Seams {
 public:
  explicit Seams(const Surface& surface);

  std::size_t count() const { return starts_.size() - 1; }
  std::uint32_t seamOf(std::size_t edge) const { return seamOfEdge_[edge]; }
  std::uint32_t panelOf(std::size_t edge) const { return panelOfEdge_[edge]; }
  /// In increasing order.
  std::span<const std::uint32_t> edgesOn(std::size_t seam) const {
    return std::span(edges_).subspan(starts_[seam], starts_[seam + 1] - starts_[seam]);
  }

 private:
  std::vector<std::uint32_t> edges_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> seamOfEdge_;
  std::vector<std::uint32_t> panelOfEdge_;
};

/// Removes, from `first` on, edges of no length and pairs of edges that run against each other.
void cancelOppositeEdges(std::vector<Edge>& edges, std::size_t first);

}  // namespace sightline

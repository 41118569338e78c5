#pragma once

#include "core/incremental/silhouette.h"

namespace sightline::incremental {

/// A point whose layers are known, from which those anywhere else follow by the edges crossed.
struct LayerOrigin {
  DVec3 point{0};
  int layers = 0;
};

/// Counts the layers just outside one silhouette edge, by a sweep along it.
///
/// Where two other edges cross it and also each other, the three can pass through one point, and the two crossings
/// swap. That happens on a curved surface, which is not watched. So for such an overlapping triple the sweep assumes
/// the worse order, and the outline that it finds holds until the eye crosses a plane.
class EdgeSweep {
 public:
  EdgeSweep(Sight& sight, const Silhouette& silhouette, std::size_t edge, const LayerOrigin& origin);

  /// Shares of the way along the edge.
  struct Stretch {
    double begin;
    double end;
  };

  /// The first stretch within a face, if any, outside which there may be no layer: a piece of the conservative outline.
  /// The face's own sides clip the edge, and take part in triples like any other edge.
  std::optional<Stretch> outlineOver(Sight& sight, const Occludee& occludee, std::size_t face) const;

 private:
  static constexpr std::size_t kSideOfFace = Silhouette::kMostEdges;

  struct Step {
    double share;
    int change;
    std::size_t source;  ///< a silhouette edge, or kSideOfFace plus a side of the face
  };

  bool canSwap(const Step& a, const Step& b, std::size_t face) const;
  /// Where the layers, counted from `atStart` through the steps in their worst order, first fall to none.
  std::optional<Stretch> firstOpenStretch(std::span<const Step> steps, int atStart, std::size_t face) const;

  std::span<const Silhouette::Edge> edges_;
  const Silhouette::Edge& edge_;
  std::vector<Step> steps_;  ///< in order
  int layersAtStart_ = 0;
};

}  // namespace sightline::incremental

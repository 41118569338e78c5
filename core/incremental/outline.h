#pragma once

#include "core/incremental/glance.h"

namespace sightline::incremental {

/// Counts an occluder's layers over an occludee: along one ray, and from there by the silhouette edges that are
/// crossed.
///
/// The layers just outside an edge are counted by a sweep along it. Where two other edges cross it and also each other,
/// the three can pass through one point, and the two crossings swap. That happens on a curved surface, which is not
/// watched. So for such an overlapping triple the sweep assumes the worse order, and the outline that it finds holds
/// until the eye crosses a plane.
class LayerSweep {
 public:
  /// Every edge must have been read.
  explicit LayerSweep(const Glance& glance);

  /// At the face's `pointIn`.
  int layersIn(std::size_t face);
  /// At a spot within the face.
  int layersAt(std::size_t face, const Sight::Spot& spot) { return layersAt(face, spot, Silhouette::kMostEdges); }

  /// Shares of the way along an edge.
  struct Stretch {
    double begin;
    double end;
  };

  /// The first stretch of an edge within a face, if any, outside which there may be no layer: a piece of the
  /// conservative outline. The face's own sides clip the edge, and take part in triples like any other edge.
  std::optional<Stretch> outlineOver(std::size_t edge, std::size_t face);

 private:
  static constexpr std::size_t kSideOfFace = Silhouette::kMostEdges;

  struct Step {
    double share;
    int change;
    std::uint32_t source;  ///< a silhouette edge, or kSideOfFace plus a side of the face
  };

  int layersAt(std::size_t face, const Sight::Spot& spot, std::size_t exceptEdge);
  std::span<const Step> stepsAlong(std::size_t edge, std::size_t face);
  /// The layers outside an edge where it starts, as far as the steps account for them.
  int layersAtStart(std::size_t edge, std::size_t face, std::span<const Step> steps);
  bool canSwap(const Step& a, const Step& b, std::size_t face) const;

  const Glance& glance_;
  Sight& sight_;
  std::span<const Silhouette::Edge> edges_;
  FaceSet counted_ = 0;
  EdgeList near_;  ///< those that may lie between two faces
  EdgeList over_;  ///< those that overlap the occludee
  // Only the entries in use are ever set.
  std::array<int, Occludee::kMostFaces> layers_;
  std::array<Sight::Spot, Occludee::kMostFaces> origins_;
  std::array<Step, Silhouette::kMostEdges + 2> steps_;
};

}  // namespace sightline::incremental

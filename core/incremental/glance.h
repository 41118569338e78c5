#pragma once

#include "core/incremental/silhouette.h"

namespace sightline::incremental {

/// An occludee and a silhouette as one eye sees them. It is large, and lives on the stack for one update.
class Glance {
 public:
  /// The image of a face.
  struct Polygon {
    const Occludee::Face* face;
    std::array<Sight::Circle, Occludee::kMostSides> sides;
  };

  /// Both must already face the eye.
  Glance(Sight& sight, const Occludee& occludee, const Silhouette& silhouette);

  Sight& sight() const { return sight_; }
  const Occludee& occludee() const { return occludee_; }
  const Silhouette& silhouette() const { return silhouette_; }

  const Sight::Spot& vertex(std::size_t index) const { return vertices_[index]; }
  const Polygon& hull() const { return hull_; }
  const Polygon& face(std::size_t index) const { return occludee_.isBox() ? hull_ : triangles_[index]; }
  /// For an edge that is near the occludee, or has been looked at.
  const Arc& arc(std::size_t edge) const { return arcs_[edge]; }
  void lookAt(std::size_t edge);

  const DVec3& pointNamed(PointName name) const {
    if (name.of == PointName::Of::Occludee) return points_[name.index];
    const Silhouette::Edge& edge = silhouette_.edges()[name.index];
    return name.of == PointName::Of::EdgeStart ? edge.from : edge.to;
  }
  [[gnu::always_inline]] HalfSpace sideOf(const WatchedPlane& plane) const {
    return HalfSpace::through(pointNamed(plane.vertex), pointNamed(plane.from), pointNamed(plane.to), sight_.eye());
  }

 private:
  void look(const Occludee::Face& face, Polygon& polygon) const;

  Sight& sight_;
  const Occludee& occludee_;
  const Silhouette& silhouette_;
  // Only the entries in use are ever set.
  Polygon hull_;
  std::array<DVec3, Occludee::kMostVertices> points_;
  std::array<Sight::Spot, Occludee::kMostVertices> vertices_;
  std::array<Polygon, Occludee::kMostFaces> triangles_;
  std::array<Arc, Silhouette::kMostEdges> arcs_;
};

}  // namespace sightline::incremental

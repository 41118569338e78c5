#include "core/incremental/glance.h"

namespace sightline::incremental {

Glance::Glance(Sight& sight, const Occludee& occludee, const Silhouette& silhouette)
    : sight_(sight), occludee_(occludee), silhouette_(silhouette) {
  for (std::size_t i = 0; i < occludee.vertexCount(); ++i) {
    points_[i] = occludee.vertex(i);
    vertices_[i] = sight.spotOf(points_[i]);
  }
  look(occludee.hull(), hull_);
  if (!occludee.isBox())
    for (std::size_t i = 0; i < occludee.faces().size(); ++i) look(occludee.faces()[i], triangles_[i]);
  for (std::size_t i = 0; i < silhouette.edges().size(); ++i)
    if (silhouette.edges()[i].contact.isNear) lookAt(i);
}

void Glance::lookAt(std::size_t edge) {
  const DVec3& from = silhouette_.edges()[edge].from;
  const DVec3& to = silhouette_.edges()[edge].to;
  Arc& arc = arcs_[edge];
  arc.from = sight_.spotOf(from);
  arc.to = sight_.spotOf(to);
  arc.circle = Sight::circleAlong(arc.from, to - from);
}

void Glance::look(const Occludee::Face& face, Polygon& polygon) const {
  polygon.face = &face;
  for (std::size_t i = 0; i < face.size; ++i)
    polygon.sides[i] =
        Sight::circleAlong(vertices_[face.corner(i)], points_[face.corner(i + 1)] - points_[face.corner(i)]);
}

}  // namespace sightline::incremental

#pragma once

#include "core/incremental/glance.h"

namespace sightline::incremental {

/// Whether two silhouette edges cross in the image.
inline bool readOverlap(const Glance& glance, std::size_t edge, std::size_t other) {
  const std::span<const Silhouette::Edge> edges = glance.silhouette().edges();
  return !edges[edge].sharesVertexWith(edges[other]) &&
         glance.arc(edge).crossingBy(glance.sight(), glance.arc(other)) != 0;
}

/// Adds the planes at which that can next change, or at which one edge can pass over the other.
void watchOverlap(const Glance& glance, std::size_t edge, std::size_t other, PlaneWatch& watch);

}  // namespace sightline::incremental

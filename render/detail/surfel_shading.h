#pragma once

#include <span>

#include "core/scene/mesh.h"
#include "render/detail/surfel_cloud.h"

namespace sightline {

/// How the eye sees a cluster of surfels.
struct ClusterView {
  const SurfelLook* looks = nullptr;
  glm::mat3 rotation{1};  ///< from the cloud's coordinates to the scene's
  Vec3 toEye{0};          ///< of unit length, in the cloud's coordinates
};

struct ShowingSurfel {
  std::uint32_t number = 0;  ///< the index of its cluster's view, and then a byte for its place in the cluster
  float nearness = 0;        ///< 1 / depth
};

/// Gives each surfel the mean colour, lit and in the haze, that shaders/surface.vert gives the surfaces in its cell.
void shadeSurfels(std::span<const ShowingSurfel> surfels, std::span<const ClusterView> clusters, float fogDistance,
                  std::span<Rgba8> colors);

}  // namespace sightline

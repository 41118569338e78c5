#pragma once

#include <vector>

#include "core/support/progress.h"
#include "render/detail/copies.h"
#include "render/detail/surface_sampler.h"
#include "render/passes/packed_mesh.h"

namespace sightline {

/// The cheaper ways to draw one mesh, which all of its instances share. Lengths are in the mesh's own units.
struct MeshLevels {
  struct Simplified {
    float error = 0;
    PackedMesh mesh;

    std::size_t triangles() const { return mesh.indices.size() / 3; }
  };

  SurfaceSize surface;
  std::vector<Simplified> simplified;  ///< the finest first
  std::vector<SurfelCloud> clouds;     ///< likewise

  /// The coarsest cloud within this error, or null.
  const SurfelCloud* cloudWithin(float error) const {
    const SurfelCloud* best = nullptr;
    for (const SurfelCloud& cloud : clouds) {
      if (cloud.error() > error) break;
      best = &cloud;
    }
    return best;
  }
};

/// One cloud, in scene coordinates, for all the objects under a node of the box tree.
struct StandIn {
  std::uint32_t node = 0;
  SurfelCloud cloud;
};

/// A scene's levels of detail. They are about drawing alone: no culler or verdict knows of them.
struct Levels {
  std::vector<MeshLevels> meshes;
  std::vector<StandIn> standIns;  ///< in the order of their nodes
  std::vector<Copy> copies;
};

enum class LevelSet : std::uint8_t {
  Coarse,  ///< a few surfels for each mesh: quick to build, and enough to draw any view of any scene
  All,
};

/// The same scene always gives the same levels. Throws `Cancelled`.
Levels buildLevels(const Scene& scene, LevelSet set, const Progress& progress = {});

}  // namespace sightline

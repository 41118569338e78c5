#pragma once

#include "render/detail/voxels.h"
#include "render/passes/paint.h"

namespace sightline {

/// How much there is to sample in a mesh.
struct SurfaceSize {
  float area = 0;
  float length = 0;  ///< the sum of each triangle's longest side: slivers cost by this, not by their area
};

SurfaceSize surfaceSizeOf(const Mesh& mesh);

/// Adds the mesh's surface to the grid, with its colours and textures, and less what its alpha cuts out.
void sampleSurface(const Scene& scene, const Mesh& mesh, const Paint& paint, const Transform& placement,
                   VoxelGrid& grid);

}  // namespace sightline

#pragma once

#include "core/occluders/surface.h"
#include "core/scene/scene.h"

namespace sightline {

/// A closed sheet: a run of panels in which every edge is used an even number of times.
struct Solid {
  std::uint32_t firstPanel = 0;
  std::uint32_t panelCount = 0;
  Box bounds;
};

/// The opaque part of one mesh, in the mesh's coordinates, with the largest sheets first.
struct MeshPanels {
  Surface surface;
  std::vector<Solid> solids;
  float magnitude = 0;  ///< the largest absolute coordinate
};

/// `metresPerUnit` is the largest scale at which the mesh is placed, and `placement` is as in `Surface`.
MeshPanels panelsOfMesh(const Scene& scene, const Mesh& mesh, float metresPerUnit, const DTransform& placement);

}  // namespace sightline

#include "core/io/misfit/surface_census.h"

namespace sightline {

std::vector<ObjectRun> wholesOf(const Scene& scene) {
  std::vector<ObjectRun> wholes;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    if (scene.objects[i].piece.value_or(0) == 0) wholes.push_back({.first = i});
    ++wholes.back().count;
    wholes.back().bounds.add(scene.objects[i].bounds);
    wholes.back().triangles += scene.triangleCounts[i];
  }
  return wholes;
}

SurfaceCensus::SurfaceCensus(const Scene& scene, const ObjectRun& run) {
  forSampledTriangles(scene, run, [&](const PlacedTriangle& corners) {
    const DVec3 facing = vectorAreaOf(corners);
    const double size = glm::length(facing);
    const bool isAskew = largestComponent(glm::abs(facing)) < 0.999 * size;
    area += size;
    shadow += glm::abs(facing);
    netShadow += facing;
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(facing[axis]) > 0.9999 * size) {
        level[axis] += size;
        netLevel[axis] += facing[axis];
      }
      if (std::abs(facing[axis]) > 0.01 * size) continue;
      plumb[axis] += size;
      if (isAskew) plumbAskew[axis] += size;
    }
  });
}

bool SurfaceCensus::isTerrainAlong(int axis) const {
  const double sideways = std::max(std::abs(netShadow[(axis + 1) % 3]), std::abs(netShadow[(axis + 2) % 3]));
  return std::abs(netShadow[axis]) > std::max({0.9 * shadow[axis], 0.4 * area, sideways}) && level[axis] < 0.7 * area;
}

}  // namespace sightline

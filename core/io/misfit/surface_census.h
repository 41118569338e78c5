#pragma once

#include "core/scene/placed_triangles.h"

namespace sightline {

/// A few boxes could be anything, at any size and any way up.
inline constexpr std::uint64_t kFewestTrianglesToJudge = 48;

/// A run of objects: the pieces of one that was cut, or any others.
struct ObjectRun {
  std::size_t first = 0;
  std::size_t count = 0;
  Box bounds;
  std::uint64_t triangles = 0;
};

inline ObjectRun allObjectsOf(const Scene& scene) {
  return {0, scene.objects.size(), scene.bounds, scene.triangleCount};
}

/// The objects as they were before cutting.
std::vector<ObjectRun> wholesOf(const Scene& scene);

/// Visits all triangles, or those of an even sample of the objects where there are very many.
template <class Visit>
void forSampledTriangles(const Scene& scene, const ObjectRun& run, const Visit& visit) {
  constexpr std::uint64_t kMostTriangles = 2'000'000;
  for (std::size_t i = 0; i < run.count; i += 1 + run.triangles / kMostTriangles)
    forEachPlacedTriangle(scene, idAt<ObjectId>(run.first + i), visit);
}

/// Areas by the way that surfaces face. Each vector has a figure for each axis, taken as up.
struct SurfaceCensus {
  SurfaceCensus(const Scene& scene, const ObjectRun& run);

  /// Whether it is uneven land with one side to the sky, which a closed or a folded surface is not.
  bool isTerrainAlong(int axis) const;

  double area = 0;
  DVec3 level{0};
  DVec3 netLevel{0};  ///< floors less ceilings, by their winding
  DVec3 plumb{0};
  DVec3 plumbAskew{0};  ///< of the plumb faces, those that face along no axis
  DVec3 shadow{0};      ///< projected along the axis
  DVec3 netShadow{0};   ///< the same, with the sign of the winding
};

}  // namespace sightline

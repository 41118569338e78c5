#include "core/io/misfit/up_axis.h"

#include <algorithm>

#include "core/io/misfit/surface_census.h"

namespace sightline {
namespace {

/// The largest share of the values that lie within `tolerance` of one another.
double largestShareAlike(std::vector<float> values, float tolerance) {
  std::ranges::sort(values);
  std::size_t most = 0;
  for (std::size_t first = 0, last = 0; last < values.size(); ++last) {
    while (values[last] - values[first] > tolerance) ++first;
    most = std::max(most, last + 1 - first);
  }
  return static_cast<double>(most) / static_cast<double>(values.size());
}

/// Things share their bottoms more than their tops. This is near 1 where the axis points up, and 0 where it is level.
double gravityAlong(const Scene& scene, int axis) {
  constexpr std::size_t kFewestThings = 6;
  std::vector<float> lows;
  std::vector<float> highs;
  for (const Object& object : scene.objects) {
    if (object.piece) continue;
    lows.push_back(object.bounds.min[axis]);
    highs.push_back(object.bounds.max[axis]);
  }
  if (lows.size() < kFewestThings) return 0;
  const float tolerance = scene.bounds.size()[axis] / 500;
  return largestShareAlike(std::move(lows), tolerance) - largestShareAlike(std::move(highs), tolerance);
}

/// Goes by the widest object alone, since the trees and houses on a hillside may have more surface than it has.
bool hasTerrainAlongZ(const Scene& scene) {
  const auto faceOf = [](const Box& box) { return double{box.size().x} * box.size().y; };
  const ObjectRun widest =
      std::ranges::max(wholesOf(scene), {}, [&](const ObjectRun& run) { return faceOf(run.bounds); });
  return 2 * faceOf(widest.bounds) > faceOf(scene.bounds) && SurfaceCensus(scene, widest).isTerrainAlong(2);
}

/// In a level, floors and ceilings outweigh the walls of either direction, and lie at many depths. The facades of a
/// slab block outweigh the rest too, but only on its outside.
bool hasStoreysAlongZ(const Scene& scene, const SurfaceCensus& census) {
  const auto [fewer, more] = std::minmax(census.level.x, census.level.y);
  if (census.level.z < 1.5 * more || 3 * fewer < more) return false;
  const float depth = scene.bounds.size().z;
  double inner = 0;
  forSampledTriangles(scene, allObjectsOf(scene), [&](const PlacedTriangle& corners) {
    const bool isLevel = corners[0].z == corners[1].z && corners[0].z == corners[2].z;
    if (isLevel && std::abs(corners[0].z - scene.bounds.center().z) < 0.35F * depth)
      inner += std::abs(vectorAreaOf(corners).z);
  });
  return inner > 0.4 * census.level.z;
}

}  // namespace

bool standsOnEdge(const Scene& scene) {
  constexpr float kSmallestSite = 8;
  constexpr float kHighFacade = 30;
  constexpr float kHighSlabBlock = 120;
  constexpr double kClearGravity = 0.3;
  const Vec3 size = scene.bounds.size();
  const float width = std::min(size.x, size.y);
  if (width < std::max(kSmallestSite, size.z) || scene.triangleCount < kFewestTrianglesToJudge) return false;
  if (!scene.notes.storeys.empty() || gravityAlong(scene, 1) > kClearGravity / 2) return false;

  const SurfaceCensus census(scene, allObjectsOf(scene));
  if (census.isTerrainAlong(2) || hasTerrainAlongZ(scene)) return true;
  // Floors and walls, with depth enough for more than a board or a relief.
  if (width < 1.25F * size.z || census.level.z < 0.1 * census.area || census.plumb.z < 0.03 * census.area) return false;
  const double wayUp = scene.notes.sourceUp == 'y' ? 1 : -1;
  if (const double gravity = wayUp * gravityAlong(scene, 2); std::abs(gravity) > kClearGravity) return gravity > 0;

  const bool wallsTurnAboutZ = census.plumbAskew.z > std::max(0.05 * census.area, 10 * census.plumbAskew.y);
  // Walls face either way alike, but floors outweigh flat ceilings.
  const bool floorsFaceZ =
      size.y > kHighFacade && wayUp * census.netLevel.z > std::max(0.05 * census.area, 5 * std::abs(census.netLevel.y));
  const bool isTooHighToStand = width > kHighSlabBlock && census.level.z > census.level.y;
  return wallsTurnAboutZ || floorsFaceZ || isTooHighToStand ||
         (size.y > kHighFacade && hasStoreysAlongZ(scene, census));
}

}  // namespace sightline

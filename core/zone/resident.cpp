#include "core/zone/resident.h"

#include <algorithm>

#include "core/geometry/tolerance.h"

namespace sightline::zone {
namespace {

constexpr std::size_t kMostTestedTriangles = 256;

/// Such a mesh is its box, or close to it.
bool hasOnlyCornersOfBox(const Mesh& mesh, const Object& object) {
  const float slack = tolerance::slack(object.bounds.magnitude());
  return std::ranges::all_of(mesh.positions, [&](const Vec3& position) {
    const Vec3 placed = placedPoint(object.transform, position);
    return largestComponent(glm::min(placed - object.bounds.min, object.bounds.max - placed)) <= 2 * slack;
  });
}

}  // namespace

Resident residentOf(const Scene& scene, const Screens& screens, ObjectId object, double time) {
  const std::span<const Screen> own = screens.of(object).screens;
  return {.bounds = scene.boundsAt(object, time),
          .object = object,
          .hasScreens = !own.empty(),
          .hasWalls = std::ranges::any_of(own, &Screen::isWall),
          .testsTriangles = !scene.object(object).moves && scene.trianglesOf(object) <= kMostTestedTriangles &&
                            !hasOnlyCornersOfBox(scene.meshOf(object), scene.object(object))};
}

}  // namespace sightline::zone

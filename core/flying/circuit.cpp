#include "core/flying/circuit.h"

#include <algorithm>

#include "core/walking/tour.h"

namespace sightline {
namespace {

constexpr double kHighestLift = 160;  ///< metres over the roofs, from where houses and trees are still told apart
constexpr double kLiftShare = 0.3;    ///< of the scene's size, where that is less
constexpr double kRadiusOverRise = 1.3;

/// The median of the objects' centres, which a few strays do not move.
DVec3 middleOfObjects(const Scene& scene) {
  DVec3 middle(0);
  std::vector<float> values(scene.objects.size());
  for (int axis = 0; axis < 3; ++axis) {
    std::ranges::transform(scene.objects, values.begin(), [&](const Object& o) { return o.bounds.center()[axis]; });
    const auto median = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, median);
    middle[axis] = *median;
  }
  return middle;
}

/// The highest point that the flight might pass over.
double topAround(const Scene& scene, const Vec3& start) {
  const float reach = 4 * (scene.bounds.size().y + static_cast<float>(kHighestLift));
  float top = start.y;
  scene.tree.search([&](const Box& box) { return box.max.y > top && box.distanceTo(start) < reach; },
                    [&](std::uint32_t item) { top = scene.objects[item].bounds.max.y; });
  return top;
}

}  // namespace

Circuit circuitFrom(const Scene& scene, const DVec3& start) {
  const double size = std::max(largestComponent(scene.bounds.size()), kEyeHeight);
  const double ground = start.y - kEyeHeight;
  const double top = topAround(scene, start);
  const double level = top + kLiftShare * std::max(std::min(size, kHighestLift / kLiftShare), top - ground);
  const double radius = kRadiusOverRise * (level - ground);

  const bool isAllInSight = size < 4 * radius;
  DVec3 toHub = (isAllInSight ? DVec3(scene.bounds.center()) : middleOfObjects(scene)) - start;
  toHub.y = 0;
  toHub *= radius / std::max(glm::length(toHub), radius);
  return {{start.x + toHub.x, ground, start.z + toHub.z}, radius, level, std::min(size / 8, radius / 2)};
}

}  // namespace sightline

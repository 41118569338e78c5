#include "core/zone/screens/outsides.h"

#include <cmath>

#include "core/geometry/tolerance.h"

namespace sightline::zone {
namespace {

/// Whether a level ray crosses the other walls an odd number of times, taking each wall to fill its box.
bool leavesEnclosure(std::span<const Screen> screens, const Screen& start, const DVec3& direction) {
  const DVec3 origin(start.bounds.center());
  bool isOdd = false;
  for (const Screen& screen : screens) {
    if (&screen == &start || !screen.isWall) continue;
    const double length =
        (screen.slab.low - glm::dot(screen.slab.normal, origin)) / glm::dot(screen.slab.normal, direction);
    const float margin = static_cast<float>(screen.slab.thickness()) + tolerance::slack(screen.bounds.magnitude());
    if (length > 0 && std::isfinite(length) && screen.bounds.grown(margin).contains(Vec3(origin + direction * length)))
      isOdd = !isOdd;
  }
  return isOdd;
}

/// A wrong guess costs only tightness, but three rays each way must agree.
std::int8_t outsideOfWall(std::span<const Screen> screens, const Screen& wall) {
  const DVec3 normal(wall.slab.normal.x, 0, wall.slab.normal.z);
  int vote = 0;
  for (const double lean : {-2.9, 0.13, 3.1}) {
    const DVec3 direction = normal + DVec3(normal.z, 0, -normal.x) * lean;
    vote += (leavesEnclosure(screens, wall, -direction) ? 1 : 0) - (leavesEnclosure(screens, wall, direction) ? 1 : 0);
  }
  return static_cast<std::int8_t>(vote / 3);
}

}  // namespace

void findOutsides(std::span<Screen> screens) {
  float eaves = std::numeric_limits<float>::max();
  for (Screen& screen : screens) {
    if (screen.isWall) screen.outside = outsideOfWall(screens, screen);
    if (screen.outside != 0) eaves = screen.bounds.max.y;
  }
  for (Screen& screen : screens)
    if (!screen.isWall && screen.bounds.max.y == eaves) screen.outside = screen.slab.normal.y > 0 ? 1 : -1;
}

}  // namespace sightline::zone

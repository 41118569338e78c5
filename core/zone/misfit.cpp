#include "core/zone/misfit.h"

#include <algorithm>

#include "core/zone/foliage/leaves.h"

namespace sightline::zone {
namespace {

/// Level surface for each square metre of plan. A floor has two faces, so this is more than one storey everywhere.
constexpr double kManyFloorsRatio = 3;

/// Whether most of a sample of the objects have foliage.
bool isMostlyFoliage(const Scene& scene) {
  constexpr std::size_t kMostObjectsTried = 15;
  const std::size_t count = std::min(scene.objects.size(), kMostObjectsTried);
  std::size_t leafy = 0;
  for (std::size_t i = 0; i < count; ++i)
    leafy += foliageOf(scene, scene.meshOf(idAt<ObjectId>(i * scene.objects.size() / count))).empty() ? 0 : 1;
  return 2 * leafy > count;
}

}  // namespace

Misfit::Misfit(const Scene& scene, const Screens& screens, const Layout& layout)
    : screens_(screens), layout_(layout), isWooded_(isMostlyFoliage(scene)) {}

std::string_view Misfit::at(const Vec3& eye, bool countsFoliage) const {
  if (isAboveRoofs(eye)) return "The eye is above the roofs and treetops, so little is hidden.";
  if (isWooded_ && !countsFoliage)
    return "Much of the scene is foliage, which hides little unless foliage is counted (--foliage).";
  if (!isWooded_ && !screens_.hasWalls()) return "The scene has no opaque upright walls, so little is hidden.";
  if (screens_.floorRatio() > kManyFloorsRatio)
    return "The scene has many floors. They share one ground plan, so the sweep seldom stops early and may cull "
           "little.";
  return {};
}

bool Misfit::isAboveRoofs(const Vec3& eye) const {
  const std::span<const Box> districts = layout_.districts();
  const auto nearest = std::ranges::min_element(
      districts, {}, [&](const Box& box) { return box.distanceTo({eye.x, box.max.y, eye.z}); });
  return nearest != districts.end() && eye.y > nearest->max.y;
}

}  // namespace sightline::zone

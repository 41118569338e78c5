#include "core/walking/floor_preference.h"

#include <algorithm>
#include <cmath>

#include "core/scene/placed_triangles.h"
#include "core/support/random.h"
#include "core/walking/tour.h"

namespace sightline {
namespace {

/// The lowest corners of triangles that are drawn evenly from the whole scene.
std::vector<float> heightsOfDetail(const Scene& scene) {
  constexpr std::uint64_t kSamples = 2000;
  const std::uint64_t stride = 1 + scene.triangleCount / kSamples;
  Random random(1);
  std::vector<float> heights;
  std::uint64_t passed = 0;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    for (passed += scene.triangleCounts[i]; heights.size() * stride < passed;) {
      const auto [a, b, c] = placedTriangle(scene, idAt<ObjectId>(i), random.below(scene.triangleCounts[i]));
      heights.push_back(std::min({a.y, b.y, c.y}));
    }
  }
  std::ranges::sort(heights);
  return heights;
}

/// Without the file's word for it, walls must be much of the scene, and stand on an upper floor as well.
bool makeABuilding(const std::vector<Storey>& storeys, const World& world) {
  const Scene& scene = world.scene();
  if (!scene.notes.storeys.empty()) return !storeys.empty();
  std::size_t walls = 0;
  for (const Storey& storey : storeys) walls += storey.members.size();
  return storeys.size() > 1 && 10 * walls > std::min(scene.objects.size(), kMostObjectsOnStoreys) &&
         storeys[1].level > storeys[0].level + kEyeHeight && hasFloorUnder(scene, world.rays(), storeys[1]);
}

}  // namespace

FloorPreference::FloorPreference(const World& world, const Footing& footing)
    : scene_(world.scene()),
      footing_(footing),
      storeys_(storeysOf(scene_)),
      isBuilding_(makeABuilding(storeys_, world)),
      detail_(heightsOfDetail(scene_)) {
  for (const float height : detail_) mostDetail_ = std::max(mostDetail_, detailAbove(height));
}

float FloorPreference::of(const Spot& spot, std::size_t floorsBelow) const {
  const std::optional<Floor> floor = footing_.floorBelow(spot.feet + kToEye);
  const bool isLeafOrWater = floor && floor->hit && !floor->hit->blocksSight;
  return byPlace(spot, floorsBelow) * byDetail(spot.feet.y) * (isLeafOrWater ? 0.001F : 1);
}

/// A street is better than a room, and a room than a roof, which is under the sky but has a floor below it. In the
/// model of a building, its rooms come first.
float FloorPreference::byPlace(const Spot& spot, std::size_t floorsBelow) const {
  if (!footing_.isCovered(spot.feet)) return (floorsBelow == 0 ? 1 : 0.03F) * (isBuilding_ ? 0.001F : 1);

  const auto storey = std::ranges::find_if(storeys_, [&](const Storey& one) { return one.isAt(spot.feet.y); });
  if (storey != storeys_.end() && (isBuilding_ || storey->doors > 0)) return byStorey(*storey);
  const float room = 0.2F / static_cast<float>(floorsBelow + 1);
  if (storeys_.empty() || storey != storeys_.end()) return room;
  return room * (isBuilding_ ? 0.001F : 0.05F);
}

/// The entrance is on the storey nearest to height 0, as a rule. One without doors is a loft or a crawl space.
float FloorPreference::byStorey(const Storey& storey) const {
  const auto fromZero = [&](const Storey& one) { return std::abs(one.level + scene_.origin.y); };
  const bool isEntrance = &storey == &*std::ranges::min_element(storeys_, {}, fromZero);
  const std::size_t mostDoors = std::ranges::max_element(storeys_, {}, &Storey::doors)->doors;
  return (isEntrance ? 1 : 0.1F) * static_cast<float>(storey.doors + 1) / static_cast<float>(mostDoors + 1);
}

/// Little is modelled at the height of the bottom of a sky box, or of a plane far below a level.
float FloorPreference::byDetail(float height) const {
  constexpr float kEnough = 0.1F;
  const float share = static_cast<float>(detailAbove(height)) / static_cast<float>(mostDetail_);
  return 0.005F + std::pow(std::min(share / kEnough, 1.0F), 2.0F);
}

std::size_t FloorPreference::detailAbove(float height) const {
  return std::ranges::upper_bound(detail_, height + 3) - std::ranges::lower_bound(detail_, height - 0.5F);
}

}  // namespace sightline

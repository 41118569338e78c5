#include "core/walking/implied_floors.h"

#include <ranges>

#include <algorithm>

#include "core/scene/ground/inferred_ground.h"
#include "core/walking/storeys.h"

namespace sightline {

ImpliedFloors::ImpliedFloors(const Scene& scene, const RayCaster& rays) : ground_(scene.inferredGround.get()) {
  const bool areStated = !scene.notes.storeys.empty();
  if (ground_ != nullptr && !areStated) return;
  const std::vector<Storey> storeys = storeysOf(scene);
  // Above any real floor, rows of panels may as well be the fronts of hollow houses, or signs.
  if (storeys.empty() || (!areStated && hasFloorUnder(scene, rays, storeys.front(), scene.bounds.size().y + 1))) return;
  for (const Storey& storey : storeys) {
    if (hasFloorUnder(scene, rays, storey)) continue;
    Box floor = storey.contents;
    floor.min.y = floor.max.y = storey.level;
    bareStoreys_.push_back(floor);
  }
}

std::optional<Floor> ImpliedFloors::firstBelow(const Vec3& point, const std::optional<RayHit>& surface) const {
  for (const Box& storey : bareStoreys_ | std::views::reverse) {
    const float depth = point.y - storey.min.y;
    if (depth < 0 || !storey.contains({point.x, storey.min.y, point.z})) continue;
    if (!surface || surface->distance > depth + kSlabTolerance) return Floor{depth};
  }
  if (surface) return Floor{surface->distance, surface->normal, surface};
  const auto ground = ground_ != nullptr ? ground_->at({point.x, point.z}) : std::nullopt;
  if (!ground || ground->height > point.y) return std::nullopt;
  return Floor{point.y - ground->height, ground->normal};
}

bool ImpliedFloors::isOnBareStorey(const Vec3& feet) const {
  return std::ranges::any_of(bareStoreys_, [&](const Box& storey) { return storey.distanceTo(feet) < 0.01F; });
}

}  // namespace sightline

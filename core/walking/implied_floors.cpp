#include "core/walking/implied_floors.h"

#include <algorithm>

#include "core/scene/ground/inferred_ground.h"
#include "core/support/random.h"
#include "core/walking/storeys.h"

namespace sightline {
namespace {

/// Within this of a storey's level, a surface is its floor.
constexpr float kSlabTolerance = 0.5F;

/// Looks so far down for a floor beside the things that stand on the storey.
bool lacksSlab(const Scene& scene, const RayCaster& rays, const Storey& storey, float reach) {
  constexpr int kSamples = 32;
  Random random(1);
  int floored = 0;
  for (int i = 0; i < kSamples; ++i) {
    const Box& member = scene.object(storey.members[random.below(storey.members.size())]).bounds;
    const Box near = member.grown(1.5F).intersection(storey.contents);
    const Vec3 from{random.between(near.min.x, near.max.x), storey.level + kSlabTolerance,
                    random.between(near.min.z, near.max.z)};
    const std::optional<RayHit> hit = rays.firstHit({from, {0, -1, 0}, reach});
    floored += hit ? 1 : 0;
  }
  return 5 * floored < 2 * kSamples;  // some rays land on the walls themselves
}

}  // namespace

ImpliedFloors::ImpliedFloors(const Scene& scene, const RayCaster& rays) : ground_(scene.inferredGround.get()) {
  const bool areStated = !scene.notes.storeys.empty();
  if (ground_ != nullptr && !areStated) return;
  const std::vector<Storey> storeys = storeysOf(scene);
  // Above any real floor, rows of panels may as well be the fronts of hollow houses, or signs.
  if (storeys.empty() || (!areStated && !lacksSlab(scene, rays, storeys.front(), scene.bounds.size().y + 1))) return;
  for (const Storey& storey : storeys) {
    if (!lacksSlab(scene, rays, storey, 4 * kSlabTolerance)) continue;
    Box floor = storey.contents;
    floor.min.y = floor.max.y = storey.level;
    bareStoreys_.push_back(floor);
  }
}

std::optional<Floor> ImpliedFloors::firstBelow(const Vec3& point, const std::optional<RayHit>& surface) const {
  for (auto storey = bareStoreys_.rbegin(); storey != bareStoreys_.rend(); ++storey) {
    const float depth = point.y - storey->min.y;
    if (depth < 0 || !storey->contains({point.x, storey->min.y, point.z})) continue;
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

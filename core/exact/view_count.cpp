#include "core/exact/view_count.h"

#include "core/exact/shared_budget.h"
#include "core/geometry/frustum.h"

namespace sightline {
namespace {

SightTarget partInView(SightTarget target, const Camera& camera) {
  for (const DVec3& inward : Frustum(camera).sideNormals()) target = target.clipped(camera.eye, inward);
  return target;
}

}  // namespace

ViewCount countVisible(const World& world, const View& view, std::span<const ObjectId> candidates, Work budget) {
  constexpr std::size_t kTrianglesClippedInWork = 4;
  const Scene& scene = world.scene();
  const std::vector<Sight> sights = sightsWithin(budget, candidates.size(), [&](std::size_t i, Work share) {
    const SightTarget whole = SightTarget::ofObject(scene, candidates[i], view.time);
    TargetSight sight = sightOf(world, {.center = view.camera.eye}, partInView(whole, view.camera), share);
    sight.work += static_cast<Work>(whole.size() / kTrianglesClippedInWork);
    return sight;
  });

  ViewCount count;
  for (std::size_t i = 0; i < sights.size(); ++i) {
    if (sights[i] == Sight::Hidden) continue;
    ++count.objects;
    count.undecided += sights[i] == Sight::Undecided ? 1 : 0;
    count.triangles += scene.trianglesOf(candidates[i]);
  }
  return count;
}

}  // namespace sightline

#include "core/pvs/exact_cell.h"

#include "core/exact/shared_budget.h"
#include "core/geometry/tolerance.h"
#include "core/pvs/members.h"

namespace sightline {
namespace {

constexpr Work kWorkForCell = 250'000;

}  // namespace

TargetSight sightOfMember(const World& world, const ViewCell& cell, std::uint32_t member, Work budget) {
  const Scene& scene = world.scene();
  const float slack = tolerance::slack(cell.bounds().magnitude());
  const TurnedBox eyes = boxOfCell(cell).grown(slack / 2);
  if (isObjectMember(scene, member))
    return sightOf(world, eyes, SightTarget::ofObject(scene, idAt<ObjectId>(member)), budget);

  // Only from outside does every line to a region cross its surface.
  const Box& region = boundsOfMember(scene, member);
  if (region.overlaps(cell.bounds().grown(slack))) return {};
  return sightOf(world, eyes, SightTarget::ofBox(region), budget);
}

VisibleSet tightenedSet(const World& world, const ViewCell& cell, const VisibleSet& set) {
  const std::vector<Sight> sights = sightsWithin(
      kWorkForCell, set.size(), [&](std::size_t i, Work budget) { return sightOfMember(world, cell, set[i], budget); });
  VisibleSet kept;
  for (std::size_t i = 0; i < set.size(); ++i)
    if (sights[i] != Sight::Hidden) kept.push_back(set[i]);
  return kept;
}

}  // namespace sightline

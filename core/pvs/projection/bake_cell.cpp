#include <algorithm>

#include "core/pvs/cell_visibility.h"
#include "core/pvs/projection/side_sweep.h"

namespace sightline {

BakedSet bakeCell(const World& world, const ViewCell& cell, const VisibleSet* parent) {
  SweepJob job = parent != nullptr ? SweepJob::about(world.scene(), *parent) : SweepJob::aboutAll(world.scene());
  sweepCell(world, cell, job);
  std::ranges::sort(job.found);
  return {std::move(job.found), static_cast<float>(job.cost)};
}

bool isCutByWall(const World& world, const ViewCell& cell) {
  constexpr float kLeastWall = 3;  // square metres
  const LazyOccluders& occluders = world.lazyOccluders();
  const float slack = tolerance::slack(cell.bounds().magnitude());
  const Box bounds = cell.bounds().grown(2 * slack);
  const auto isNear = [&](const Box& box) { return box.overlaps(bounds); };
  bool isCut = false;
  world.scene().tree.search(isNear, [&](std::uint32_t index) {
    const auto object = idAt<ObjectId>(index);
    occluders.panelTreeOf(object).search(isNear, [&](std::uint32_t place) {
      const Panel& panel = occluders.of(object).panels[place];
      const Slab slab = panel.slab.grown(glm::dot(glm::abs(panel.slab.normal), DVec3(bounds.size())) / 2);
      const double height = glm::dot(slab.normal, DVec3(cell.center));
      isCut = isCut || (panel.area >= kLeastWall && height >= slab.low && height <= slab.high);
    });
  });
  return isCut;
}

}  // namespace sightline

#include <algorithm>

#include "core/pvs/cell_visibility.h"
#include "core/pvs/projection/side_sweep.h"

namespace sightline {

VisibleSet bakeCell(const World& world, const ViewCell& cell, const VisibleSet* parent) {
  SweepJob job = parent != nullptr ? SweepJob::about(world.scene(), *parent) : SweepJob::aboutAll(world.scene());
  sweepCell(world, cell, job);
  std::ranges::sort(job.found);
  return std::move(job.found);
}

}  // namespace sightline

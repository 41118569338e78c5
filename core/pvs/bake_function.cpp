#include "core/pvs/bake_function.h"

#include "core/pvs/cell_visibility.h"
#include "core/pvs/exact_cell.h"

namespace sightline {

BakeFunction extendedProjections(const World& world) {
  return [&world](const ViewCell& cell, const VisibleSet* parent) { return bakeCell(world, cell, parent); };
}

BakeFunction exactVisibility(const World& world) {
  return [&world](const ViewCell& cell, const VisibleSet* parent) {
    const BakedSet loose = bakeCell(world, cell, parent);
    return BakedSet{tightenedSet(world, cell, loose.set), loose.cost};
  };
}

}  // namespace sightline

#pragma once

#include "core/pvs/bake_function.h"
#include "core/scene/scene.h"

namespace sightline::test {

/// Stands in for visibility where only the handling of cells is under test: a cell sees what lies within `range` of it,
/// as if in fog.
inline BakeFunction seeingWithin(const Scene& scene, float range) {
  return [&scene, range](const ViewCell& cell, const VisibleSet* /*parent*/) {
    const Box sight = cell.bounds().grown(range);
    VisibleSet set;
    std::uint32_t member = 0;
    for (const Object& object : scene.objects) {
      if (!object.moves && object.bounds.overlaps(sight)) set.push_back(member);
      ++member;
    }
    for (const Box& region : scene.traffic.regions()) {
      if (region.overlaps(sight)) set.push_back(member);
      ++member;
    }
    return BakedSet{set};
  };
}

}  // namespace sightline::test

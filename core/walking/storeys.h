#pragma once

#include "core/scene/ray_caster.h"

namespace sightline {

/// Within this of a storey's level, a surface is its floor.
inline constexpr float kSlabTolerance = 0.5F;
/// In a scene with more objects, the storeys know only an even sample of them.
inline constexpr std::size_t kMostObjectsOnStoreys = 20'000;

/// A level of a building on which walls or doors stand.
struct Storey {
  float level = 0;
  Box contents;
  std::vector<ObjectId> members;  ///< what stands on it
  std::size_t doors = 0;

  /// A stated level is often that of the bare slab, with a screed or a raised floor above it.
  bool isAt(float height) const { return height > level - 0.3F && height < level + 0.45F; }
};

/// The storeys that the file states, less those for foundations and roofs, or else the levels on which several walls
/// stand. The lowest comes first.
std::vector<Storey> storeysOf(const Scene& scene);

/// Whether a surface lies beside the things that stand on the storey, at its level or up to `depth` lower.
bool hasFloorUnder(const Scene& scene, const RayCaster& rays, const Storey& storey, float depth = 1.5F);

}  // namespace sightline

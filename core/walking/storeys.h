#pragma once

#include "core/scene/scene.h"

namespace sightline {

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

}  // namespace sightline

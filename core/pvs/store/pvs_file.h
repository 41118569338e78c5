#pragma once

#include "core/pvs/store/delta_store.h"
#include "core/pvs/store/pvs_container.h"

namespace sightline {

struct Scene;

/// The traffic region that a moving object is in at time 0.
struct MoverStart {
  ObjectId object{};
  RegionId region{};

  bool operator==(const MoverStart&) const = default;
};

/// All that a `.pvs` file holds.
struct BakedCells {
  SceneStamp stamp;
  std::vector<MoverStart> movers;  ///< in order of object id
  DeltaStore store;
};

/// Stamped for this scene, and without cells yet.
BakedCells emptyCellsFor(const Scene& scene);

/// The objects of a set, in order, with the moving ones where they stand at time 0.
std::vector<ObjectId> objectsAtStart(const BakedCells& cells, const VisibleSet& set);

std::string encodePvs(const BakedCells& cells);
/// Throws `InputError` about `file` for bytes that are damaged, truncated or of a newer format.
BakedCells decodePvs(std::string_view bytes, const std::string& file);

/// Reads a file, and also refuses one that was baked for another scene.
BakedCells readPvsFor(const Scene& scene, const std::string& file);

}  // namespace sightline

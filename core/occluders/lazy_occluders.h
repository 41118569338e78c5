#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "core/occluders/clusters.h"

namespace sightline {

/// The panels of a cluster, and how they hang together.
struct JoinedSurface {
  const Surface& surface;
  Seams seams;
  std::vector<ObjectId> owners;  ///< of each panel
  float slack = 0;               ///< the greatest of any owner
};

/// The same panels as `Occluders` has, derived a cluster at a time when they are first asked for. Each cluster has a
/// surface of its own. Any thread may ask, and the answers do not depend on the order.
class LazyOccluders {
 public:
  /// The scene must outlive it.
  explicit LazyOccluders(const Scene& scene);
  ~LazyOccluders();

  const ObjectPanels& of(ObjectId object) const { return entryOf(object).panels; }
  /// In the mesh's own coordinates. It may be null for an object that has no panels.
  const MeshPanels* meshOf(ObjectId object) const { return entryOf(object).mesh; }
  /// Null unless the object's panels are joined.
  const JoinedSurface* joinedSurfaceOf(ObjectId object) const { return entryOf(object).joined; }
  /// Over the boxes of the object's joined panels, apart from loose ones. An item is a place in its `panels`.
  const BoxTree& panelTreeOf(ObjectId object) const { return entryOf(object).panelTree; }

 private:
  struct Entry {
    ObjectPanels panels;
    const MeshPanels* mesh = nullptr;
    const JoinedSurface* joined = nullptr;
    BoxTree panelTree;
  };
  struct Cluster;

  const Entry& entryOf(ObjectId object) const {
    const Entry* entry = entries_[indexOf(object)].load(std::memory_order_acquire);
    return entry != nullptr ? *entry : derive(object);
  }
  const Entry& derive(ObjectId object) const;
  Cluster& clusterOf(ObjectId object) const;
  void deriveMesh(Cluster& cluster, std::size_t member) const;

  const Scene& scene_;
  Instancing instancing_;
  std::vector<Entry> unjoined_;
  mutable std::vector<std::atomic<const Entry*>> entries_;

  mutable std::mutex mutex_;  ///< guards the rest
  mutable Clusters clusters_;
  mutable std::vector<std::unique_ptr<Cluster>> taken_;
  mutable std::vector<Cluster*> clusterOfObject_;
};

}  // namespace sightline

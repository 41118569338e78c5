#pragma once

#include <array>

#include "core/occluders/instancing.h"

namespace sightline {

/// Whether something with these bounds lies flat on the scene's lowest level.
inline bool isFloor(const Scene& scene, const Box& bounds) { return bounds.max.y <= scene.bounds.min.y; }

/// Divides the objects that are joined into *clusters*, which can be joined apart from each other: objects whose boxes
/// touch are in one cluster. The floor touches everything, and has clusters of its own.
class Clusters {
 public:
  /// Both must outlive it.
  Clusters(const Scene& scene, const Instancing& instancing);

  /// Whether the object is in a cluster that has not been taken.
  bool isLeft(ObjectId object) const { return instancing_.joins(object) && !isTaken_[indexOf(object)]; }
  /// The cluster of an object that is left, in increasing order.
  std::vector<ObjectId> take(ObjectId seed);

 private:
  void takeNeighbours(ObjectId object, std::vector<ObjectId>& cluster);

  const Scene& scene_;
  const Instancing& instancing_;
  std::vector<bool> isTaken_;
  /// For the floor and for the rest, the nodes of the scene's tree that have nothing left to take. Without them, a pile
  /// of objects would take quadratic time.
  std::array<std::vector<bool>, 2> isSpent_;
};

}  // namespace sightline

#pragma once

#include <optional>
#include <span>

#include "core/exact/sight.h"
#include "core/scene/scene.h"
#include "core/support/random.h"

namespace sightline {

/// Triangles in scene coordinates that someone may want to see: an object, a box's surface, or a part of either.
class SightTarget {
 public:
  using Facet = std::array<DVec3, 3>;

  static SightTarget ofObject(const Scene& scene, ObjectId object, double time = 0);
  static SightTarget ofBox(const Box& box);

  std::optional<ObjectId> object() const { return object_; }
  /// Of a whole object, in the order of its mesh's triangles.
  std::span<const Facet> facets() const { return facets_; }
  std::size_t size() const { return facets_.size(); }
  bool empty() const { return facets_.empty(); }

  /// The part on the side of the plane through `point` that `inward` points to, the plane included.
  SightTarget clipped(const DVec3& point, const DVec3& inward) const;

  // The rest needs a target that is not empty.

  /// Turned along the walls, where that makes it smaller.
  TurnedBox bounds() const;
  /// Favours edges and corners, which come into view first.
  DVec3 randomPoint(Random& random) const;

 private:
  TurnedBox boundsAt(double yaw) const;
  double yawOfLargestWall() const;

  std::vector<Facet> facets_;
  std::optional<ObjectId> object_;
};

/// A point of the cube from -1 to 1, mostly on its edges and corners: from those of a cell, one sees the most.
Vec3 randomEyeInCube(Random& random);

}  // namespace sightline

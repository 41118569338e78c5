#pragma once

#include <span>
#include <vector>

#include "core/culling/culler.h"
#include "core/geometry/frustum.h"
#include "core/scene/scene.h"

namespace sightline {

/// Says at once whether an object is one of a list.
class ObjectSet {
 public:
  ObjectSet(const Scene& scene, std::span<const ObjectId> objects) : members_(scene.objects.size()) {
    for (const ObjectId object : objects) members_[indexOf(object)] = true;
  }

  bool operator()(ObjectId object) const { return members_[indexOf(object)]; }

 private:
  std::vector<bool> members_;
};

/// The objects that are in a frame's frustum, but were culled. There may be a million, so they are never all visited.
class HiddenObjects {
 public:
  HiddenObjects(const Scene& scene, const View& view, std::span<const ObjectId> drawn);

  std::size_t count() const { return standingCount_ + moving_.size(); }
  /// Those that move, and the nearest of the others as far as both limits allow.
  std::vector<ObjectId> nearest(std::size_t mostObjects, std::uint64_t mostTriangles) const;
  /// Boxes that hold them all. To keep to about `most`, far subtrees in which nothing is drawn share one.
  std::vector<Box> boxes(std::size_t most) const;

 private:
  bool holdsDrawn(const BoxTree::Node& node) const;

  const Scene& scene_;
  View view_;
  Frustum frustum_;
  ObjectSet isDrawn_;
  float farthestDrawn_ = 0;
  std::size_t standingCount_ = 0;
  std::vector<ObjectId> moving_;
};

}  // namespace sightline

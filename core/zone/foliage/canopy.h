#pragma once

#include <vector>

#include "core/zone/foliage/opacity_map.h"

namespace sightline::zone {

/// Aggregate occlusion: foliage adds up along bundles of rays from the eye, and a bundle that has met enough of it
/// counts as closed. That is an estimate, so what it hides may show through a gap. The scene must outlive it.
class Canopy {
 public:
  /// Cheap: each mesh is measured when an object first adds it.
  explicit Canopy(const Scene& scene) : crowns_(scene) {}

  /// Starts a frame, in which a bundle closes at `opacity`.
  void begin(const Camera& camera, float opacity);
  /// Counts an object's foliage, if it has any. Add each object at most once. Any order is right, but near to far hides
  /// most. An object that is hidden has nothing to add.
  void add(ObjectId object);

  /// Whether foliage nearer than the box closes every bundle to its part in the view.
  bool hides(const Box& box) const { return isClosed(map_.spanOf(box)); }
  /// Whether it closes every bundle over the box's plan, between two slopes along the camera's heading.
  bool hidesAllBehind(const Box& box, const Vec2& slopes) const { return isClosed(map_.spanOf(box, slopes)); }

  struct Cover {
    std::vector<ObjectId> objects;  ///< in the order in which they were added
    float opacity = 0;              ///< that they reach in the clearest bundle
  };
  /// The nearer foliage on the way to a box, up to where the box's span is closed.
  Cover coverOf(const Box& box);

 private:
  bool isClosed(const std::optional<OpacityMap::Span>& span) const { return span && map_.isClosed(*span); }

  Crowns crowns_;
  OpacityMap map_;
  Camera camera_;
  float opacity_ = 1;
  std::vector<ObjectId> added_;
};

}  // namespace sightline::zone

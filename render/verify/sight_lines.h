#pragma once

#include <map>
#include <vector>

#include "core/scene/ray_caster.h"
#include "core/scene/world.h"

namespace sightline {

/// Follows lines of sight through a scene at one moment, moving objects included. It uses nothing that a culler
/// decides. Any number of threads may call the const functions at once.
class SightLines {
 public:
  explicit SightLines(const World& world);

  void setTime(double time);
  /// Makes standing alpha-tested surfaces what they are in a picture: opaque where they pass the test, and otherwise
  /// not there. Without this they are see-through all over.
  void setAlphaTested(bool tested) { alphaTested_ = tested; }

  /// Replaces `hits` with the see-through surfaces that the ray passes and the opaque one that ends it.
  void follow(const Ray& ray, std::vector<RayHit>& hits) const;

  /// Whether one of the `kept` objects has an opaque surface at the same place as the hit, up to rounding. Which of the
  /// two shows is then a matter of chance.
  bool coincides(const Ray& ray, const RayHit& hit, const std::vector<bool>& kept) const;

 private:
  /// Returns the cut-out that ends the ray, if one does.
  std::optional<RayHit> addSeeThroughHits(Ray ray, std::vector<RayHit>& hits) const;
  void addHitsOn(ObjectId object, const Ray& ray, std::vector<RayHit>& hits) const;

  const Scene& scene_;
  const RayCaster& rays_;
  bool hasSeeThrough_;
  bool alphaTested_ = false;
  std::map<MeshId, BoxTree> triangleTrees_;  ///< of the meshes that move or are shared
  double time_ = 0;
  BoxTree moverTree_;  ///< an item is a place in `Traffic::movers`
};

}  // namespace sightline

#pragma once

#include <map>
#include <vector>

#include "core/scene/ray_caster.h"
#include "core/scene/world.h"

namespace sightline {

/// A ray in doubles.
struct SightLine {
  DVec3 eye;
  DVec3 direction;  ///< of unit length

  /// Through a point of the picture, from -1 to 1 across it.
  static SightLine through(const Camera& camera, const DVec2& point) {
    return {camera.eye, camera.rayThrough(point.x, point.y)};
  }
};

/// Follows lines of sight through a scene at one moment, moving objects included. It uses nothing that a culler
/// decides. Any number of threads may call the const functions at once.
class SightLines {
 public:
  explicit SightLines(const World& world);

  void setTime(double time);
  /// Makes standing alpha-tested surfaces what they are in a picture: opaque where they pass the test, and otherwise
  /// not there. Without this they are see-through all over.
  void setAlphaTested(bool tested) { alphaTested_ = tested; }

  /// Replaces `hits` with the see-through surfaces that the line passes and the opaque one that ends it. Objects are
  /// placed in doubles, so an instance keeps its shape however far away it stands.
  void followExactly(const SightLine& line, std::vector<RayHit>& hits) const;
  /// The same, much faster, by the ray caster's floats. Their rounding may let a line pass, but never stops one.
  void follow(const SightLine& line, std::vector<RayHit>& hits) const;

  /// Whether one of the `kept` objects has an opaque surface at the same place as the hit, up to rounding. Which of the
  /// two shows is then a matter of chance.
  bool coincides(const SightLine& line, const RayHit& hit, const std::vector<bool>& kept) const;

 private:
  void addSeeThroughHits(const SightLine& line, std::vector<RayHit>& hits) const;
  void addMoverHits(const SightLine& line, std::vector<RayHit>& hits) const;
  void addHitsOn(ObjectId object, const SightLine& line, std::vector<RayHit>& hits) const;
  /// Takes the alpha test first, if that is asked for.
  void addHit(RayHit hit, std::vector<RayHit>& hits) const;

  const Scene& scene_;
  const RayCaster& rays_;
  bool hasSeeThrough_;
  bool alphaTested_ = false;
  std::map<MeshId, BoxTree> triangleTrees_;  ///< of the meshes that move or are shared
  double time_ = 0;
  BoxTree moverTree_;  ///< an item is a place in `Traffic::movers`
};

}  // namespace sightline

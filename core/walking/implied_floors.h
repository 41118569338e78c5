#pragma once

#include "core/scene/ray_caster.h"

namespace sightline {

/// What a ray meets on its way straight down.
struct Floor {
  float depth = 0;
  Vec3 normal{0, 1, 0};
  std::optional<RayHit> hit;  ///< none for an implied floor
};

/// What one can stand on although no object is there: a town's inferred ground, and the storeys of a building that was
/// modelled without slabs.
class ImpliedFloors {
 public:
  ImpliedFloors(const Scene& scene, const RayCaster& rays);

  /// The first floor under a point, given the first surface under it at any depth.
  std::optional<Floor> firstBelow(const Vec3& point, const std::optional<RayHit>& surface) const;
  /// Flat boxes, the lowest first.
  const std::vector<Box>& bareStoreys() const { return bareStoreys_; }
  bool isOnBareStorey(const Vec3& feet) const;

 private:
  const InferredGround* ground_;
  std::vector<Box> bareStoreys_;
};

}  // namespace sightline

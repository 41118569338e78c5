#pragma once

#include "core/incremental/occlusion.h"
#include "core/occluders/occluders.h"

namespace sightline::incremental {

struct Choice {
  bool succeeded = false;
  std::optional<DVec3> witness;  ///< the point of the occludee for which there was no panel, if that is why it failed
};

/// Builds each occludee's occluder from the panels that look largest from the eye.
class OccluderSelector {
 public:
  OccluderSelector(const Scene& scene, const Occluders& occluders) : scene_(scene), occluders_(occluders) {}

  /// Adds, at each opening that is left, the best panel that covers it. Stops when the occludee is hidden, when an
  /// opening has no panel, or at `mostFaces`.
  Choice close(Occlusion& occlusion, const Walk& walk, std::size_t mostFaces) const;

  /// Gives an empty occluder a panel for each of the occludee's outermost vertices. Stops at the first that has none.
  Choice seed(Occlusion& occlusion, const DVec3& eye) const;
  /// Adds a panel for the ray through a point, unless it is covered already.
  Choice cover(Occlusion& occlusion, const DVec3& eye, const DVec3& point) const;
  /// Whether some panel would do for the ray through a point.
  bool canCover(const Occlusion& occlusion, const DVec3& eye, const DVec3& point) const;

  /// The panel of the greatest solid angle that the ray through a point meets, among those that a plane separates from
  /// the occludee and that the occluder does not hold yet.
  std::optional<OccluderFace> bestFaceAt(const Occlusion& occlusion, const DVec3& eye, const DVec3& point) const;

 private:
  const Scene& scene_;
  const Occluders& occluders_;
};

}  // namespace sightline::incremental

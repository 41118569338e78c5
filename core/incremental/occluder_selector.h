#pragma once

#include "core/incremental/occlusion.h"
#include "core/incremental/panel_index.h"

namespace sightline::incremental {

struct Choice {
  bool succeeded = false;
  std::optional<DVec3> witness;  ///< the point of the occludee for which there was no panel, if that is why it failed
};

/// How large an occluder may grow. The cost of keeping it up goes with the square of its edges over the occludee.
struct Effort {
  std::size_t faces = 0;
  std::size_t edgesOver = Silhouette::kMostEdges;
};

/// Builds each occludee's occluder from the panels that look largest from the eye.
class OccluderSelector {
 public:
  OccluderSelector(const Scene& scene, const Occluders& occluders) : panels_(scene, occluders) {}

  /// Adds, at each opening that is left, the best panel that covers it. Stops when the occludee is hidden, when an
  /// opening has no panel, or at the most effort.
  Choice close(Occlusion& occlusion, const DVec3& eye, const Effort& most) const;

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
  PanelIndex panels_;
};

}  // namespace sightline::incremental

#pragma once

#include "core/incremental/plane_watch.h"
#include "core/incremental/relevant_plane.h"
#include "core/occluders/surface.h"
#include "core/scene/ids.h"

namespace sightline::incremental {

/// A panel in scene coordinates that serves one occludee.
struct OccluderFace {
  const Surface* surface = nullptr;
  const Panel* panel = nullptr;
  ObjectId object{};
  float slack = 0;
  /// The occludee is beyond this plane, and the panel short of it. So while the eye is short of it too, a ray that
  /// meets both meets the panel first.
  DVec3 separatorNormal{0};
  double separatorOffset = 0;

  /// Moved by a fraction of a micrometre, which takes points that line up out of line.
  DVec3 vertex(std::uint32_t index) const;
  RelevantPlane plane() const;

  /// 1 where the normal points away from the eye, -1 where it points at it, and 0 where the face is of no use.
  int facingFrom(const DVec3& eye) const;
  void watchFacing(const DVec3& eye, PlaneWatch& watch) const;
  /// Signed crossings of a ray from the eye, by the panel's own winding. None for an eye within its slab.
  int windingAbout(Sight& sight, const Sight::Spot& spot) const;
};

}  // namespace sightline::incremental

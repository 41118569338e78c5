#pragma once

#include "core/scene/world.h"
#include "ui/session/viewer_state.h"

/// Moving the camera by a point of the scene. Places in the picture run from -1 to 1, to the right and up.
namespace sightline {

struct Gesture {
  DVec3 pivot{0};
  DVec2 orbit{0};   ///< radians by which the view turns right and up, while the pivot keeps its place in the picture
  DVec2 pan{0};     ///< how far the pivot moves in the picture
  double zoom = 0;  ///< notches of the wheel towards the pivot

  bool any() const { return orbit != DVec2(0) || pan != DVec2(0) || zoom != 0; }
  /// One of so many equal steps.
  Gesture part(double steps) const { return {pivot, orbit / steps, pan / steps, zoom / steps}; }
};

/// A zoom stops short of the pivot, and before the scene is a speck.
Camera afterGesture(const Camera& camera, const Gesture& gesture, const Scene& scene);

/// The surface at this place in the picture. In the sky, a point as far away as the scene below it.
DVec3 pointUnder(const World& world, const Camera& camera, const DVec2& place);
/// The middle of the selection, or else the surface at this place. In the sky it is the middle of a scene that is seen
/// from outside, or else the scene below that place.
DVec3 orbitPivot(const World& world, const ViewerState& state, const DVec2& place);

}  // namespace sightline

#pragma once

#include "core/scene/world.h"
#include "ui/session/viewer_state.h"

namespace sightline {

/// A brisk walk, or less in a scene that it would cross in a moment.
double naturalSpeed(const Scene& scene);
/// Metres a second, on foot or in level flight.
double travelSpeed(const ViewerState& state);
/// The same for a flight in this direction, of unit length. Close to the ground, a descent is slower.
double flyingSpeed(const ViewerState& state, const DVec3& direction);
/// The speed after so many notches of the wheel.
double speedAfterWheel(double speed, double notches);

/// Metres to the surface below. Where there is none, to the scene's box or down to the level of its bottom.
double heightOver(const World& world, const DVec3& eye);
/// What `ViewerState::altitude` is at this place.
double altitudeAt(const World& world, const DVec3& eye);

}  // namespace sightline

#pragma once

#include <span>
#include <vector>

#include "core/geometry/camera.h"

namespace sightline::demo {

/// Cameras at eye height, one a frame, for a brisk walk through points on the ground. The walk cuts a right-angled
/// corner by about half a metre. `upwardGaze` is the slope at which the walker looks ahead.
std::vector<Camera> strollThrough(std::span<const Vec3> waypoints, double upwardGaze);

}  // namespace sightline::demo

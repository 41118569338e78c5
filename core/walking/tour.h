#pragma once

#include <vector>

#include "core/geometry/box.h"
#include "core/geometry/camera.h"

namespace sightline {

class World;

inline constexpr double kFramesPerSecond = 60;
inline constexpr float kEyeHeight = 1.7F;
inline constexpr Vec3 kToEye{0, kEyeHeight, 0};  ///< from the feet
inline constexpr std::size_t kDefaultTourFrames = 1200;

/// A walk at eye height, one camera a frame: the scene's own tour, or one found with rays, which starts at the file's
/// camera if there is one. It circles a model that is no place to walk in. A shorter tour is the start of a longer one,
/// so one frame gives the opening view.
std::vector<Camera> tourOf(const World& world, std::size_t frames = kDefaultTourFrames);

/// One turn around a box, looking in from above.
std::vector<Camera> tourAround(const Box& bounds);

}  // namespace sightline

#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// The level circle on which a flight ends.
struct Circuit {
  DVec3 hub{0};  ///< on the ground below its centre
  double radius = 0;
  double level = 0;   ///< its y
  double beyond = 0;  ///< how far past the hub the camera aims, which brings the horizon of a wide scene into view
};

/// Well above all that stands near `start`, and round the scene's middle or as far towards it as a short flight gets.
Circuit circuitFrom(const Scene& scene, const DVec3& start);

}  // namespace sightline

#pragma once

#include "core/geometry/vector.h"

namespace sightline {

/// A pinhole camera in scene coordinates. `target` differs from `eye`, and the field of view lies between 0 and 180.
struct Camera {
  DVec3 eye{0, 0, 0};
  DVec3 target{0, 0, -1};
  double fovDegrees = 60;  ///< vertical
  double aspect = 16.0 / 9.0;

  struct Axes {
    DVec3 right, up, ahead;
  };

  /// Up is +Y, or -Z for a camera that looks almost straight up or down.
  Axes axes() const;
  double tanHalfFov() const;
  /// The unit direction through a point of the picture. x runs to the right and y up, both from -1 to 1.
  DVec3 rayThrough(double x, double y) const;

  bool operator==(const Camera&) const = default;
};

}  // namespace sightline

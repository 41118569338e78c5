#pragma once

#include <optional>

#include "core/geometry/vector.h"

namespace sightline::osm {

/// Maps places to the plane that touches the WGS 84 ellipsoid at an origin: x runs east and z south, in metres.
/// Distances from the origin come out 4 mm short at 10 km, and the error grows with the cube.
class Projection {
 public:
  static constexpr double kReach = 100'000;

  /// A place is a longitude and a latitude, in degrees.
  explicit Projection(const DVec2& origin);

  /// Gives x and z, or nothing for a place beyond `kReach`.
  std::optional<Vec2> operator()(const DVec2& place) const;

 private:
  DVec3 origin_;
  DVec3 east_;
  DVec3 south_;
};

}  // namespace sightline::osm

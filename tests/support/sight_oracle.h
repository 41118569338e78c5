#pragma once

#include <vector>

#include "core/scene/scene.h"
#include "core/support/random.h"

namespace sightline::test {

/// Line-of-sight answers by brute force in double precision. It shares no code with the cullers or the ray caster.
class SightOracle {
 public:
  /// The usual overlap, in metres, suits scenes within a kilometre of the origin.
  explicit SightOracle(const Scene& scene, double overlap = 3e-4);

  /// Favours edges and corners, which come into view first.
  DVec3 randomPointOn(ObjectId object, Random& random) const;
  /// Whether one of the objects has an opaque triangle on the segment. Triangles overlap by a hair,
  /// so that rounding opens no crack.
  bool isBlocked(const DVec3& from, const DVec3& to, std::span<const ObjectId> objects) const;
  bool isBlocked(const DVec3& from, const DVec3& to) const { return isBlocked(from, to, all_); }

 private:
  using Corners = std::array<DVec3, 3>;

  const Scene& scene_;
  double overlap_;
  std::vector<ObjectId> all_;
  std::vector<std::vector<Corners>> triangles_;
  std::vector<std::vector<Corners>> opaque_;
};

}  // namespace sightline::test

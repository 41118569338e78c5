#pragma once

#include <vector>

#include "core/scene/scene.h"
#include "core/support/random.h"

namespace sightline::test {

/// Line-of-sight answers by brute force in double precision. It shares no code with the cullers or the ray caster.
class SightOracle {
 public:
  explicit SightOracle(const Scene& scene);

  /// Favours edges and corners, which come into view first.
  DVec3 randomPointOn(ObjectId object, Random& random) const;
  /// Whether one of the objects has an opaque triangle on the segment. Triangles overlap by a hair,
  /// so that rounding opens no crack.
  bool isBlocked(const DVec3& from, const DVec3& to, std::span<const ObjectId> objects) const;
  bool isBlocked(const DVec3& from, const DVec3& to) const { return isBlocked(from, to, all_); }

 private:
  using Corners = std::array<DVec3, 3>;

  const Scene& scene_;
  std::vector<ObjectId> all_;
  std::vector<std::vector<Corners>> triangles_;
  std::vector<std::vector<Corners>> opaque_;
};

}  // namespace sightline::test

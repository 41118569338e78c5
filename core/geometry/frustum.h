#pragma once

#include <array>
#include <cstdint>

#include "core/geometry/box.h"
#include "core/geometry/camera.h"

namespace sightline {

enum class Containment : std::uint8_t { Outside, Partly, Inside };

/// The pyramid of a camera's four side planes, with no near or far limit. `Outside` is certain; doubt gives `Partly`.
class Frustum {
 public:
  explicit Frustum(const Camera& camera);

  Containment classify(const Box& box) const;
  bool mayShow(const Box& box) const { return classify(box) != Containment::Outside; }
  /// Inward, and of unit length. The planes pass through the eye.
  std::array<DVec3, 4> sideNormals() const { return {normals_[0], normals_[1], normals_[2], normals_[3]}; }

 private:
  DVec3 eye_;
  /// Inward unit normals. The fifth plane faces ahead, and rejects large boxes behind the eye that cross all sides.
  std::array<DVec3, 5> normals_;
};

}  // namespace sightline

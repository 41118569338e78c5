#pragma once

#include <span>
#include <vector>

#include "core/scene/mesh.h"
#include "core/zone/horizon/sector.h"

namespace sightline::zone {

/// Finds the windows of a mesh's triangles. Each vertex is projected once, and not before it is needed.
class MeshProjector {
 public:
  /// The sector and the positions must last until the next call.
  void begin(const Sector& sector, std::span<const Vec3> positions, const Transform& placement);
  /// Of one or more triangles together.
  Window windowOf(std::span<const Triangle> triangles);

 private:
  void projectUpTo(std::uint32_t last);

  const Sector* sector_ = nullptr;
  std::span<const Vec3> positions_;
  DTransform toLocal_{1};
  std::vector<Lanes> vertices_;  ///< the bearing, the elevation, 1 and the nearness
  std::uint32_t projected_ = 0;
};

}  // namespace sightline::zone

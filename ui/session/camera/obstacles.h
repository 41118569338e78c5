#pragma once

#include <map>

#include "core/scene/ray_caster.h"
#include "core/scene/world.h"

namespace sightline {

/// What a walker stands on and runs into: every surface that stands still, glass too, except loose leaves. A leaf is
/// one or two small triangles, neither level nor upright, that share no edge with the rest of their mesh.
class Obstacles {
 public:
  explicit Obstacles(const World& world) : world_(world) {}

  std::optional<RayHit> firstHit(Ray ray) const;

 private:
  bool isLeaf(const RayHit& hit) const;

  const World& world_;
  mutable std::map<std::pair<MeshId, std::uint32_t>, bool> loose_;  ///< of the triangles met so far
};

}  // namespace sightline

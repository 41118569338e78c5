#pragma once

#include <map>

#include "core/scene/world.h"
#include "core/walking/implied_floors.h"

namespace sightline {

/// What a walker stands on and runs into: every surface that stands still, glass too, except doors and loose
/// leaves. A leaf is one or two small triangles, neither level nor upright, that share no edge with the rest of their
/// mesh.
class Obstacles {
 public:
  explicit Obstacles(const World& world) : world_(world) {}

  std::optional<RayHit> firstHit(Ray ray) const;
  /// How far below a point the first surface or implied floor lies.
  std::optional<float> depthBelow(const Vec3& point) const;

 private:
  bool isLeaf(const RayHit& hit) const;

  const World& world_;
  mutable std::optional<ImpliedFloors> implied_;  ///< made at the first step, since it needs the ray caster
  mutable std::map<std::pair<MeshId, std::uint32_t>, bool> loose_;  ///< of the triangles met so far
};

}  // namespace sightline

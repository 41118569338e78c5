#pragma once

#include <memory>
#include <optional>

#include "core/scene/scene.h"

namespace sightline {

struct Ray {
  Vec3 origin{0};
  Vec3 direction{0, 0, -1};  ///< of unit length
  float reach = std::numeric_limits<float>::infinity();
};

struct RayHit {
  ObjectId object{};
  float distance = 0;
  Vec3 normal{0};  ///< of unit length, on the side that the ray came from
  bool blocksSight = true;
  std::uint32_t triangle = 0;  ///< of the object's mesh
  Vec2 weights{0};             ///< of the triangle's second and third corner
};

/// Casts rays at the objects that stand still. Any number of threads may use it at once. The scene must outlive it.
class RayCaster {
 public:
  explicit RayCaster(const Scene& scene);
  ~RayCaster();

  /// The nearest surface of any material.
  std::optional<RayHit> firstHit(const Ray& ray) const;
  /// The nearest surface that blocks sight.
  std::optional<RayHit> firstOpaqueHit(const Ray& ray) const;

 private:
  struct Embree;
  std::unique_ptr<Embree> embree_;
};

}  // namespace sightline

#pragma once

#include <numbers>
#include <optional>
#include <vector>

#include "core/walking/implied_floors.h"

namespace sightline {

inline constexpr float kFullTurn = 2 * std::numbers::pi_v<float>;

/// The unit direction on the ground that lies `angle` radians from +X towards +Z.
Vec3 heading(float angle);

/// A place to stand.
struct Spot {
  Vec3 feet{0};
  float slope = 0;       ///< the rise along a metre of x plus that along a metre of z
  bool covered = false;  ///< something is overhead, at any height
};

/// Asks rays where a person can stand and walk. Winding means nothing, so any gentle slope with headroom is a floor.
/// Doors count as open.
class Footing {
 public:
  Footing(const Scene& scene, const RayCaster& rays) : scene_(scene), rays_(rays), implied_(scene, rays) {}

  const ImpliedFloors& implied() const { return implied_; }
  /// The nearest surface that is not a door's.
  std::optional<RayHit> firstObstacle(Ray ray) const;
  std::optional<Floor> floorBelow(const Vec3& point, float reach = std::numeric_limits<float>::infinity()) const;
  /// Whether a ceiling is over someone who stands here, or would be in a model with slabs. Leaves and glass are none.
  bool isCovered(const Vec3& feet) const;

  /// Every floor above and below this point of the plan, the lowest first.
  std::vector<Spot> spotsAt(float x, float z) const;
  /// Where the feet land after a short straight walk to (x, z), if no wall, ledge or drop is in the way.
  std::optional<Vec3> walk(const Vec3& feet, float x, float z) const;
  /// How far one can go from `from` before touching a surface, up to `limit`.
  float room(const Vec3& from, const Vec3& direction, float limit) const;

 private:
  std::optional<Vec3> stride(const Vec3& feet, const Vec2& to) const;

  const Scene& scene_;
  const RayCaster& rays_;
  ImpliedFloors implied_;
};

}  // namespace sightline

#pragma once

#include "core/culling/culler.h"
#include "core/scene/ray_caster.h"
#include "core/scene/world.h"

namespace sightline {

/// The worst thing on a line of sight, from the mildest on. Exact culling counts only the last.
enum class Obstacle : std::uint8_t { None, Glass, Mover, CutOut, Opaque };

struct SightLine {
  DVec3 from{0}, to{0};
  Obstacle obstacle = Obstacle::None;
  ObjectId owner{};  ///< of the obstacle, if there is one

  /// Whether the far end shows in a picture.
  bool isWitness() const { return obstacle <= Obstacle::Glass; }
  double length() const { return glm::distance(from, to); }
};

/// Follows lines of sight towards one object, with the moving objects where they are at the view's time.
class SightProbe {
 public:
  SightProbe(const World& world, const View& view, ObjectId target);

  /// What lies between two points. The line ends early where it meets the target.
  SightLine look(const DVec3& from, const DVec3& to) const;
  /// The same for the opaque surfaces that stand still, and nothing else.
  SightLine lookPastWalls(const DVec3& from, const DVec3& to) const;

 private:
  struct PlacedMover {
    ObjectId object;
    Box bounds;
    DTransform pose;
  };

  Ray rayAlong(const SightLine& line) const;
  void meetClearSurfaces(SightLine& line) const;
  void meetMover(const PlacedMover& mover, SightLine& line) const;

  const Scene& scene_;
  const RayCaster& rays_;
  ObjectId target_;
  float slack_;
  std::vector<PlacedMover> movers_;  ///< those that may be in the way, and last the target if it moves
};

}  // namespace sightline

#pragma once

#include <array>

#include "core/scene/world.h"
#include "core/walking/footing.h"

namespace sightline {

/// What someone who stands at a spot sees all round.
class Panorama {
 public:
  /// The first look at a building goes into it and not out of the door, so `inBuilding` cuts such views short.
  Panorama(const World& world, const Footing& footing, const Vec3& feet, bool inBuilding);

  /// The heading of the longest view that is not a slit and that ends at something.
  float bestAngle() const { return angleOf(bestDirection()); }
  /// High where many different, tall things surround the eye, none is close, and one view is long.
  float appeal() const;
  /// Near 1 where the surroundings were made to be seen from here. Much less in a shell, behind a game level, under the
  /// slopes of a roof, and above a ceiling, where nothing stands on the floor.
  float plausibility() const;
  /// As a street is, unlike the inside of a hollow building or the side of a lone one.
  bool isBuiltUp(bool isCovered) const { return wholes_ >= 6 ? enclosure_ >= 0.5F : !isCovered && enclosure_ >= 0.7F; }

 private:
  static constexpr int kDirections = 48;

  static float angleOf(int direction) { return kFullTurn * static_cast<float>(direction) / kDirections; }
  int bestDirection() const;
  float depthAlong(int direction) const;
  void weigh(const Scene& scene, const RayHit& hit);

  float emptyDepth_;  ///< what a view of nothing counts as, which must not beat every real view in a small scene
  std::array<float, kDirections> distances_{};
  std::size_t objects_ = 0;  ///< how many different ones it sees
  std::size_t wholes_ = 0;   ///< the same, with the pieces of one counted once
  float enclosure_ = 0;      ///< the share of directions that meet something
  float skyline_ = 0;        ///< the same, for a look that is tilted upwards
  float standing_ = 0;       ///< the share of what it meets that starts at the height of the feet
  int opaqueHits_ = 0;
  int frontHits_ = 0;
  int slopesOverhead_ = 0;
};

}  // namespace sightline

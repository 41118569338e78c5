#pragma once

#include "core/support/random.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {

struct HouseModelling {
  bool hasFloors = true;
  bool isOneMesh = false;
};

/// Hollow houses on a hillside that is known here but is not in the scene. Each starts at the height of its middle.
class HillTown {
 public:
  /// By how much the hill may differ from the foot of the nearest house.
  static constexpr float kUnevenness = 0.9F;

  explicit HillTown(std::uint64_t seed, HouseModelling modelling = {});

  Scene build() const;
  const std::vector<Box>& houses() const { return houses_; }
  float hillAt(float x, float z) const;
  /// A point on the hill, at least a metre from every house.
  Vec3 placeInStreet(Random& random) const;

 private:
  HouseModelling modelling_;
  Vec2 slope_{0};
  std::vector<Box> houses_;
};

}  // namespace sightline::test

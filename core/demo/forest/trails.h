#pragma once

#include <vector>

#include "core/demo/kit/outline.h"

namespace sightline::demo {

/// The open ground of the forest: a winding trail with a few small clearings, and two straight rides that leave it.
class Trails {
 public:
  /// Beyond this distance from the origin, along x or z, no plant can reach open ground.
  static constexpr float kHalfSize = 96;

  Trails();

  /// The middle of the winding trail, from end to end.
  const std::vector<Vec2>& trail() const { return trail_; }
  /// The distance to the nearest open ground: negative on it.
  float distanceFrom(const Vec2& point) const;

 private:
  std::vector<Vec2> trail_;
};

}  // namespace sightline::demo

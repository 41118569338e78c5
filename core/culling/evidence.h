#pragma once

#include <functional>

#include "core/culling/trace.h"

namespace sightline {

/// A small flat drawing, with x to the right and y up. Later shapes lie over earlier ones, and lines over patches.
struct Diagram {
  struct Patch {
    std::array<Vec2, 4> corners;  ///< convex; a triangle repeats its last
    Role role = Role::Context;
  };
  struct Line {
    Vec2 from, to;
    Role role = Role::Context;
  };
  struct Key {
    Role role;
    std::string meaning;
  };

  /// Frames a rectangle with `margin` times its longer side all round, and then widens the frame to a picture's shape.
  void frameRound(const Vec2& least, const Vec2& most, float margin);
  /// Fills the frame with rows of patches, in the role that each small square's centre has.
  void paint(const std::function<std::optional<Role>(const Vec2&)>& roleAt);
  void outline(const std::array<Vec2, 4>& corners, Role role);
  bool empty() const { return patches.empty() && lines.empty(); }

  Vec2 min{0}, max{0};  ///< the frame; what lies outside is cut off
  std::vector<Patch> patches;
  std::vector<Line> lines;
  std::vector<Key> keys;
  std::string caption;
};

/// What a method's own state says about one object, as plain data.
struct Evidence {
  struct Fact {
    std::string label, value;
  };

  std::vector<Fact> facts;
  Diagram diagram;
};

/// The corners of an upright rectangle, in order.
inline std::array<Vec2, 4> rectangleOf(const Vec2& min, const Vec2& max) {
  return {min, Vec2(max.x, min.y), max, Vec2(min.x, max.y)};
}

}  // namespace sightline

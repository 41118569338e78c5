#pragma once

#include <string>
#include <vector>

#include "core/scene/scene_builder.h"

namespace sightline::test {

/// Loose triangles, three points each.
using Soup = std::vector<Vec3>;

Soup quad(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d);
Soup box(const Vec3& low, const Vec3& high);
Soup cube(const Vec3& center, float size = 1);
Soup operator+(Soup first, const Soup& second);

/// Puts small scenes together. Objects get ids in the order in which they are added, unless one is large enough to cut.
class SceneMaker {
 public:
  SceneMaker& add(std::string name, const Soup& soup, const Material& material = {});
  /// Places the latest mesh once more.
  SceneMaker& addInstance(std::string name, const DTransform& transform);
  /// The soup is in the mover's own coordinates.
  SceneMaker& addMover(std::string name, const Soup& soup, Route route, float start = 0);

  SceneDraft& draft() { return draft_; }
  Scene build() const { return buildScene(draft_); }

 private:
  SceneDraft draft_{.notes = {.name = "test scene"}};
};

}  // namespace sightline::test

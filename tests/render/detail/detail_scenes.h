#pragma once

#include <glm/gtc/matrix_transform.hpp>

#include "core/culling/no_culler.h"
#include "render/detail/levels.h"
#include "tests/support/random_scenes.h"

/// Scenes for the tests of levels of detail.
namespace sightline::test {

inline std::vector<ObjectId> allOf(const Scene& scene) { return NoCuller(scene).cull({}).visible; }

inline std::shared_ptr<const Levels> allLevelsOf(const Scene& scene) {
  return std::make_shared<const Levels>(buildLevels(scene, LevelSet::All));
}

inline DTransform standingAt(const DVec3& place, double turn = 0) {
  return {glm::rotate(glm::translate(glm::dmat4(1), place), turn, {0, 1, 0})};
}

/// A square of rolling ground from `corner`, in `squares` by `squares` quads of a metre.
inline Soup rollingGround(const Vec2& corner, int squares) {
  const auto at = [&](int i, int j) {
    const Vec2 p = corner + Vec2(i, j);
    return Vec3(p.x, 2 * std::sin(p.x / 9) * std::cos(p.y / 7) + 0.3F * p.x, p.y);
  };
  Soup soup;
  for (int i = 0; i < squares; ++i)
    for (int j = 0; j < squares; ++j)
      std::ranges::copy(quad(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)), std::back_inserter(soup));
  return soup;
}

/// Instances of one bumpy ball, `side` by `side` of them, 4 m apart round the origin.
inline SceneMaker orchard(int side) {
  Random random(1);
  SceneMaker maker;
  maker.add("tree", blob({0, 0, 0}, 1.5F, random), {.color = {0.1F, 0.6F, 0.1F, 1}});
  maker.draft().instances.clear();
  for (int i = 0; i < side; ++i)
    for (int j = 0; j < side; ++j)
      maker.addInstance("tree", standingAt({4 * i - 2 * side, 0, 4 * j - 2 * side}, i + j));
  return maker;
}

}  // namespace sightline::test

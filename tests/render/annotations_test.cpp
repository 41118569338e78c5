#include "render/overlays/annotations.h"

#include <gmock/gmock.h>

#include <glm/gtc/matrix_transform.hpp>

#include "core/culling/frustum_culler.h"
#include "core/geometry/frustum.h"
#include "render/overlays/hidden_objects.h"
#include "render/overlays/observer.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

/// A field of cubes round the default camera.
Scene field(int half) {
  SceneMaker maker;
  maker.add("cube", cube({0, -2, 0}));
  for (int x = -half; x < half; ++x)
    for (int z = -half; z < half; ++z)
      maker.addInstance("cube", DTransform(glm::translate(glm::dmat4(1), {3 * x + 1, 0, 3 * z + 1})));
  return maker.build();
}

Box boxOf(const Trace::Cuboid& cuboid) { return Box{Vec3(-1), Vec3(1)}.transformed(cuboid.frame); }

/// What a culler would give that hides everything farther than `reach`, and what it would hide.
std::pair<CullResult, std::vector<ObjectId>> cullBeyond(const Scene& scene, float reach) {
  std::pair<CullResult, std::vector<ObjectId>> parts;
  FrustumCuller frustum(scene);
  for (const ObjectId object : frustum.cull({}).visible)
    (scene.object(object).bounds.distanceTo(Vec3(0)) < reach ? parts.first.visible : parts.second).push_back(object);
  return parts;
}

TEST(Annotations, AFewHiddenObjectsGetABoxAndAGhostEach) {
  const Scene scene = field(10);
  const auto [result, hidden] = cullBeyond(scene, 12);
  const Annotations made = annotate(scene, {}, result, {.culledBoxes = true, .xray = true});
  EXPECT_THAT(made.ghosts, testing::UnorderedElementsAreArray(hidden));
  EXPECT_EQ(made.shapes.cuboids.size(), hidden.size());
  EXPECT_THAT(made.shapes.segments, testing::IsEmpty());
}

TEST(Annotations, MergedBoxesHoldEveryHiddenObjectAndNoDrawnOne) {
  const Scene scene = field(80);
  const auto [result, hidden] = cullBeyond(scene, 60);
  const Trace shapes = annotate(scene, {}, result, {.culledBoxes = true}).shapes;
  EXPECT_LT(shapes.cuboids.size(), hidden.size() / 3);

  std::vector<Box> boxes(shapes.cuboids.size());
  std::ranges::transform(shapes.cuboids, boxes.begin(), boxOf);
  const auto isBoxed = [&](ObjectId object) {
    return std::ranges::any_of(boxes,
                               [&](const Box& box) { return box.contains(scene.object(object).bounds.center()); });
  };
  EXPECT_TRUE(std::ranges::all_of(hidden, isBoxed));
  EXPECT_TRUE(std::ranges::none_of(result.visible, isBoxed));
}

TEST(Annotations, OfManyHiddenObjectsTheNearestBecomeGhosts) {
  const Scene scene = field(40);
  auto [result, hidden] = cullBeyond(scene, 20);
  const HiddenObjects found(scene, {}, result.visible);
  EXPECT_EQ(found.count(), hidden.size());
  const auto distanceOf = [&](ObjectId object) { return scene.object(object).bounds.distanceTo(Vec3(0)); };
  std::ranges::sort(hidden, {}, distanceOf);
  EXPECT_TRUE(
      std::ranges::equal(found.nearest(50, 1'000'000), std::span(hidden).first(50), {}, distanceOf, distanceOf));
  EXPECT_EQ(found.nearest(50, 120).size(), 10);
}

TEST(Annotations, AnObserverAboveSeesTheEyeAndAllThatWasDrawn) {
  const Scene scene = field(20);
  const CullResult result = cullBeyond(scene, 40).first;
  const Frustum above(cameraAbove(scene, {}, result.visible));
  EXPECT_EQ(above.classify({Vec3(0), Vec3(0)}), Containment::Inside);
  for (const ObjectId object : result.visible)
    EXPECT_EQ(above.classify(scene.object(object).bounds), Containment::Inside);
  EXPECT_EQ(annotate(scene, {}, result, {.observed = true}).frustum, Camera{});
}

}  // namespace
}  // namespace sightline::test

#include "render/detail/planner.h"

#include <gmock/gmock.h>

#include "render/detail/splatter.h"
#include "tests/render/detail/detail_scenes.h"

namespace sightline::test {
namespace {

DrawPlan planOf(const Scene& scene, const Levels& levels, const PlanRequest& request) {
  return Planner(scene, DrawingCosts::ofSoftware()).plan(request, &levels);
}

TEST(Planner, AccountsForEveryObjectWithinTheError) {
  for (std::uint64_t seed = 1; seed <= seedCount(4); ++seed) {
    const Scene scene = randomScene(seed);
    Random random(seed);
    for (const LevelSet set : {LevelSet::Coarse, LevelSet::All}) {
      const Levels levels = buildLevels(scene, set);
      for (const float distance : {0.0F, 100.0F, 3000.0F}) {
        const Camera camera{randomPointIn(scene.bounds.grown(distance), random), scene.bounds.center()};
        std::vector<ObjectId> objects = allOf(scene);
        std::erase_if(objects, [&](ObjectId) { return random.chance(0.2F); });
        const DrawPlan plan = planOf(scene, levels, {{camera}, objects, {}, 3});
        EXPECT_EQ(plan.tally.objects, objects.size());
        EXPECT_LE(plan.tally.error, 3);
        EXPECT_GT(plan.tally.triangles + plan.tally.surfels, 0);
      }
    }
  }
}

TEST(Planner, DrawsNoMoreForSixteenTimesTheObjectsOnTheSamePixels) {
  const auto drawsOf = [](int side) {
    const Scene scene = orchard(side).build();
    const Camera camera{DVec3(0, 30, 30) * static_cast<double>(side), {0, 0, 0}};
    const DrawPlan plan = planOf(scene, buildLevels(scene, LevelSet::All), {{camera}, allOf(scene), {}, 2});
    EXPECT_EQ(plan.tally.objects, scene.objects.size());
    return std::pair(plan.clouds.size() + plan.meshes.size(), plan.tally.surfels);
  };
  const auto [fewDraws, fewSurfels] = drawsOf(30);
  const auto [manyDraws, manySurfels] = drawsOf(120);
  EXPECT_LT(fewDraws, 30);
  EXPECT_LT(manyDraws, 30);
  EXPECT_LT(manySurfels, 2 * fewSurfels);
}

TEST(Planner, ShowsAnObserverExactlyTheListedObjects) {
  SceneMaker maker = orchard(20);
  const Scene scene = maker.add("red house", cube({1, 4, 1}, 5), {.color = {1, 0, 0, 1}}).build();
  const Levels levels = buildLevels(scene, LevelSet::All);
  const Camera camera{{0, 900, 100}, {0, 0, 0}};
  const auto showsRed = [&](std::span<const ObjectId> objects, bool exact) {
    const DrawPlan plan = planOf(scene, levels, {{camera}, objects, {}, 2, exact});
    EXPECT_EQ(plan.clouds.size() < 20, !exact || objects.size() == scene.objects.size())
        << "stand-ins where they may be";
    SplatPicture picture;
    splat(scene, plan, camera, picture);
    return std::ranges::any_of(picture.colors, [](const Rgba8& color) { return color[0] > color[1] + 30; });
  };
  std::vector<ObjectId> objects = allOf(scene);
  EXPECT_TRUE(showsRed(objects, true));
  std::erase(objects, idAt<ObjectId>(scene.objects.size() - 1));
  EXPECT_FALSE(showsRed(objects, true));
}

TEST(Planner, DoesNotSwitchLevelsBackAndForthUnderATremblingCamera) {
  const Scene scene = orchard(12).build();
  const Levels levels = buildLevels(scene, LevelSet::All);
  const std::vector<ObjectId> objects = allOf(scene);
  Planner planner(scene, DrawingCosts::ofSoftware());
  int forgetfulChanges = 0;
  for (int step = 0; step < 20; ++step) {
    const double distance = 80 * std::pow(1.2, step);
    const auto requestAt = [&](double share) {
      return PlanRequest{{{DVec3(0, 0.5, 1) * distance * share, {0, 0, 0}}}, objects, {}, 2};
    };
    planner.plan(requestAt(1.03), &levels);
    const std::uint64_t settled = planner.plan(requestAt(1), &levels).tally.surfels;
    for (const double share : {1.03, 1.0, 1.02})
      EXPECT_EQ(planner.plan(requestAt(share), &levels).tally.surfels, settled);
    forgetfulChanges +=
        planOf(scene, levels, requestAt(1.03)).tally.surfels != planOf(scene, levels, requestAt(1)).tally.surfels ? 1
                                                                                                                  : 0;
  }
  EXPECT_GT(forgetfulChanges, 5);
}

TEST(Planner, DrawsOneOfTheListedCopiesOfAnObject) {
  SceneMaker maker;
  maker.add("box", cube({0, 0, -5})).addInstance("instance", DTransform(1)).add("own mesh", cube({0, 0, -5}));
  maker.draft().meshes[1].parts[0].material = MaterialId{0};
  maker.add("another colour", cube({0, 0, -5}), {.color = Vec4(1)}).addInstance("moved", standingAt({1e-3, 0, 0}));
  maker.add("glass", cube({0, 0, -5}), {.alphaMode = AlphaMode::Blend}).addInstance("more glass", DTransform(1));
  const Scene scene = maker.build();
  const Levels levels = buildLevels(scene, LevelSet::Coarse);
  for (const double error : {0, 2}) {
    EXPECT_EQ(planOf(scene, levels, {{}, allOf(scene), {}, error}).meshes.size(), 5);
    EXPECT_EQ(planOf(scene, levels, {{}, std::array{ObjectId{2}}, {}, error}).meshes.size(), 1);
  }
}

TEST(Levels, SurviveMeshesWithoutAreaOrOfAnySize) {
  SceneMaker maker;
  maker.add("line", {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}).add("point", {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}});
  maker.add("speck", cube({0, 0, 0}, 1e-20F))
      .add("plain", quad({-9e3, 0, -9e3}, {9e3, 0, -9e3}, {9e3, 0, 9e3}, {-9e3, 0, 9e3}));
  maker.add("wire", {{0, 5, 0}, {8e3, 5, 8e3}, {8e3, 5.001F, 8e3}});
  maker.add("clear", cube({3, 3, 3}), {.color = Vec4(0), .alphaMode = AlphaMode::Mask}).add("box", cube({0, 0, 0}));
  for (int i = 0; i < 40; ++i) maker.addInstance("flattened", DTransform(glm::scale(glm::dmat4(1), {i % 2, 0, 1})));
  const Scene scene = maker.build();
  const Levels levels = buildLevels(scene, LevelSet::All);
  std::size_t surfels = 0;
  for (const MeshLevels& mesh : levels.meshes)
    for (const SurfelCloud& cloud : mesh.clouds) surfels += cloud.size();
  EXPECT_LT(surfels, 100 * scene.triangleCount);
  for (const double distance : {1.0, 1e3, 1e7}) {
    const Camera camera{DVec3(distance), {0, 0, 0}};
    const DrawPlan plan = planOf(scene, levels, {{camera}, allOf(scene), {64, 36}, 2});
    EXPECT_EQ(plan.tally.objects, scene.objects.size());
    SplatPicture picture;
    splat(scene, plan, camera, picture);
    EXPECT_THAT(picture.inverseDepths, testing::Each(testing::Ge(0)));
  }
}

}  // namespace
}  // namespace sightline::test

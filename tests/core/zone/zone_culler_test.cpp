#include "core/zone/zone_culler.h"

#include <gmock/gmock.h>

#include <atomic>
#include <cmath>

#include "core/geometry/frustum.h"
#include "tests/support/eventually.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::zone {
namespace {

using test::box;
using test::cube;
using test::operator+;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

constexpr View kDownTheStreet{{.eye = {0, 1.7, 0}, .target = {0, 1.7, 20}}};

test::Soup streetWall(float left, float right, float bottom = 0, float top = 6, float z = 10) {
  return box({left, bottom, z}, {right, top, z + 1});
}

/// Whether the culler keeps a target that stands 20 m down the street, behind these objects.
bool showsBehind(const std::vector<test::Soup>& objects, const test::Soup& target = cube({0, 1.7F, 20})) {
  test::SceneMaker maker;
  maker.add("target", target);
  for (const test::Soup& soup : objects) maker.add("occluder", soup);
  const World world(maker.build());
  return std::ranges::count(makeZoneCuller(world, {})->cull(kDownTheStreet).visible, ObjectId{0}) > 0;
}

/// Houses, litter and a few towers on rolling ground, many sites across.
Scene hillTown(std::uint64_t seed) {
  Random random(seed);
  const float relief = seed % 3 == 0 ? 0 : random.between(1, 14);
  const auto ground = [&](float x, float z) { return Vec3(x, relief * std::sin(x / 31) * std::cos(z / 43), z); };
  test::SceneMaker maker;
  for (int row = -7; row < 7; ++row) {
    for (int column = -7; column < 7; ++column) {
      const float x = 16.0F * static_cast<float>(column);
      const float z = 16.0F * static_cast<float>(row);
      maker.add("ground", test::quad(ground(x, z), ground(x + 16, z), ground(x + 16, z + 16), ground(x, z + 16)));
      const Vec3 foot = ground(x + random.between(0, 16), z + random.between(0, 16));
      const Vec3 size{random.between(2, 12), random.between(3, random.below(40) == 0 ? 90 : 12), random.between(2, 12)};
      maker.add("house", box(foot, foot + size));
      maker.add("litter", cube(ground(x + random.between(0, 16), z + random.between(0, 16)), 0.4F));
    }
  }
  return maker.build();
}

/// Mostly a walker's, with some that fly, dig, look straight down or see nearly half of everything.
std::vector<View> roamingViews(const Scene& scene, Random& random, int count) {
  std::vector<View> views;
  Camera camera;
  for (int i = 0; i < count; ++i) {
    if (i % 5 == 0) {
      const Box& near = scene.objects[random.below(scene.objects.size())].bounds;
      const float lift = std::array{1.7F, 1.7F, 1.7F, 0.0F, 25.0F, -4.0F}.at(random.below(6));
      camera.eye = Vec3{near.min.x + random.between(-6, 6), near.min.y + lift, near.min.z + random.between(-6, 6)};
      if (random.below(3) == 0) camera.eye = glm::round(camera.eye);
    }
    camera.eye += DVec3{random.between(-1, 1), 0, random.between(-1, 1)};
    const DVec3 heading{random.between(-1, 1), random.between(-0.4F, 0.4F), random.between(-1, 1)};
    camera.target = camera.eye + (random.below(10) == 0 ? DVec3(0, heading.y, 0) : heading);
    camera.fovDegrees = std::array{20.0, 60.0, 60.0, 100.0, 175.0}.at(random.below(5));
    views.push_back({camera});
  }
  return views;
}

/// Calls `check(culler, object, pointsInView, eye)` for each object that was dropped with some of its points in view.
template <class Check>
void forEachDropped(const World& world, const test::SightOracle& oracle, std::uint64_t seed, int views,
                    const Check& check) {
  Random random(seed);
  const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
  for (const View& view : roamingViews(world.scene(), random, views)) {
    std::vector<int> kept(world.scene().objects.size());
    for (const ObjectId object : culler->cull(view).visible) ASSERT_EQ(++kept[indexOf(object)], 1);
    const Frustum frustum(view.camera);
    for (std::uint32_t i = 0; i < kept.size() && !testing::Test::HasFailure(); ++i) {
      if (kept[i] != 0 || !frustum.mayShow(world.scene().objects[i].bounds)) continue;
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", object " << i);
      std::vector<DVec3> points;
      for (int ray = 0; ray < 8; ++ray) {
        const DVec3 point = oracle.randomPointOn(ObjectId{i}, random);
        if (frustum.classify({Vec3(point), Vec3(point)}) == Containment::Inside) points.push_back(point);
      }
      if (!points.empty()) check(*culler, ObjectId{i}, points, view.camera.eye);
    }
  }
}

Scene sceneForSeed(std::uint64_t seed) { return seed % 5 == 4 ? hillTown(seed) : test::randomScene(seed); }

TEST(ZoneCuller, EverythingThatARayReachesIsKept) {
  std::size_t dropped = 0;
  for (std::uint64_t seed = 0; seed < test::seedCount(20); ++seed) {
    const World world(sceneForSeed(seed));
    const test::SightOracle oracle(world.scene());
    forEachDropped(world, oracle, seed, 30, [&](Culler&, ObjectId, const std::vector<DVec3>& points, const DVec3& eye) {
      ++dropped;
      for (const DVec3& point : points) ASSERT_TRUE(oracle.isBlocked(eye, point));
    });
  }
  EXPECT_GT(dropped, 5000U) << "too little was culled for the rays to prove anything";
}

TEST(ZoneCuller, TheNamedOccludersHideAnObjectOnTheirOwn) {
  std::vector<std::size_t> counts;
  for (std::uint64_t seed = 0; seed < test::seedCount(10); ++seed) {
    const World world(sceneForSeed(seed));
    const test::SightOracle oracle(world.scene());
    const auto check = [&](Culler& culler, ObjectId object, const std::vector<DVec3>& points, const DVec3& eye) {
      const Explanation why = culler.explain(object);
      ASSERT_EQ(why.verdict, Verdict::Occluded);
      ASSERT_THAT(why.occluders, testing::Not(Contains(object)));
      for (const DVec3& point : points) ASSERT_TRUE(oracle.isBlocked(eye, point, why.occluders));
      counts.push_back(why.occluders.size());
    };
    forEachDropped(world, oracle, seed, 15, check);
  }
  ASSERT_GT(counts.size(), 500U);
  std::ranges::sort(counts);
  EXPECT_LE(counts[counts.size() / 2], 2U);
}

TEST(ZoneCuller, WallsMergeWithoutACrackAndASlitStaysOpen) {
  EXPECT_FALSE(showsBehind({streetWall(-9, 0), streetWall(0, 9)})) << "touching";
  EXPECT_FALSE(showsBehind({streetWall(-9, 0.1F), streetWall(-0.1F, 9, 0, 6, 13)})) << "staggered";
  EXPECT_FALSE(showsBehind({streetWall(-9, 9, 0, 1.7F), streetWall(-7, 8, 1.7F, 6)})) << "stacked";
  EXPECT_TRUE(showsBehind({streetWall(-9, -0.0005F), streetWall(0.0005F, 9)}));
  EXPECT_TRUE(showsBehind({streetWall(-9, 9, 0, 1.6995F), streetWall(-9, 9, 1.7005F, 6)}));
}

TEST(ZoneCuller, ACoverHasALowEndAsWellAsAHighOne) {
  const test::Soup gate = streetWall(-9, -1) + streetWall(1, 9) + streetWall(-1, 1, 3, 6);
  EXPECT_TRUE(showsBehind({gate}));
  EXPECT_FALSE(showsBehind({gate}, cube({0, 7, 20})));
  EXPECT_TRUE(showsBehind({streetWall(-9, 9)}, cube({0, -5, 20})));
  EXPECT_TRUE(showsBehind({streetWall(-9, 9)}, box({-5, 0, 900}, {5, 420, 910})));
}

TEST(ZoneCuller, FacadesWithReliefAndSlopesHide) {
  EXPECT_FALSE(showsBehind({test::facade(12, 8, 10, 4, 3)}));
  EXPECT_FALSE(showsBehind({test::quad({-30, 0, -5}, {30, 0, -5}, {30, 4, 15}, {-30, 4, 15})}));
}

TEST(ZoneCuller, TheSweepEndsBehindAWallDespiteAFarTower) {
  test::SceneMaker maker;
  maker.add("wall", streetWall(-40, 40, 0, 9))
      .add("tower", box({-4, 0, 700}, {4, 900, 708}))
      .add("hut", cube({0, 2, 0}, 4));
  for (int row = 0; row < 60; ++row)
    for (int column = -30; column < 30; ++column) {
      DTransform place(1);
      place[3] = {10 * column + row % 7, 0, 20 + 10 * row + column % 3};
      maker.addInstance("hut", place);
    }
  const World world(maker.build());
  const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
  const View view{{.eye = {0, 1.7, 3}, .target = {0, 1.7, 20}, .fovDegrees = 110}};
  EXPECT_THAT(culler->cull(view).visible, UnorderedElementsAre(ObjectId{0}, ObjectId{1}));
  EXPECT_THAT(culler->status(), testing::ContainsRegex("reached: [0-9]{1,2} of [0-9]{3}"));
}

TEST(ZoneCuller, StandingStillTakesNoStepsAndStartingAfreshGivesTheSameObjectsInView) {
  const World world(hillTown(3));
  const std::unique_ptr<Culler> kept = makeZoneCuller(world, {});
  const std::unique_ptr<Culler> afresh = makeZoneCuller(world, {.fromScratch = true});
  std::uint32_t steps = 0;
  for (int frame = 0; frame < 20; ++frame) {
    const View view{{.eye = {2.0 * frame, 1.7, 0.5}, .target = {200, 1.7, 9}}};
    steps += kept->cull(view).events;
    EXPECT_EQ(kept->cull(view).events, 0U);
    EXPECT_THAT(kept->cull(view).visible, testing::UnorderedElementsAreArray(afresh->cull(view).visible));
  }
  EXPECT_GT(steps, 0U);
}

class ZoneStreet : public testing::Test {
 protected:
  static Scene street() {
    test::SceneMaker maker;
    maker.add("wall", streetWall(-9, 9)).add("crate", cube({0, 1.7F, 20})).add("kiosk", cube({5, 1, 5}));
    return maker.addMover("car", cube({0, 1, 0}), {.points = {{0, 0, 30}, {60, 0, 30}, {60, 0, 31}}, .speed = 10})
        .build();
  }

  World world{street()};
  std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
};

TEST_F(ZoneStreet, ExplainsTheSpanAndTheOpacity) {
  culler->cull(kDownTheStreet);
  const Explanation why = culler->explain(ObjectId{1});
  EXPECT_THAT(why.occluders, ElementsAre(ObjectId{0}));
  EXPECT_THAT(why.text, HasSubstr("2.9° wide and from -1.5° to 1.5°"));
  EXPECT_THAT(why.text, HasSubstr("100%"));
  EXPECT_TRUE(why.exact);
  EXPECT_EQ(culler->explain(ObjectId{0}).verdict, Verdict::Drawn);

  culler->setFoliage(0.9F);
  EXPECT_TRUE(culler->cull(kDownTheStreet).approximate);
  EXPECT_FALSE(culler->explain(ObjectId{1}).exact);
}

TEST_F(ZoneStreet, AWallThatTouchesTheEyeIsKeptWhicheverWayItLooks) {
  EXPECT_THAT(culler->cull({{.eye = {0, 1.7, 11.000001}, .target = {0, 1.7, 20}}}).visible, Contains(ObjectId{0}));
}

TEST_F(ZoneStreet, AMoverIsHiddenUntilItDrivesOut) {
  EXPECT_THAT(culler->cull(kDownTheStreet).visible, testing::Not(Contains(ObjectId{3})));
  EXPECT_THAT(culler->explain(ObjectId{3}).occluders, ElementsAre(ObjectId{0}));
  EXPECT_THAT(culler->cull({kDownTheStreet.camera, 2.9}).visible, Contains(ObjectId{3}));
}

TEST_F(ZoneStreet, FallsBackForAnEyeThatIsOutOfReachAndRecovers) {
  for (const double x : {1e12, std::nan(""), std::numeric_limits<double>::infinity()}) {
    EXPECT_TRUE(culler->cull({{.eye = {x, 2, 0}}}).fallback);
    EXPECT_NE(culler->status(), "");
    EXPECT_FALSE(culler->cull(kDownTheStreet).fallback);
  }
  culler->cull({{.eye = {0, 90, 0}, .target = {0, 0, 0}}});
  EXPECT_THAT(culler->status(), HasSubstr("above the roofs"));
}

TEST_F(ZoneStreet, SetsUpInTheBackground) {
  std::atomic<bool> told = false;
  culler = makeZoneCuller(world, {.onBackgroundResult = [&] { told = true; }});
  EXPECT_TRUE(culler->cull(kDownTheStreet).fallback);
  ASSERT_TRUE(test::eventually([&] { return told.load(); }));
  EXPECT_FALSE(culler->cull(kDownTheStreet).fallback);
  culler.reset();
}

TEST_F(ZoneStreet, OverlaysShowTheCoversAndTheRayToTheSelection) {
  culler->cull(kDownTheStreet);
  const Trace covers = culler->trace({.overlay = Overlay::Occluders, .selected = ObjectId{1}});
  ASSERT_FALSE(covers.faces.empty());
  for (const Trace::Face& face : covers.faces)
    for (const Vec3& corner : face.corners) EXPECT_NEAR(corner.z, 10, 1e-3);
  const auto ray = Contains(testing::Field(&Trace::Segment::role, Role::Selected));
  EXPECT_THAT(culler->trace({.overlay = Overlay::Zone}).segments, testing::Not(ray));
  EXPECT_THAT(culler->trace({.overlay = Overlay::Zone, .selected = ObjectId{1}}).segments, ray);
}

TEST(ZoneCuller, SaysWhyASceneFitsBadly) {
  const auto statusOf = [](const test::SceneMaker& maker) {
    const World world(maker.build());
    const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
    culler->cull(kDownTheStreet);
    return culler->status();
  };
  test::SceneMaker block;
  for (const float level : {0.0F, 3.0F, 6.0F, 9.0F})
    block.add("floor", box({-10, level, -10}, {10, level + 0.3F, 12})).add("wall", streetWall(-9, 9, level, level + 3));
  EXPECT_THAT(statusOf(block), HasSubstr("many floors"));
  EXPECT_THAT(statusOf(test::SceneMaker().add("pane", streetWall(-9, 9), {.alphaMode = AlphaMode::Blend})),
              HasSubstr("no opaque upright walls"));
}

}  // namespace
}  // namespace sightline::zone

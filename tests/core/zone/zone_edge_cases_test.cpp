#include <gmock/gmock.h>

#include <cmath>
#include <glm/trigonometric.hpp>

#include "core/geometry/frustum.h"
#include "core/scene/ray_caster.h"
#include "core/zone/zone_culler.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::zone {
namespace {

using test::box;
using test::cube;
using test::operator+;
using testing::Contains;
using testing::IsEmpty;

template <class T>
T oneOf(std::initializer_list<T> choices, Random& random) {
  return choices.begin()[random.below(choices.size())];
}

/// A gateway with so much gravel in its mesh that a few hundred copies are too many to join.
test::Soup gravelledGate() {
  test::Soup soup = box({-4, 0, 0}, {-1, 5, 1}) + box({1, 0, 0}, {4, 5, 1}) + box({-1, 3, 0}, {1, 5, 1});
  for (int i = 0; i < 600; ++i) {
    const Vec3 at(static_cast<float>(i) / 300 + 1.5F, 1, 0.5F);
    soup = std::move(soup) + test::Soup{at, at + Vec3(0, 0.01F, 0), at + Vec3(0, 0, 0.01F)};
  }
  return soup;
}

/// Turned, stretched and mirrored, and now and then leaning or flattened.
DTransform oddPlacement(const DVec3& foot, Random& random) {
  const double angle = random.chance(0.5F) ? 0 : random.between(0, 6.3F);
  const auto stretch = [&] { return oneOf({1.0, 1.0, -1.0, 0.3, 2.5, -2.0}, random); };
  DTransform map(DVec3(std::cos(angle), 0, std::sin(angle)) * stretch(), DVec3(0, std::abs(stretch()), 0),
                 DVec3(-std::sin(angle), 0, std::cos(angle)) * stretch(), foot);
  map[1].x = oneOf({0.0, 0.0, 0.0, 0.0005, 0.4}, random);
  if (random.chance(0.03F)) map[2] = DVec3(0);
  return map;
}

/// Copies of one building, and pebbles, in clusters that are dense or far apart. Some towns have pits, and all a car.
Scene oddTown(std::uint64_t seed) {
  Random random(seed);
  const float spread = oneOf({25.0F, 60.0F, 150.0F}, random);
  const float apart = oneOf({0.0F, 0.0F, 600.0F}, random);
  const float pit = oneOf({0.0F, 0.0F, -8.0F}, random);
  const auto somewhere = [&] {
    const DVec3 place{random.between(-spread, spread) + (random.chance(0.2F) ? apart : 0),
                      random.chance(0.1F) ? pit : 0, random.between(-spread, spread)};
    return seed % 2 == 0 ? glm::round(place / 4.0) * 4.0 : place;
  };
  test::SceneMaker maker;
  const test::Soup block = box({-4, 0, -2}, {4, 6, 2});
  maker.add("building", std::array{gravelledGate(), test::facade(8, 6, 0, 3, 2), block, block}.at(seed % 4));
  for (int i = 0; i < 300; ++i) maker.addInstance("building", oddPlacement(somewhere(), random));
  maker.add("pebble", box({0, 0, 0}, Vec3(0.1F)));
  for (int i = 0; i < 200; ++i) maker.addInstance("pebble", oddPlacement(somewhere(), random));
  return maker.addMover("car", cube({0, 1, 0}, 2), {.points = {{-90, 0, 0}, {90, 0, 9}, {0, 0, 70}}, .speed = 10})
      .build();
}

/// At, beside, under or far over a corner of an object, and looking at another, through any lens.
View oddView(const Scene& scene, Random& random) {
  const auto anyBox = [&] { return scene.objects[random.below(scene.objects.size())].bounds; };
  const Box near = anyBox();
  const double aside = oneOf({0.0, 1e-5, 0.003, 0.05, 0.5, 3.0, 3.0, 400.0}, random);
  Camera camera;
  camera.eye = DVec3(near.corner(static_cast<unsigned>(random.below(8)))) +
               DVec3{random.between(-1, 1), 0, random.between(-1, 1)} * aside;
  camera.eye.y = oneOf<double>({camera.eye.y, 1.7, 1.7, 1.7, 1e-5, -3, -50, 30, 900}, random);
  camera.target = test::randomPointIn(random.chance(0.3F) ? near : anyBox(), random);
  camera.fovDegrees = oneOf({0.5, 10.0, 60.0, 60.0, 120.0, 179.0}, random);
  camera.aspect = oneOf({0.1, 1.0, 1.8, 8.0}, random);
  return {camera, random.between(0, 60)};
}

/// Points of an object that are in view, at the view's time.
std::vector<DVec3> pointsInView(const Scene& scene, const test::SightOracle& oracle, ObjectId object, const View& view,
                                Random& random) {
  const Frustum frustum(view.camera);
  const Box bounds = scene.boundsAt(object, view.time);
  std::vector<DVec3> points;
  for (int ray = 0; ray < 6 && frustum.mayShow(bounds); ++ray) {
    const Mesh& mesh = scene.meshOf(object);
    const DVec3 point = scene.object(object).moves
                            ? DVec3(transformPoint(scene.transformAt(object, view.time),
                                                   mesh.positions[random.below(mesh.positions.size())]))
                            : oracle.randomPointOn(object, random);
    if (frustum.classify({Vec3(point), Vec3(point)}) == Containment::Inside) points.push_back(point);
  }
  return points;
}

/// By the whole scene, or by the objects that are given.
bool areBlocked(const test::SightOracle& oracle, const DVec3& eye, std::span<const DVec3> points,
                const auto&... objects) {
  return std::ranges::all_of(points, [&](const DVec3& point) { return oracle.isBlocked(eye, point, objects...); });
}

TEST(ZoneEdgeCases, OddViewsOfOddTownsLoseNothingAndAreExplained) {
  std::size_t dropped = 0;
  for (std::uint64_t seed = 0; seed < test::seedCount(4); ++seed) {
    const World world(oddTown(seed));
    const Scene& scene = world.scene();
    const test::SightOracle oracle(scene);
    const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
    Random random(seed);
    for (int frame = 0; frame < 30; ++frame) {
      const View view = oddView(scene, random);
      const std::vector<ObjectId> visible = culler->cull(view).visible;
      for (std::uint32_t i = 0; i < scene.objects.size(); ++i) {
        if (std::ranges::count(visible, ObjectId{i}) == 1) continue;
        const std::vector<DVec3> points = pointsInView(scene, oracle, ObjectId{i}, view, random);
        if (points.empty()) continue;
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", frame " << frame << ", object " << i);
        ASSERT_TRUE(areBlocked(oracle, view.camera.eye, points));
        if (++dropped % 16 != 0) continue;
        culler->trace({.overlay = Overlay::Zone, .selected = ObjectId{i}});
        ASSERT_TRUE(areBlocked(oracle, view.camera.eye, points, culler->explain(ObjectId{i}).occluders));
      }
    }
  }
  EXPECT_GT(dropped, 2000U) << "too little was culled for the rays to prove anything";
}

/// Fences of one height on a grid, with slits between some, so that the sweep stops early in most directions.
Scene fenceMaze(std::uint64_t seed) {
  Random random(seed);
  test::SceneMaker maker;
  const float length = oneOf({2.0F, 4.0F, 9.0F}, random);
  const float share = random.between(0.15F, 0.6F);
  for (int cell = 0; cell < 30 * 30; ++cell) {
    const Vec3 corner = Vec3(glm::ivec3(cell % 30 - 15, 0, cell / 30 - 15)) * length;
    for (const Vec3& along : {Vec3(1, 0, 0), Vec3(0, 0, 1)}) {
      const Vec3 end = corner + along * (length - oneOf({0.0F, 0.0F, 0.01F, 0.3F}, random));
      if (random.chance(share))
        maker.add("fence", test::quad(corner, end, end + Vec3(0, 3, 0), corner + Vec3(0, 3, 0)));
    }
    maker.add("crate", cube(corner + Vec3{random.unit() * length, 1.5F, random.unit() * length}, 0.3F));
  }
  return maker.build();
}

TEST(ZoneEdgeCases, TheSweepStopsOnlyWhereNoRayGoesOn) {
  for (std::uint64_t seed = 0; seed < test::seedCount(4); ++seed) {
    const World world(fenceMaze(seed));
    const test::SightOracle oracle(world.scene());
    const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
    Random random(seed);
    Vec3 eye(0);
    for (int frame = 0; frame < 60; ++frame) {
      eye = frame % 10 == 0 ? test::randomPointIn(world.scene().bounds, random) : eye + Vec3(0.4F, 0, 0.3F);
      eye.y = 1.5F;
      const float heading = random.between(0, 6.3F);
      const auto level = [&](float turn) { return Vec3(std::cos(heading + turn), 0, std::sin(heading + turn)); };
      const float half = oneOf({0.02F, 0.5F, 1.3F}, random);
      const Camera camera{.eye = eye, .target = eye + level(0), .fovDegrees = glm::degrees(2.01 * half), .aspect = 1};
      const std::vector<ObjectId>& visible = culler->cull({camera}).visible;
      for (int ray = 0; ray < 1000; ++ray) {
        const Vec3 direction = level(random.between(-half, half));
        const std::optional<RayHit> hit = world.rays().firstOpaqueHit({eye, direction});
        if (!hit || std::ranges::count(visible, hit->object) > 0) continue;
        ASSERT_TRUE(oracle.isBlocked(eye, eye + direction * (hit->distance - 0.001F)))
            << "seed " << seed << ", frame " << frame << ", object " << indexOf(hit->object);
      }
    }
  }
}

TEST(ZoneEdgeCases, HundredsOfPostsAreNamedIfTheyHideTogether) {
  test::SceneMaker maker;
  maker.add("barn", box({-225, 0, 270}, {225, 2, 271}));
  for (int post = -500; post < 500; ++post) {
    const float left = static_cast<float>(post) / 2;
    maker.add("post", box({left, 0, 250}, {left + 0.5F, 4, 250.5F}));
  }
  const World world(maker.build());
  const test::SightOracle oracle(world.scene());
  const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
  const Camera camera{.eye = {0, 1.7, 0}, .target = {0, 1.7, 1}, .fovDegrees = 90};
  culler->cull({camera});
  const Explanation why = culler->explain(ObjectId{0});
  ASSERT_EQ(why.verdict, Verdict::Occluded);
  for (int x = -900; x <= 900; ++x) ASSERT_TRUE(oracle.isBlocked(camera.eye, {x / 4.0, 1, 270}, why.occluders)) << x;
}

TEST(ZoneEdgeCases, AWallSeenFromStraightAboveHidesNothingBeyondItsTop) {
  const test::Soup plain = test::quad({-9, 0, 0}, {9, 0, 0}, {9, 6, 0}, {-9, 6, 0});
  const test::Soup gabled = plain + test::Soup{{-9, 6, 0}, {9, 6, 0}, {0, 8, 0}};
  for (const test::Soup& wall : {plain, gabled}) {
    const World world(test::SceneMaker().add("crate", cube({0, 0.2F, 1}, 0.4F)).add("wall", wall).build());
    for (const double height : {30.0, 300.0, 3000.0, 1e11, 1e35}) {
      const View view{{.eye = {0, height, -0.3}, .target = {0, 0, -0.3}, .fovDegrees = 10}};
      EXPECT_THAT(makeZoneCuller(world, {})->cull(view).visible, Contains(ObjectId{0})) << height;
    }
  }
}

TEST(ZoneEdgeCases, AWallThatLeansAcrossThePlumbLineHidesNothingAtItsFoot) {
  for (const float height : {20.0F, 300.0F}) {
    const float lean = 0.0009F * height;
    test::SceneMaker maker;
    maker.add("wall", test::quad({-200, 0, 0}, {200, 0, 0}, {200, height, lean}, {-200, height, lean}));
    for (int i = 1; i < 60; ++i) maker.add("pebble", cube({0, 0.01F, lean * static_cast<float>(i) / 30}, 0.002F));
    const World world(maker.build());
    const test::SightOracle oracle(world.scene());
    const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
    Random random(1);
    for (int frame = 0; frame < 200; ++frame) {
      const double above = height * random.between(1.2F, 12);
      const DVec3 eye{-random.between(201, 300), above, 0.0009 * above * random.unit()};
      const std::vector<ObjectId>& visible = culler->cull({{.eye = eye, .target = {0, 0, 0}, .fovDegrees = 1}}).visible;
      for (std::uint32_t i = 1; i < world.scene().objects.size(); ++i) {
        if (std::ranges::count(visible, ObjectId{i}) == 1) continue;
        ASSERT_TRUE(oracle.isBlocked(eye, oracle.randomPointOn(ObjectId{i}, random))) << frame << ", pebble " << i;
      }
    }
  }
}

TEST(ZoneEdgeCases, ACentimetreSlitShowsWhatIsFarBehindIt) {
  for (const float distance : {5.0F, 300.0F, 4000.0F}) {
    test::SceneMaker maker;
    maker.add("target", cube({0, 2, 2 * distance}, 3))
        .add("left", box({-20, 0, distance}, {-0.005F, 9, distance + 1}))
        .add("right", box({0.005F, 0, distance}, {20, 9, distance + 1}));
    const World world(maker.build());
    const DVec3 eye = DVec3(0, 2, 0) - world.scene().origin;
    EXPECT_THAT(makeZoneCuller(world, {})->cull({{.eye = eye, .target = eye + DVec3(0, 0, 1)}}).visible,
                Contains(ObjectId{0}))
        << distance;
  }
}

TEST(ZoneEdgeCases, AGapBetweenANearRimAndAFarOneStaysOpen) {
  const auto wall = [](const Vec2& low, const Vec2& high, float z) {
    return test::quad({low, z}, {high.x, low.y, z}, {high, z}, {low.x, high.y, z});
  };
  const std::array beside{wall({0, 0}, {5, 6}, 500.3F), wall({-20, 0}, {-0.005F, 9}, 550)};
  const std::array above{wall({-5, 0}, {5, 2}, 500.3F), wall({-20, 2.005F}, {20, 12}, 550)};
  for (const auto& [near, far] : {beside, above}) {
    test::SceneMaker maker;
    maker.add("tower", box({-2, 0, 580}, {2, 4, 584})).add("near", near).add("far", far);
    const World world(maker.add("outpost", cube({0, 1, -500})).build());
    const View view{{.eye = {0, 2, 500}, .target = {0.3, 2, 501}}};
    EXPECT_THAT(makeZoneCuller(world, {})->cull(view).visible, Contains(ObjectId{0}));
  }
}

TEST(ZoneEdgeCases, CopiesInOnePlaceAreAllKeptAtAnyScale) {
  for (const float size : {1e-6F, 1e-2F, 1.0F, 1e4F, 1e8F}) {
    for (const std::size_t copies : {1U, 40U}) {
      test::SceneMaker maker;
      maker.add("block", cube({0, 0, 0}, size));
      for (std::size_t i = 1; i < copies; ++i) maker.addInstance("block", DTransform(1));
      const World world(maker.build());
      const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
      const View view{{.eye = DVec3(1, 2, 3) * double{size}, .target = {0, 0, 0}}};
      EXPECT_EQ(culler->cull(view).visible.size(), world.scene().objects.size()) << size;
    }
  }
}

TEST(ZoneEdgeCases, ASceneMayHaveNothingThatStandsStill) {
  const View view{{.eye = {0, 1, -9}, .target = {0, 1, 0}}};
  const World empty{Scene{}};
  EXPECT_THAT(makeZoneCuller(empty, {})->cull(view).visible, IsEmpty());

  const Route route{.points = {{0, 0, 0}, {9, 0, 0}, {9, 0, 1}}, .speed = 1};
  const World road(test::SceneMaker().addMover("car", cube({0, 1, 0}), route).build());
  const std::unique_ptr<Culler> culler = makeZoneCuller(road, {});
  EXPECT_THAT(culler->cull(view).visible, Contains(ObjectId{0}));
  EXPECT_NE(culler->trace({.overlay = Overlay::Zone, .selected = ObjectId{0}}).caption, "");
}

}  // namespace
}  // namespace sightline::zone

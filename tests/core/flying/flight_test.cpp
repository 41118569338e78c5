#include "core/flying/flight.h"

#include <gmock/gmock.h>

#include "core/io/load_scene.h"
#include "core/scene/world.h"
#include "tests/support/sight_oracle.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

/// A flight from this place, whatever spot a tour would choose.
Scene openingAt(SceneMaker maker, const DVec3& eye) {
  maker.draft().notes.tour = {{eye, eye + DVec3(10, 0, 0)}};
  return maker.build();
}

SceneMaker withGround() { return SceneMaker().add("ground", box({-150, -1, -150}, {150, 0, 150})); }

/// 10 m square and 3 m high. The door, if it has a width, is in the wall behind the opening view.
Soup hall(float doorWidth) {
  return box({-5, 3, -5}, {5, 3.2F, 5}) + box({5, 0, -5}, {5.2F, 3, 5}) + box({-5, 0, -5.2F}, {5, 3, -5}) +
         box({-5, 0, 5}, {5, 3, 5.2F}) + box({-5.2F, 0, -5}, {-5, 3, 2.1F}) +
         box({-5.2F, 0, 2.1F + doorWidth}, {-5, 3, 5});
}

Scene randomTown(std::uint64_t seed) {
  Random random(seed);
  SceneMaker maker = withGround();
  for (int x = -4; x < 4; ++x)
    for (int z = -4; z < 4; ++z) {
      const Vec3 low(24 * x + 3, 0, 24 * z + 3);
      maker.add("house", box(low, low + Vec3(18, random.between(8, 60), 18)));
    }
  return maker.build();
}

/// Level leaves a metre wide in layers, which cover most of the sky.
Scene randomCanopy(std::uint64_t seed) {
  Random random(seed);
  Soup leaves;
  for (int i = 0; i < 1500; ++i) {
    const Vec3 at{random.between(-15, 15), random.between(4, 20), random.between(-15, 15)};
    leaves = std::move(leaves) + quad(at, at + Vec3(1, 0, 0), at + Vec3(1, 0, 1), at + Vec3(0, 0, 1));
  }
  return openingAt(withGround().add("leaves", leaves), {0, 1.7, 0});
}

int surfacesCrossed(const Scene& scene, const std::vector<Camera>& flight) {
  const SightOracle oracle(scene);
  int crossed = 0;
  for (std::size_t i = 1; i < flight.size(); ++i) crossed += oracle.isBlocked(flight[i - 1].eye, flight[i].eye) ? 1 : 0;
  return crossed;
}

void expectSmooth(const std::vector<Camera>& flight) {
  for (std::size_t i = 2; i < flight.size(); ++i) {
    const DVec3 acceleration = (flight[i].eye - 2.0 * flight[i - 1].eye + flight[i - 2].eye) * 3600.0;
    ASSERT_LT(glm::length(acceleration), 40) << "frame " << i;
    ASSERT_LT(glm::distance(flight[i].axes().ahead, flight[i - 1].axes().ahead) * 60, 1) << "frame " << i;
  }
}

/// It starts as the tour does, and ends above everything with the middle of the picture on the scene's plan.
void expectRiseOver(const World& world, const std::vector<Camera>& flight) {
  const Box& bounds = world.scene().bounds;
  EXPECT_EQ(flight.front(), tourOf(world, 1).front());
  const Camera& last = flight.back();
  EXPECT_GT(last.eye.y, bounds.max.y + 0.2 * bounds.size().y);
  const DVec3 ahead = last.axes().ahead;
  ASSERT_LT(ahead.y, -0.3);
  const DVec3 seen = last.eye + ahead * ((bounds.center().y - last.eye.y) / ahead.y);
  EXPECT_TRUE(bounds.grown(0.01F).contains(seen)) << seen.x << ' ' << seen.z;
  expectSmooth(flight);
}

TEST(Flight, RisesFromAStreetAndTouchesNoHouse) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const World world(randomTown(seed));
    const std::vector<Camera> flight = flightOf(world);
    EXPECT_NEAR(flight.front().eye.y, kEyeHeight, 1e-3);
    expectRiseOver(world, flight);
    EXPECT_EQ(surfacesCrossed(world.scene(), flightOf(world, 3600)), 0);
  }
}

TEST(Flight, FindsAGapInTheCanopy) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const World world(randomCanopy(seed));
    const std::vector<Camera> flight = flightOf(world);
    expectRiseOver(world, flight);
    EXPECT_EQ(surfacesCrossed(world.scene(), flight), 0);
  }
}

TEST(Flight, LeavesAHallByItsDoor) {
  const World world(openingAt(withGround().add("hall", hall(0.9F)), {1, 1.7, -2}));
  const std::vector<Camera> flight = flightOf(world);
  expectRiseOver(world, flight);
  EXPECT_EQ(surfacesCrossed(world.scene(), flight), 0);
}

TEST(Flight, PassesThroughTheRoofOfASealedHall) {
  const World world(openingAt(withGround().add("hall", hall(0)), {1, 1.7, -2}));
  const std::vector<Camera> flight = flightOf(world);
  expectRiseOver(world, flight);
  EXPECT_THAT(surfacesCrossed(world.scene(), flight), testing::AnyOf(1, 2));
}

TEST(Flight, SpiralsUpRoundALoneModel) {
  const World world(SceneMaker().add("die", cube({3, 4, 5}, 0.02F)).build());
  const std::vector<Camera> flight = flightOf(world);
  expectRiseOver(world, flight);
  EXPECT_GT(flight.back().eye.y, flight.front().eye.y + 0.01);
}

TEST(Flight, AShorterOneIsTheStartOfALongerOne) {
  const World world(randomTown(9));
  std::vector<Camera> longer = flightOf(world, 2000);
  ASSERT_EQ(longer.size(), 2000U);
  for (const std::size_t frames : {700, 1}) {
    longer.resize(frames);
    EXPECT_EQ(flightOf(world, frames), longer);
  }
}

TEST(Flight, RisesOverTheDemos) {
  for (const char* name : {"demo:city", "demo:forest", "demo:gallery"}) {
    SCOPED_TRACE(name);
    const World world(loadScene({name}));
    expectRiseOver(world, flightOf(world));
  }
}

}  // namespace
}  // namespace sightline::test

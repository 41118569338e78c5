#include "core/demo/city/city.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "core/demo/city/house.h"
#include "core/demo/kit/color.h"
#include "tests/core/demo/demo_checks.h"

namespace sightline::demo {
namespace {

using test::meshOf;

bool isHouse(const Instance& instance) {
  return !instance.motion && std::isdigit(instance.name.back()) != 0 && !instance.name.starts_with("Town wall");
}

/// The ground under a car, a little larger than the car.
Outline footprintOf(const Scene& scene, const Mover& car, double time) {
  const Transform pose = scene.traffic.pose(car, time);
  Outline footprint;
  for (const unsigned corner : {0U, 1U, 5U, 4U})
    footprint.push_back(flattened(transformPoint(pose, car.meshBounds.grown(0.05F).corner(corner))));
  return footprint;
}

bool liesOutsideAnEdge(const Outline& figure, const Outline& other) {
  for (std::size_t i = 0; i < other.size(); ++i)
    if (std::ranges::all_of(figure, [&](const Vec2& corner) { return edgeOf(other, i).depthOf(corner) < 0; }))
      return true;
  return false;
}

TEST(DemoCity, HasTheStatedSize) {
  const SceneDraft city = generateCity();
  std::set<std::string> addresses;
  std::size_t buildingTriangles = 0;
  std::size_t cars = 0;
  for (const Instance& instance : city.instances) {
    const auto triangles = meshOf(city, instance).triangles.size();
    if (instance.motion) {
      ++cars;
      ASSERT_NEAR(triangles, 1400, 50);
    } else if (isHouse(instance)) {
      ASSERT_TRUE(addresses.insert(instance.name).second) << instance.name << " is taken twice";
      buildingTriangles += triangles;
    }
  }
  EXPECT_EQ(cars, 3000U);
  EXPECT_NEAR(buildingTriangles, 1'800'000, 50'000);
}

TEST(DemoCity, StandsOnLevelZeroWithAPleasantTourThatAvoidsTheTraffic) {
  const Scene scene = buildScene(generateCity());
  EXPECT_NEAR(scene.bounds.min.y, 0, 0.01F);
  test::expectPleasantWalk(scene);
  for (const Mover& car : scene.traffic.movers())
    for (std::size_t frame = 0; frame < scene.notes.tour.size(); frame += 10)
      for (const double time : {0.0, static_cast<double>(frame) / kFramesPerSecond}) {
        const Vec2 walker = flattened(Vec3(scene.notes.tour[frame].eye));
        if (glm::distance(flattened(scene.object(car.object).bounds.center()), walker) > 200) continue;
        ASSERT_LT(depthIn(footprintOf(scene, car, time), walker), -0.5F) << "frame " << frame << " at " << time << " s";
      }
}

TEST(DemoCity, CarsStayOnTheRoadwayAndKeepRight) {
  const Scene scene = buildScene(generateCity());
  const RayCaster rays(scene);
  const auto levelAt = [&rays](const Vec2& point) {
    return 2 - rays.firstHit({lifted(point, 2), {0, -1, 0}}).value_or(RayHit{}).distance;
  };
  for (const double time : {0.0, 1.3, 7.7, 31.0, 500.0, 86400.0})
    for (const Mover& car : scene.traffic.movers()) {
      const Outline footprint = footprintOf(scene, car, time);
      for (std::size_t i = 0; i < footprint.size(); ++i)
        for (const float share : {0.0F, 0.5F})
          ASSERT_NEAR(levelAt(edgeOf(footprint, i).at(share)), 0, 0.01F)
              << scene.object(car.object).name << " at " << time;
      const Transform pose = scene.traffic.pose(car, time);
      const Vec3 right = glm::cross(pose[0], Vec3(0, 1, 0));
      ASSERT_TRUE(rays.firstHit({pose[3] + Vec3(0, kKerbHeight / 2, 0), right, 2.5F}))
          << "no kerb on the right at " << time;
    }
}

TEST(DemoCity, CarsNeverTouch) {
  const Scene scene = buildScene(generateCity());
  for (int step = 0; step < 100; ++step) {
    std::vector<Outline> cars;
    for (const Mover& car : scene.traffic.movers()) cars.push_back(footprintOf(scene, car, step * 1.7));
    std::ranges::sort(cars, {}, [](const Outline& car) { return car[0].x; });
    for (auto car = cars.begin(); car != cars.end(); ++car)
      for (auto other = car + 1; other != cars.end() && other->front().x < car->front().x + 10; ++other)
        if (glm::distance(car->front(), other->front()) < 10) {
          ASSERT_TRUE(liesOutsideAnEdge(*car, *other) || liesOutsideAnEdge(*other, *car)) << "step " << step;
        }
  }
}

/// Rays from a room on the first floor, aimed at the house's own vertices and edges as well as anywhere.
void expectLightTight(const Lot& lot, const RayCaster& rays, const Mesh& mesh) {
  const Vec3 room = lifted(glm::mix(lot.front().at(0.5F), lot.back().at(0.5F), 0.5F), 5.5F);
  Random random(lot.seed);
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = mesh.corners(i);
    const Vec3 nudge{random.between(-0.02F, 0.02F), random.between(-0.02F, 0.02F), random.between(-0.02F, 0.02F)};
    for (const Vec3& target : {glm::mix(a, b, random.unit()), glm::mix(b, c, random.unit()) + nudge, c + nudge * 50.0F})
      ASSERT_TRUE(rays.firstOpaqueHit({room, glm::normalize(target - room)})) << lot.address << ", triangle " << i;
  }
}

void expectOpenArchway(const Lot& lot, const RayCaster& rays) {
  const Segment front = lot.front();
  for (const float height : {0.3F, kEyeHeight, 3.0F})
    EXPECT_FALSE(rays.firstHit({lifted(front.at(0.5F) - front.inward(), height), lifted(front.inward())}))
        << lot.address;
}

TEST(DemoCity, HousesAreClosedAndArchwaysOpenInAnyTown) {
  int archways = 0;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Random random(seed);
    const std::vector<Lot> lots = divideIntoLots(planStreets(random), random);
    for (int i = 0; i < 150; ++i) {
      const Lot& lot = pick(lots, random);
      const Scene scene =
          buildScene({.materials = std::vector<Material>(4), .meshes = {buildHouse(lot)}, .instances = {{}}});
      const RayCaster rays(scene);
      expectLightTight(lot, rays, buildHouse(lot));
      if (!lot.hasArchway) continue;
      expectOpenArchway(lot, rays);
      ++archways;
    }
  }
  EXPECT_GT(archways, 10);
}

}  // namespace
}  // namespace sightline::demo

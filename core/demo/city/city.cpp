#include "core/demo/city/city.h"

#include <algorithm>

#include "core/demo/city/cars.h"
#include "core/demo/city/furnishing.h"
#include "core/demo/city/house.h"
#include "core/demo/city/landmarks.h"
#include "core/demo/city/materials.h"
#include "core/demo/city/paving.h"
#include "core/demo/kit/placing.h"
#include "core/demo/kit/stroll.h"
#include "core/support/parallel.h"

namespace sightline::demo {
namespace {

/// Stored object ids depend on the generator: raise this with any change to what it makes.
constexpr std::uint32_t kVersion = 1;
constexpr std::uint64_t kSeed = 1;
constexpr std::size_t kCars = 3000;

/// The way through a yard that starts nearest to a point.
YardCrossing crossingFrom(const Vec2& point, std::span<const Lot> lots) {
  std::vector<YardCrossing> ways;
  for (const YardCrossing& way : yardCrossings(lots)) ways.insert(ways.end(), {way, {way.exit, way.entrance}});
  return std::ranges::min(ways, {},
                          [&point](const YardCrossing& way) { return way.entrance->front().distanceTo(point); });
}

/// Down the avenue towards the cathedral, across its market, and through a courtyard to the street beyond.
std::vector<Vec3> tourWaypoints(const StreetPlan& plan, std::span<const Lot> lots) {
  std::vector<Vec3> way{{149, 0, 1.6F}, {82, 0, 1.6F}, {73.5F, 0, 2.8F}};
  for (const Vec2& point : {Vec2(72, 3.2F), Vec2(56, 13), Vec2(38, 22.5F), Vec2(18, 22.5F)})
    way.push_back(lifted(point, kKerbHeight));
  const YardCrossing crossing = crossingFrom(flattened(way.back()), lots);
  const auto offKerb = [&plan](const Lot* lot, float distance, float level) {
    const Vec2 door = lot->front().at(0.5F);
    return lifted(door - lot->front().inward() * (depthIn(plan.blocks[lot->block].kerb, door) + distance), level);
  };
  way.insert(way.end(), {offKerb(crossing.entrance, 7, kKerbHeight), offKerb(crossing.entrance, 6, 0),
                         offKerb(crossing.entrance, 0.5F, 0), offKerb(crossing.entrance, -0.5F, kKerbHeight)});
  for (const Vec2& point : crossing.path()) way.push_back(lifted(point, kKerbHeight));
  way.insert(way.end(), {offKerb(crossing.exit, -0.5F, kKerbHeight), offKerb(crossing.exit, 1.6F, 0)});
  way.push_back(way.back() + lifted(crossing.exit->front().direction() * 25.0F));
  return way;
}

void addHouses(SceneDraft& draft, std::span<const Lot> lots) {
  std::vector<Mesh> houses(lots.size());
  parallelFor(lots.size(), [&](std::size_t i) { houses[i] = buildHouse(lots[i]); });
  for (std::size_t i = 0; i < lots.size(); ++i) addObject(draft, lots[i].address, std::move(houses[i]));
}

}  // namespace

SceneDraft generateCity() {
  Random random(kSeed);
  const StreetPlan plan = planStreets(random);
  const std::vector<Lot> lots = divideIntoLots(plan, random);
  const std::vector<Vec3> waypoints = tourWaypoints(plan, lots);
  std::vector<Vec2> footpath(waypoints.size());
  std::ranges::transform(waypoints, footpath.begin(), flattened);

  SceneDraft draft{.notes = {.name = "demo:city", .version = kVersion, .tour = strollThrough(waypoints, 0.15)}};
  addTownMaterials(draft);
  addHouses(draft, lots);
  for (std::size_t i = 0; i < plan.boundary.size(); ++i)
    addObject(draft, "Town wall " + std::to_string(i + 1), buildRampart(plan.boundary[i]));
  furnishTown(draft, plan, lots, footpath, random);
  addGround(draft, plan, lots);
  addCars(draft, plan, kCars, random);
  return draft;
}

}  // namespace sightline::demo

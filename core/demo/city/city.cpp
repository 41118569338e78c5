#include "core/demo/city/city.h"

#include <algorithm>
#include <cassert>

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

/// The archway nearest to a point, and the other archway of the same yard.
std::array<const Lot*, 2> archwaysNear(const Vec2& point, std::span<const Lot> lots) {
  std::vector<const Lot*> archways;
  for (const Lot& lot : lots)
    if (lot.hasArchway) archways.push_back(&lot);
  const Lot* first =
      std::ranges::min(archways, {}, [&point](const Lot* lot) { return lot->front().distanceTo(point); });
  const auto second =
      std::ranges::find_if(archways, [first](const Lot* lot) { return lot != first && lot->block == first->block; });
  assert(second != archways.end());
  return {first, *second};
}

/// Down the avenue towards the cathedral, across its market, and through a courtyard to the street beyond.
std::vector<Vec3> tourWaypoints(std::span<const Lot> lots) {
  std::vector<Vec3> way{{-152, 0, 1.6F}, {-82, 0, 1.6F}, {-75, 0, 2.5F}};
  for (const Vec2& point : {Vec2(-72, 3.2F), Vec2(-56, 13), Vec2(-38, 22.5F), Vec2(-18, 22.5F)})
    way.push_back(lifted(point, kKerbHeight));
  const auto [entrance, exit] = archwaysNear(flattened(way.back()), lots);
  const auto before = [](const Segment& wall, float distance, float level) {
    return lifted(wall.at(0.5F) - wall.inward() * distance, level);
  };
  way.insert(way.end(), {before(entrance->front(), 9, kKerbHeight), before(entrance->front(), 7, 0),
                         before(entrance->front(), 2.5F, 0), before(entrance->front(), 0.5F, kKerbHeight),
                         before(entrance->back(), 4, kKerbHeight), before(exit->back(), 4, kKerbHeight),
                         before(exit->front(), 1.5F, kKerbHeight), before(exit->front(), 4.5F, 0)});
  way.push_back(way.back() + lifted(exit->front().direction() * 25.0F));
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
  const std::vector<Vec3> waypoints = tourWaypoints(lots);
  std::vector<Vec2> footpath(waypoints.size());
  std::ranges::transform(waypoints, footpath.begin(), flattened);

  SceneDraft draft{.notes = {.name = "demo:city", .version = kVersion, .tour = strollThrough(waypoints, 0.15)}};
  addTownMaterials(draft);
  addHouses(draft, lots);
  for (std::size_t i = 0; i < plan.boundary.size(); ++i)
    addObject(draft, "Town wall " + std::to_string(i + 1), buildRampart(plan.boundary[i]));
  furnishTown(draft, plan, lots, footpath, random);
  addGround(draft, plan);
  addCars(draft, plan, kCars, random);
  return draft;
}

}  // namespace sightline::demo

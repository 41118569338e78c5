#include "core/walking/walkable_ground.h"

#include <algorithm>

#include "core/support/parallel.h"
#include "core/support/random.h"
#include "core/walking/ground_survey.h"
#include "core/walking/tour.h"

namespace sightline {
namespace {

/// Square metres. Less is a table top or a ledge.
constexpr double kSmallestIsland = 3;
constexpr double kLargestRoof = 10000;

/// Keeps about `most` of the busy tiles, in evenly spread runs of neighbours, and that share of the plains.
double thinOut(PlanTiles& tiles, std::size_t most) {
  constexpr std::size_t kTilesInRun = 16;
  const std::size_t before = tiles.busy.size();
  if (before <= most) return 1;
  const std::size_t stride = (before + most - 1) / most;
  std::size_t tile = 0;
  std::erase_if(tiles.busy, [&](const glm::ivec2&) { return tile++ / kTilesInRun % stride != 0; });
  std::size_t plain = 0;
  std::erase_if(tiles.plains, [&](const Box&) { return plain++ % stride != 0; });
  return static_cast<double>(tiles.busy.size()) / static_cast<double>(before);
}

/// Spots that one can walk between.
struct Island {
  std::vector<std::uint32_t> spots;
  std::size_t underSky = 0;
  std::size_t groundUnderSky = 0;  ///< with no floor below, unlike a roof
};

std::vector<Island> islandsOf(const GroundSurvey& survey) {
  std::vector<Island> islands;
  std::vector<std::uint32_t> numbers(survey.spots.size());
  for (std::uint32_t i = 0; i < survey.spots.size(); ++i) {
    const SurveyedSpot& found = survey.spots[i];
    if (found.island == i) {
      numbers[i] = static_cast<std::uint32_t>(islands.size());
      islands.emplace_back();
    }
    Island& island = islands[numbers[found.island]];
    island.spots.push_back(i);
    island.underSky += found.spot.covered ? 0 : 1;
    island.groundUnderSky += !found.spot.covered && found.lowest ? 1 : 0;
  }
  return islands;
}

/// A room behind a closed door has windows or things in it. The inside of a hollow building shows only its own shell.
bool looksInhabited(const RayCaster& rays, const GroundSurvey& survey, const Island& island) {
  constexpr int kRays = 256;
  constexpr int kFewestWindowRays = 5;
  constexpr std::ptrdiff_t kFewestThings = 12;
  Random random(island.spots.size());
  std::vector<ObjectId> seen;
  int throughWindows = 0;
  for (int i = 0; i < kRays; ++i) {
    const Vec3 eye = survey.spots[island.spots[random.below(island.spots.size())]].spot.feet + kToEye;
    const Vec3 level = heading(random.between(0, kFullTurn));
    const std::optional<RayHit> hit =
        rays.firstHit({eye, glm::normalize(level + Vec3(0, random.between(-0.3F, 0.2F), 0))});
    if (hit && hit->blocksSight)
      seen.push_back(hit->object);
    else
      ++throughWindows;
  }
  std::ranges::sort(seen);
  return throughWindows >= kFewestWindowRays || std::ranges::unique(seen).begin() - seen.begin() >= kFewestThings;
}

/// Marks the islands that people use, as far as geometry can tell.
std::vector<std::uint8_t> chooseIslands(const World& world, const GroundSurvey& survey,
                                        const std::vector<Island>& islands, bool hasPlains) {
  const bool hasOutdoors =
      hasPlains || std::ranges::any_of(islands, [](const Island& island) { return island.groundUnderSky > 0; });
  std::size_t allUnderSky = 0;
  std::size_t largestIndoors = 0;
  for (const Island& island : islands) {
    allUnderSky += island.underSky;
    if (island.underSky == 0) largestIndoors = std::max(largestIndoors, island.spots.size());
  }

  std::vector<std::uint8_t> chosen(islands.size());
  parallelFor(islands.size(), [&](std::size_t i) {
    const Island& island = islands[i];
    if (survey.areaOf(island.spots.size()) < kSmallestIsland) return;
    const bool isGround = survey.areaOf(island.groundUnderSky) >= kSmallestIsland;
    // Terrain can lie above a water plane or a base plate, and then has a floor below it as a roof does.
    const bool isTerrain =
        island.underSky * 2 > allUnderSky && (!hasPlains || survey.areaOf(island.underSky) > kLargestRoof);
    const bool isSealedLevel = !hasOutdoors && island.spots.size() == largestIndoors;
    const bool isIndoors = island.underSky * 2 < island.spots.size();
    chosen[i] = static_cast<std::uint8_t>(isGround || isTerrain || isSealedLevel ||
                                          (isIndoors && looksInhabited(world.rays(), survey, island)));
  });
  return chosen;
}

GroundPatch patchAround(const SurveyedSpot& found, float spacing) {
  const Vec3 half = Vec3(1, found.spot.slope, 1) * (spacing / 2);
  return {{found.spot.feet - half, found.spot.feet + half}, found.links < 4};
}

/// A plain comes in parts, so that its cell can be split.
void addPlain(const Box& plain, std::vector<GroundPatch>& patches) {
  constexpr int kParts = 4;
  const Vec3 size = plain.size() / Vec3(kParts, 1, kParts);
  for (int i = 0; i < kParts * kParts; ++i) {
    const Vec3 low = plain.min + size * Vec3(glm::ivec3(i % kParts, 0, i / kParts));
    patches.push_back({{low, low + size}});
  }
}

}  // namespace

WalkableGround findWalkableGround(const World& world, const Box& area, const StageRunner& run, std::size_t mostTiles) {
  PlanTiles tiles = tilePlan(world.scene(), area);
  const double share = thinOut(tiles, mostTiles);
  const GroundSurvey survey = surveyGround(Footing(world.scene(), world.rays()), tiles, run);
  const std::vector<Island> islands = islandsOf(survey);
  const std::vector<std::uint8_t> chosen = chooseIslands(world, survey, islands, !tiles.plains.empty());

  WalkableGround ground{.share = share};
  for (std::size_t i = 0; i < islands.size(); ++i) {
    if (chosen[i] == 0) continue;
    for (const std::uint32_t spot : islands[i].spots)
      ground.patches.push_back(patchAround(survey.spots[spot], survey.spacing));
  }
  ground.detailedArea = survey.areaOf(ground.patches.size());
  for (const Box& plain : tiles.plains) addPlain(plain, ground.patches);
  return ground;
}

}  // namespace sightline

#include "core/walking/walkable_ground.h"

#include <algorithm>

#include "core/scene/ground/inferred_ground.h"
#include "core/support/parallel.h"
#include "core/support/random.h"
#include "core/walking/ground_survey.h"
#include "core/walking/tour.h"
#include "core/walking/winding.h"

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

enum class Use : std::uint8_t { None, Backstage, Usual };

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

/// What rays from eyes all over an island meet.
struct Surroundings {
  static constexpr int kRays = 256;

  int throughWindows = 0;
  int frontWalls = 0;
  int backFaces = 0;
  double typicalWall = 0;  ///< the median area of the steep triangles
  std::size_t things = 0;
  int risingRays = 0;
  int risingHits = 0;

  /// A room behind a closed door has windows or things in it. A hollow building shows only its own shell.
  bool areInhabited() const { return throughWindows >= 5 || things >= 12; }
  /// A terrace has walls round it, which a roof lacks.
  bool riseAllRound() const { return 4 * risingHits > 3 * risingRays; }
  bool areAllBacks() const { return backFaces > kRays * 95 / 100; }
  bool areMostlyBacks() const { return backFaces > std::max(kRays / 10, 10 * frontWalls); }
  bool areScenery() const { return frontWalls > std::max(kRays / 10, 4 * backFaces); }
};

Surroundings surroundingsOf(const World& world, const GroundSurvey& survey, const Island& island) {
  const Scene& scene = world.scene();
  const RayCaster& rays = world.rays();
  Random random(island.spots.size());
  Surroundings found;
  std::vector<ObjectId> seen;
  std::vector<double> walls;
  for (int i = 0; i < Surroundings::kRays; ++i) {
    const Vec3 eye = survey.spots[island.spots[random.below(island.spots.size())]].spot.feet + kToEye;
    const Vec3 level = heading(random.between(0, kFullTurn));
    const float rise = random.between(-0.3F, 0.2F);
    const std::optional<RayHit> hit = rays.firstHit({eye, glm::normalize(level + Vec3(0, rise, 0))});
    found.risingRays += rise > 0 ? 1 : 0;
    found.risingHits += rise > 0 && hit ? 1 : 0;
    // A shell on inferred ground may be open below, and a large one comes in many pieces.
    if (!hit || !hit->blocksSight) {
      found.throughWindows += hit || rise > 0 || !scene.inferredGround ? 1 : 0;
      continue;
    }
    const bool isFront = isFrontFace(scene, *hit);
    const bool isWall = std::abs(hit->normal.y) < 0.7F;
    found.frontWalls += isFront && isWall ? 1 : 0;
    found.backFaces += isFront ? 0 : 1;
    if (isWall) walls.push_back(glm::length(vectorAreaOf(placedTriangle(scene, hit->object, hit->triangle))));
    seen.push_back(scene.inferredGround && !isFront ? wholeOf(scene, hit->object) : hit->object);
  }
  std::ranges::sort(seen);
  found.things = seen.size() - std::ranges::unique(seen).size();
  std::ranges::sort(walls);
  if (!walls.empty()) found.typicalWall = walls[walls.size() / 2];
  return found;
}

/// Finds the places behind the scenery. The void under a game level shows only back faces, and far coarser ones than
/// the scenery has. With finer ones, it may be a part that is merely wound inside out.
void demoteBackstage(const std::vector<Island>& islands, const std::vector<Surroundings>& surroundings,
                     std::vector<Use>& uses) {
  constexpr double kFarCoarser = 4;
  std::optional<std::size_t> stage;
  for (std::size_t i = 0; i < islands.size(); ++i)
    if (uses[i] != Use::None && surroundings[i].areScenery() &&
        (!stage || islands[i].spots.size() > islands[*stage].spots.size()))
      stage = i;
  for (std::size_t i = 0; stage && i < islands.size(); ++i) {
    if (uses[i] == Use::None || !surroundings[i].areMostlyBacks()) continue;
    if (islands[i].underSky == 0 && surroundings[i].areAllBacks() &&
        surroundings[i].typicalWall > kFarCoarser * surroundings[*stage].typicalWall)
      uses[i] = Use::None;
    else if (islands[i].spots.size() < islands[*stage].spots.size())
      uses[i] = Use::Backstage;
  }
}

/// Marks the islands that people use, as far as geometry can tell.
std::vector<Use> chooseIslands(const World& world, const ImpliedFloors& implied, const GroundSurvey& survey,
                               const std::vector<Island>& islands, bool hasPlains) {
  const bool hasOutdoors =
      hasPlains || std::ranges::any_of(islands, [](const Island& island) { return island.groundUnderSky > 0; });
  const bool isTown = hasPlains || world.scene().inferredGround;
  std::size_t allUnderSky = 0;
  std::size_t largestIndoors = 0;
  for (const Island& island : islands) {
    allUnderSky += island.underSky;
    if (island.underSky == 0) largestIndoors = std::max(largestIndoors, island.spots.size());
  }

  std::vector<Use> uses(islands.size());
  std::vector<Surroundings> surroundings(islands.size());
  parallelFor(islands.size(), [&](std::size_t i) {
    const Island& island = islands[i];
    if (survey.areaOf(island.spots.size()) < kSmallestIsland) return;
    const bool isGround = survey.areaOf(island.groundUnderSky) >= kSmallestIsland;
    // Terrain can lie above a water plane or a base plate, and then has a floor below it as a roof does.
    const bool isTerrain =
        island.underSky * 2 > allUnderSky && (!hasPlains || survey.areaOf(island.underSky) > kLargestRoof);
    const bool isSealedLevel = !hasOutdoors && island.spots.size() == largestIndoors;
    const bool isIndoors = island.underSky * 2 < island.spots.size();
    const bool isStorey = implied.isOnBareStorey(survey.spots[island.spots[island.spots.size() / 2]].spot.feet);
    const bool isInUse = isGround || isTerrain || isSealedLevel || isStorey;
    if (!isInUse && !isIndoors && isTown) return;
    const Surroundings& around = surroundings[i] = surroundingsOf(world, survey, island);
    // In a game level, people also get about by jumps, lifts and ladders.
    const bool isPartOfLevel = !isTown && around.areScenery() && (isIndoors || around.riseAllRound());
    if (isInUse || isPartOfLevel || (isIndoors && around.areInhabited())) uses[i] = Use::Usual;
  });
  demoteBackstage(islands, surroundings, uses);
  return uses;
}

/// Whatever the guesses say, a visitor goes where the tour does.
void chooseAlongTour(const World& world, const GroundSurvey& survey, const std::vector<Island>& islands,
                     std::vector<Use>& uses) {
  constexpr float kHeightOfStep = 0.5F;
  std::vector<Box> steps;
  for (const Camera& camera : tourOf(world)) {
    const Vec3 feet = Vec3(camera.eye) - kToEye;
    const Vec3 reach(survey.spacing / 2, kHeightOfStep, survey.spacing / 2);
    steps.push_back({feet - reach, feet + reach});
  }
  const BoxTree tour(steps);
  for (std::size_t i = 0; i < islands.size(); ++i)
    for (std::size_t spot = 0; spot < islands[i].spots.size() && uses[i] != Use::Usual; ++spot)
      tour.search([&](const Box& box) { return box.contains(survey.spots[islands[i].spots[spot]].spot.feet); },
                  [&](std::uint32_t) { uses[i] = Use::Usual; });
}

GroundPatch patchAround(const SurveyedSpot& found, float spacing, Use use) {
  const Vec3 half = Vec3(1, found.spot.slope, 1) * (spacing / 2);
  return {{found.spot.feet - half, found.spot.feet + half}, found.links < 4, use == Use::Backstage};
}

/// A plain comes in parts, so that its cell can be split.
void addPlain(const Box& plain, const InferredGround* inferred, std::vector<GroundPatch>& patches) {
  constexpr float kSmallPlain = 8;
  const int parts = std::max(plain.size().x, plain.size().z) <= kSmallPlain ? 8 : 4;
  const Vec3 size = plain.size() / Vec3(parts, 1, parts);
  for (int i = 0; i < parts * parts; ++i) {
    const Vec3 low = plain.min + size * Vec3(glm::ivec3(i % parts, 0, i / parts));
    const Box part{low, low + size};
    const Box ground = inferred != nullptr ? inferred->under(part) : Box{};
    patches.push_back({ground.empty() ? part : ground});
  }
}

}  // namespace

WalkableGround findWalkableGround(const World& world, const Box& area, const StageRunner& run, std::size_t mostTiles) {
  const Footing footing(world.scene(), world.rays());
  PlanTiles tiles = tilePlan(world.scene(), footing.implied(), area);
  const double share = thinOut(tiles, mostTiles);
  const GroundSurvey survey = surveyGround(footing, tiles, run);
  const std::vector<Island> islands = islandsOf(survey);
  std::vector<Use> uses = chooseIslands(world, footing.implied(), survey, islands, !tiles.plains.empty());
  chooseAlongTour(world, survey, islands, uses);

  WalkableGround ground{.share = share};
  for (std::size_t i = 0; i < islands.size(); ++i) {
    if (uses[i] == Use::None) continue;
    for (const std::uint32_t spot : islands[i].spots)
      ground.patches.push_back(patchAround(survey.spots[spot], survey.spacing, uses[i]));
  }
  ground.detailedArea = survey.areaOf(ground.patches.size());
  for (const Box& plain : tiles.plains) addPlain(plain, world.scene().inferredGround.get(), ground.patches);
  return ground;
}

}  // namespace sightline

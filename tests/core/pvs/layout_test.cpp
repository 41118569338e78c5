#include <gmock/gmock.h>

#include <atomic>
#include <mutex>
#include <ranges>

#include "core/pvs/bake_scene.h"
#include "core/pvs/layout/bake_budget.h"
#include "core/pvs/runtime/loaded_cells.h"
#include "core/pvs/store/pvs_file.h"
#include "core/support/parallel.h"
#include "core/support/random.h"
#include "core/walking/footing.h"
#include "core/walking/tour.h"
#include "tests/core/pvs/nearness_oracle.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Soup ground(float half) { return quad({-half, 0, -half}, {half, 0, -half}, {half, 0, half}, {-half, 0, half}); }

/// Sixteen hollow blocks of 12 m with streets of 8 m between them, turned about the origin.
struct Town {
  explicit Town(float yaw, float groundHalf = 60) : turn(ViewCell{.yaw = yaw}.frame()), world(build(groundHalf)) {}

  Scene build(float groundHalf) const {
    SceneMaker maker;
    maker.add("ground", ground(groundHalf));
    for (int i = 0; i < 16; ++i) {
      const Vec3 low(glm::ivec3(i % 4 * 20 - 36, 0, i / 4 * 20 - 36));
      maker.add("block", box(low, low + Vec3(12, 9, 12))).draft().instances.back().transform = turn;
    }
    return maker.build();
  }

  DVec3 at(double x, double y, double z) const { return transformPoint(turn, DVec3(x, y, z)); }

  /// At least 30 cm from the walls.
  DVec3 eyeInStreet(Random& random) const {
    const double across = 20.0 * random.below(3) - 20 + random.between(-3.7F, 3.7F);
    const double along = random.between(-40, 40);
    const double height = kEyeHeight + random.between(-0.1F, 0.1F);
    return random.chance(0.5F) ? at(across, height, along) : at(along, height, across);
  }

  DTransform turn;
  World world;
};

std::string bakedBytes(const World& world, BakeSettings settings) {
  const ScratchFolder folder;
  if (!settings.bake) settings.bake = seeingWithin(world.scene(), 25);
  bakeToFile(world, settings, folder.path("town.pvs"));
  return folder.read("town.pvs");
}

LoadedCells baked(const World& world, const BakeSettings& settings = {}) {
  return LoadedCells(PvsFile({"town.pvs", bakedBytes(world, settings)}));
}

bool liesInside(const ViewCell& inner, const ViewCell& outer) {
  for (unsigned i = 0; i < 8; ++i) {
    const DVec3 offset =
        transformPoint(inner.frame(), DVec3(Box{-inner.halfSize, inner.halfSize}.corner(i))) - DVec3(outer.center);
    for (int axis = 0; axis < 3; ++axis)
      if (std::abs(glm::dot(offset, outer.frame()[axis])) > outer.halfSize[axis]) return false;
  }
  return true;
}

TEST(CellGrid, HoldsEveryEyeEvenOnABoundary) {
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    Random random(seed);
    const float size = random.between(0.01F, 9);
    const CellGrid grid({Vec3(random.between(-900, 900)), Vec3(1000)}, size);
    const float range = std::pow(10.0F, random.between(0, 5.9F));
    DVec3 eye{random.between(-range, range), random.between(-range, range), random.between(-range, range)};
    if (random.chance(0.5F)) eye.x = std::round(eye.x / size) * size;
    const auto level = CellGrid::kFinestLevel + static_cast<int>(random.below(5));
    ASSERT_TRUE(holds(grid.cell(grid.keyAt(eye, level).value_or(GridKey{})), eye)) << "seed " << seed;
  }
}

TEST(CellGrid, StartsItsLayersAtTheLowestLevel) {
  const CellGrid grid({{0, -3.25F, 0}, Vec3(10)}, 2);
  const ViewCell cell = grid.cell(grid.keyAt({1, -3, -1}).value_or(GridKey{}));
  EXPECT_EQ(cell, (ViewCell{{1, -2.75F, -1}, {1, 0.5F, 1}}));
  EXPECT_FALSE(holds(cell, {2.001, -3, -1}));
  EXPECT_FALSE(grid.keyAt({1e30, 0, 0}));
}

TEST(Layout, CoversTheStreetsButNotRoofsOrSealedInsides) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const Town town(seed == 0 ? 0 : random.between(0, kFullTurn));
    const LoadedCells cells = baked(town.world, {.cellSize = seed == 3 ? std::optional(2.0F) : std::nullopt});
    for (int i = 0; i < 3000; ++i) ASSERT_TRUE(cells.find(town.eyeInStreet(random))) << "eye " << i;
    EXPECT_FALSE(cells.find(town.at(10, kEyeHeight, 10)));
    EXPECT_FALSE(cells.find(town.at(10, 9 + kEyeHeight, 10)));
  }
}

TEST(Layout, TurnsCellsToFollowAStreet) {
  const Town town(0.5F);
  const LoadedCells cells = baked(town.world);
  int aligned = 0;
  for (int i = 0; i < 12; ++i) {
    const int besideBlock = i % 4 * 20 - 33 + i / 4 * 3;
    const ViewCell cell = cells.find(town.at(3.5, kEyeHeight, besideBlock)).value_or(ViewCell{});
    aligned += std::abs(std::remainder(cell.yaw - 0.5F, kFullTurn / 4)) < 0.05F ? 1 : 0;
  }
  EXPECT_GE(aligned, 8);
}

TEST(Layout, SplitsCellsThatAWallRunsThrough) {
  const World world(SceneMaker()
                        .add("ground", ground(20))
                        .add("wall", quad({-20, 0, -7}, {20, 0, 9}, {20, 4, 9}, {-20, 4, -7}))
                        .add("north", cube({0, 1, 15}))
                        .add("south", cube({0, 1, -15}))
                        .build());
  const LoadedCells cells = baked(world);
  for (int x = -18; x <= 18; ++x) {
    const DVec3 north(x, kEyeHeight, 0.4 * x + 1 + 0.6);
    const DVec3 south(x, kEyeHeight, 0.4 * x + 1 - 0.6);
    ASSERT_TRUE(cells.find(north) && cells.find(south)) << x;
    EXPECT_FALSE(holds(cells.find(north).value_or(ViewCell{}), south)) << x;
  }
}

TEST(Layout, CoversACrouchAndAJumpButGivesAStandingEyeFlatCells) {
  const Town town(0.4F);
  const LoadedCells cells = baked(town.world);
  Random random(1);
  int flat = 0;
  for (int i = 0; i < 1000; ++i) {
    const DVec3 eye = town.eyeInStreet(random);
    for (const double height : {0.75, 2.95}) ASSERT_TRUE(cells.find({eye.x, height, eye.z})) << "eye " << i;
    flat += cells.find(eye).value_or(ViewCell{}).halfSize.y < 0.5F ? 1 : 0;
  }
  EXPECT_GT(flat, 100);
}

TEST(Layout, AChildGetsItsParentsSetOnlyIfItLiesInsideIt) {
  const Town town(1);
  std::mutex mutex;
  std::vector<std::pair<ViewCell, VisibleSet>> parents;
  int children = 0;
  const BakeFunction recording = [&](const ViewCell& cell, const VisibleSet* parent) {
    const std::scoped_lock lock(mutex);
    BakedSet baked = seeingWithin(town.world.scene(), 25)(cell, nullptr);
    if (parent == nullptr) {
      parents.emplace_back(cell, baked.set);
      return baked;
    }
    ++children;
    EXPECT_TRUE(std::ranges::any_of(parents | std::views::reverse, [&](const auto& earlier) {
      return earlier.second == *parent && liesInside(cell, earlier.first);
    }));
    return baked;
  };
  bakedBytes(town.world, {.quick = true, .bake = recording});
  EXPECT_GT(children, 100);
}

/// Sees everything from a cell that is wider than `width`, and nothing from any other.
BakeFunction gainingOnlyBelow(float width, const Scene& scene, float cost, std::atomic<int>& bakes) {
  return [=, &scene, &bakes](const ViewCell& cell, const VisibleSet*) {
    ++bakes;
    const bool isNarrow = 2 * std::max(cell.halfSize.x, cell.halfSize.z) < width;
    return BakedSet{isNarrow ? VisibleSet{} : seeingWithin(scene, 1000)(cell, nullptr).set, cost};
  };
}

TEST(Layout, FindsAGainThatOnlyTheSmallestCellsBring) {
  const Town town(0, 40);
  std::atomic<int> bakes = 0;
  const LoadedCells cells = baked(town.world, {.bake = gainingOnlyBelow(2.5F, town.world.scene(), 1, bakes)});
  Random random(1);
  int narrow = 0;
  for (int i = 0; i < 500; ++i)
    narrow +=
        largestComponent(cells.find(town.eyeInStreet(random)).value_or(ViewCell{.halfSize = Vec3(9)}).halfSize) < 1.25F
            ? 1
            : 0;
  EXPECT_GT(narrow, 450);
}

TEST(Layout, SpendsItsBudgetAndStoresOnlyTheCellsThatSaveSomething) {
  constexpr float kCost = 1e5;
  const Town town(0.2F);
  for (const bool quick : {false, true}) {
    std::atomic<int> bakes = 0;
    const BakeSettings settings{.quick = quick, .bake = gainingOnlyBelow(0, town.world.scene(), kCost, bakes)};
    const std::size_t stored = baked(town.world, settings).file()->cellCount();
    EXPECT_NEAR(static_cast<double>(bakes) * kCost / BakeBudget::of(settings).cost, 1.1, 0.3) << quick;
    EXPECT_TRUE(quick || 2 * static_cast<int>(stored) < bakes) << stored << " of " << bakes;
  }
}

TEST(Layout, LeavesCellsWholeWhereAllIsInSight) {
  const World world(SceneMaker().add("ground", ground(20)).add("post", box({0, 0, 0}, {0.2F, 3, 0.2F})).build());
  std::atomic<int> bakes = 0;
  bakedBytes(world, {.bake = gainingOnlyBelow(0, world.scene(), 1, bakes)});
  EXPECT_LT(bakes, 100);
}

TEST(Layout, CoversWideEmptyGroundWithFewCells) {
  const Town town(0, 5000);
  const LoadedCells cells = baked(town.world, {.bake = seeingWithin(town.world.scene(), 10000)});
  EXPECT_LT(cells.file()->cellCount(), 1500);
  Random random(1);
  for (int i = 0; i < 1000; ++i)
    ASSERT_TRUE(cells.find({random.between(40, 5000), kEyeHeight, random.between(-5000, 5000)})) << "eye " << i;
}

TEST(Layout, HoldsThePathsCamerasWhereverTheyAre) {
  const Town town(0.3F);
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    BakeSettings settings{.eyes = {town.at(4, 2, 10), town.at(10, 9, 10), {0, 0, 0}, {9e5, -4e5, 0.1}}};
    for (DVec3 eye(0); settings.eyes.size() < 300; settings.eyes.push_back(eye))
      eye += DVec3{random.between(-0.5F, 1), random.between(-0.5F, 0.5F), random.between(-0.5F, 1)};
    if (seed % 2 == 1) settings.cellSize = random.between(0.1F, 3);
    const LoadedCells cells = baked(town.world, settings);
    for (const DVec3& eye : settings.eyes) ASSERT_TRUE(cells.find(eye)) << "seed " << seed;
    EXPECT_FALSE(cells.find({-30, 2, -30}));
  }
}

TEST(Layout, ARegionLimitsTheBakeOrFillsTheAir) {
  const Town town(0);
  const Box region{{-10, 0, -10}, {10, 14, 10}};
  const LoadedCells onFoot = baked(town.world, {.region = region});
  EXPECT_TRUE(onFoot.find({0, kEyeHeight, 9}));
  EXPECT_FALSE(onFoot.find({0, kEyeHeight, 14}));
  EXPECT_FALSE(onFoot.find({0, 10, 0}));

  for (const std::optional<float> size : {std::optional<float>(), std::optional(4.0F)}) {
    const LoadedCells inAir = baked(town.world, {.cellSize = size, .region = region, .fillRegion = true});
    Random random(1);
    for (int i = 0; i < 2000; ++i)
      ASSERT_TRUE(inAir.find({random.between(-10, 10), random.between(0, 14), random.between(-10, 10)})) << i;
    EXPECT_FALSE(inAir.find({0, 16, 0}));
  }
}

TEST(Bake, RefusesWhatCannotBeBaked) {
  const Town town(0, 5000);
  const auto refused = [&](const BakeSettings& settings, const std::string& reason) {
    EXPECT_THAT([&] { bakedBytes(town.world, settings); }, ThrowsMessage<InputError>(HasSubstr(reason)));
  };
  refused({.cellSize = 0.1F}, "more than");
  refused({.cellSize = 1e-9F}, "between");
  refused({.eyes = {{1e20, 0, 0}}}, "too far");
  refused({.region = Box{{0, 50, 0}, {9, 60, 9}}}, "--air");
  refused({.fillRegion = true}, "needs --region");
}

TEST(Bake, GivesTheSameBytesWithAnyNumberOfThreads) {
  const int threads = threadLimit();
  const std::string parallel = bakedBytes(Town(0.7F).world, {});
  limitThreads(1);
  const std::string serial = bakedBytes(Town(0.7F).world, {});
  limitThreads(threads);
  EXPECT_TRUE(parallel == serial);
}

TEST(Bake, ReportsTheMeanHiddenShareOfTriangles) {
  const World world(
      SceneMaker().add("a", cube({0, 0, 0})).add("b", cube({3, 0, 0})).add("c", cube({50, 0, 0})).build());
  const ScratchFolder folder;
  const BakeReport report = bakeToFile(
      world, {.cellSize = 1, .eyes = {{1, 0, 0}, {1.5, 0, 0}, {49, 0, 0}}, .bake = seeingWithin(world.scene(), 5)},
      folder.path("a.pvs"));
  EXPECT_EQ(report.cells, 2);
  EXPECT_EQ(report.bytes, folder.read("a.pvs").size());
  EXPECT_DOUBLE_EQ(report.hiddenFraction, 0.5);
}

TEST(Bake, CancellingLeavesAnOlderFileAlone) {
  const Town town(0);
  const ScratchFolder folder;
  const std::string file = folder.write("town.pvs", "older");
  const Progress halfway([](std::string_view stage, double done) { return stage != "Baking cells" || done < 0.5; });
  EXPECT_THROW(bakeToFile(town.world, {.bake = seeingWithin(town.world.scene(), 5)}, file, halfway), Cancelled);
  EXPECT_EQ(folder.read("town.pvs"), "older");
}

TEST(Bake, NamesTheFileBesideAScene) {
  EXPECT_EQ(pvsFileBeside("maps/old.town.glb"), "maps/old.town.pvs");
  EXPECT_EQ(pvsFileBeside("v1.2/town"), "v1.2/town.pvs");
  EXPECT_EQ(pvsFileBeside("town.obj"), "town.pvs");
  EXPECT_EQ(pvsFileBeside("demo:city"), "demo-city.pvs");
}

}  // namespace
}  // namespace sightline::test

#include "core/pvs/pvs_culler.h"

#include <gmock/gmock.h>

#include <future>
#include <semaphore>

#include "core/culling/frustum_culler.h"
#include "core/pvs/bake_scene.h"
#include "core/pvs/runtime/bake_plan.h"
#include "core/support/random.h"
#include "tests/core/pvs/nearness_oracle.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

View lookingEastFrom(const DVec3& eye) { return {{eye, eye + DVec3(1, 0, 0)}}; }

std::vector<ObjectId> sorted(std::vector<ObjectId> objects) {
  std::ranges::sort(objects);
  return objects;
}

Scene cubesAndCars() {
  Random random(1);
  SceneMaker maker;
  for (int i = 0; i < 200; ++i) maker.add("cube", cube({random.between(-40, 40), 0.5F, random.between(-40, 40)}));
  for (const float half : {5.0F, 12.0F, 25.0F})
    maker.addMover("car", cube({0, 0.5F, 0}), {{{-half, 0, -half}, {half, 0, -half}, {half, 0, half}}, 7}, half);
  return maker.build();
}

class Pvs : public testing::Test {
 protected:
  static constexpr float kRange = 10;

  /// Recomputes a frame with no store, no differences and no history.
  std::vector<ObjectId> expected(const View& view) const {
    const Vec3 low(glm::floor(view.camera.eye / DVec3(2, 1, 2)) * DVec3(2, 1, 2));
    const Box sight = Box{low, low + Vec3(2, 1, 2)}.grown(kRange);
    std::vector<ObjectId> objects = FrustumCuller(scene).cull(view).visible;
    std::erase_if(objects, [&](ObjectId id) {
      const Mover* mover = scene.traffic.find(id);
      return !sight.overlaps(mover != nullptr
                                 ? scene.traffic.regions()[indexOf(scene.traffic.regionOf(*mover, view.time))]
                                 : scene.object(id).bounds);
    });
    return sorted(objects);
  }

  CullerOptions inBackground(const std::string& file = "") {
    return {.pvsFile = file, .onBackgroundResult = [this] { news.release(); }};
  }

  void waitUntilIdle(const PvsCuller& culler) {
    while (culler.progress().cellsQueued > 0) news.acquire();
  }

  std::string bakedAt(const DVec3& eye) const {
    bakeToFile(world, {.cellSize = 2, .eyes = {eye}, .bake = oracle}, folder.path("a.pvs"));
    return folder.path("a.pvs");
  }

  World world{cubesAndCars()};
  const Scene& scene = world.scene();
  BakeFunction oracle = seeingWithin(scene, kRange);
  ScratchFolder folder;
  std::counting_semaphore<> news{0};
};

TEST_F(Pvs, DrawsTheSetInTheFrustumWithMoversByTheirRegions) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    Random random(seed);
    PvsCuller culler(world, {}, oracle);
    DVec3 eye(0, 1.5, 0);
    std::size_t carsDrawn = 0;
    for (int frame = 0; frame < 600; ++frame) {
      const DVec3 step{random.between(-1, 1), random.between(-0.1F, 0.1F), random.between(-1, 1)};
      eye = random.chance(0.03F) ? step * 20.0 : eye + step;
      const View view{{eye, eye + step}, frame * 0.1};
      const CullResult& result = culler.cull(view);
      ASSERT_FALSE(result.fallback);
      ASSERT_EQ(sorted(result.visible), expected(view)) << "seed " << seed << ", frame " << frame;
      carsDrawn += std::ranges::count_if(result.visible, [&](ObjectId id) { return scene.object(id).moves; });
    }
    EXPECT_GT(carsDrawn, 0);
  }
}

TEST_F(Pvs, BakesACellOnceAndCountsTheCellsEntered) {
  int bakes = 0;
  PvsCuller culler(world, {}, [&](const ViewCell& cell, const VisibleSet*) {
    ++bakes;
    return oracle(cell, nullptr);
  });
  std::vector<std::uint32_t> events;
  std::vector<bool> baked;
  for (const double x : {0.5, 1.5, 2.5, 1.0}) {
    const CullResult& result = culler.cull(lookingEastFrom({x, 1.5, 1}));
    events.push_back(result.events);
    baked.push_back(result.bakeMilliseconds > 0);
  }
  EXPECT_THAT(events, ElementsAre(1, 0, 1, 1));
  EXPECT_THAT(baked, ElementsAre(true, false, true, false));
  EXPECT_EQ(bakes, 2);

  EXPECT_TRUE(culler.cull(lookingEastFrom({-1e15, 0, 0})).fallback);
  EXPECT_THAT(culler.status(), HasSubstr("too far"));
}

TEST_F(Pvs, FallsBackJustOutsideTheCellsOfAFile) {
  PvsCuller culler(world, {.pvsFile = bakedAt({1, 1.5, 1})}, oracle);
  const View inside = lookingEastFrom({1.999, 1.5, 1});
  EXPECT_EQ(sorted(culler.cull(inside).visible), expected(inside));

  const View outside = lookingEastFrom({2.001, 1.5, 1});
  const CullResult& result = culler.cull(outside);
  EXPECT_TRUE(result.fallback);
  ASSERT_EQ(result.visible, FrustumCuller(scene).cull(outside).visible);
  EXPECT_THAT(culler.explain(result.visible.front()).text, HasSubstr("outside the baked cells"));
}

TEST_F(Pvs, ShowsNearbyCellsWithTheCurrentOneActive) {
  PvsCuller culler(world, {}, oracle);
  for (const double x : {500.0, 1.0, 3.0}) culler.cull(lookingEastFrom({x, 1.5, 1}));
  const Trace trace = culler.trace({.overlay = Overlay::Cells});
  ASSERT_EQ(trace.cuboids.size(), 2);
  for (const Trace::Cuboid& cuboid : trace.cuboids)
    EXPECT_EQ(cuboid.role, cuboid.frame[3].x == 3 ? Role::Active : Role::Context);
}

TEST_F(Pvs, NeverWaitsForTheBackgroundAndThenUsesItsCells) {
  std::promise<void> permission;
  const std::shared_future<void> permitted = permission.get_future();
  PvsCuller culler(world, inBackground(), [&](const ViewCell& cell, const VisibleSet*) {
    permitted.wait();
    return oracle(cell, nullptr);
  });
  EXPECT_TRUE(culler.cull(lookingEastFrom({1, 1.5, 1})).fallback);
  EXPECT_THAT(culler.status(), HasSubstr("being baked"));
  permission.set_value();
  waitUntilIdle(culler);

  culler.pauseBaking();
  for (const DVec3& eye : {DVec3(1, 1.5, 1), DVec3(5, 1.5, -3), DVec3(1, 2.5, 1)})
    EXPECT_EQ(sorted(culler.cull(lookingEastFrom(eye)).visible), expected(lookingEastFrom(eye)));
}

TEST_F(Pvs, PausesResumesAndSavesOldAndNewCells) {
  PvsCuller culler(world, inBackground(bakedAt({21, 1.5, 1})), oracle);
  culler.pauseBaking();
  EXPECT_TRUE(culler.cull(lookingEastFrom({1, 1.5, 1})).fallback);
  EXPECT_THAT(culler.status(), HasSubstr("paused"));
  EXPECT_EQ(culler.progress().cellsDone, 0);
  culler.resumeBaking();
  waitUntilIdle(culler);
  EXPECT_EQ(culler.save(folder.path("b.pvs")), culler.progress().cellsDone + 1);

  PvsCuller reopened(world, {.pvsFile = folder.path("b.pvs")}, oracle);
  for (const double x : {1.0, 21.0, -3.0})
    EXPECT_EQ(sorted(reopened.cull(lookingEastFrom({x, 1.5, 1})).visible), expected(lookingEastFrom({x, 1.5, 1})));
}

TEST_F(Pvs, ACoarseCellOfAFileIsRefinedInTheBackgroundAndAFineOneIsLeftAlone) {
  const View view = lookingEastFrom({1, 1.5, 1});
  bakeToFile(world, {.cellSize = 30, .eyes = {view.camera.eye}, .bake = oracle}, folder.path("coarse.pvs"));
  PvsCuller coarse(world, inBackground(folder.path("coarse.pvs")), oracle);
  coarse.pauseBaking();
  EXPECT_FALSE(coarse.cull(view).fallback);
  EXPECT_GT(coarse.cull(view).visible.size(), 2 * expected(view).size());
  coarse.resumeBaking();
  waitUntilIdle(coarse);
  EXPECT_EQ(sorted(coarse.cull(view).visible), expected(view));

  PvsCuller fine(world, inBackground(bakedAt(view.camera.eye)), oracle);
  fine.cull(view);
  EXPECT_EQ(fine.progress().cellsQueued, 0);
}

TEST_F(Pvs, RefiningNeverBringsBackWhatTheFileHides) {
  const View view = lookingEastFrom({1, 1.5, 1});
  const ObjectId hidden = expected(view).front();
  const BakeFunction sharper = [&](const ViewCell& cell, const VisibleSet*) {
    BakedSet baked = oracle(cell, nullptr);
    std::erase(baked.set, indexOf(hidden));
    return baked;
  };
  bakeToFile(world, {.cellSize = 30, .eyes = {view.camera.eye}, .bake = sharper}, folder.path("a.pvs"));
  PvsCuller culler(world, inBackground(folder.path("a.pvs")), oracle);
  culler.cull(view);
  waitUntilIdle(culler);
  std::vector<ObjectId> both = expected(view);
  std::erase(both, hidden);
  EXPECT_EQ(sorted(culler.cull(view).visible), both);
  EXPECT_THAT(culler.explain(hidden).text, HasSubstr("No point of this 30 x 1 x 30 m cell"));
}

TEST_F(Pvs, AFileThatChangesWhileOpenFailsACommandButNotTheViewer) {
  const View view = lookingEastFrom({1, 1.5, 1});
  for (const auto& [bytes, cause] : {std::pair(std::string(), "truncated"), {std::string(9000, 'x'), "damaged"}}) {
    const std::string file = bakedAt(view.camera.eye);
    PvsCuller command(world, {.pvsFile = file}, oracle);
    PvsCuller viewer(world, inBackground(file), oracle);
    viewer.pauseBaking();
    folder.write("a.pvs", bytes);
    const auto namesTheCause = testing::AllOf(HasSubstr("a.pvs"), HasSubstr(cause));

    EXPECT_THAT([&] { command.cull(view); }, testing::ThrowsMessage<InputError>(namesTheCause));
    EXPECT_TRUE(viewer.cull(view).fallback);
    EXPECT_EQ(viewer.cull(view).visible, FrustumCuller(scene).cull(view).visible);
    EXPECT_THAT(viewer.status(), namesTheCause);
    viewer.resumeBaking();
    waitUntilIdle(viewer);
    EXPECT_EQ(sorted(viewer.cull(view).visible), expected(view));
    EXPECT_THAT(viewer.status(), namesTheCause);
  }
}

TEST_F(Pvs, KeepsToItsFileWhenABakeReplacesIt) {
  PvsCuller culler(world, {.pvsFile = bakedAt({1, 1.5, 1})}, oracle);
  bakedAt({21, 1.5, 1});
  const View view = lookingEastFrom({1, 1.5, 1});
  EXPECT_EQ(sorted(culler.cull(view).visible), expected(view));
  EXPECT_EQ(culler.save(folder.path("a.pvs")), 1);
}

TEST_F(Pvs, ReportsAFailureInTheBackground) {
  PvsCuller culler(world, inBackground(),
                   [](const ViewCell&, const VisibleSet*) -> BakedSet { throw std::runtime_error("no memory"); });
  culler.cull(lookingEastFrom({1, 1.5, 1}));
  news.acquire();
  EXPECT_TRUE(culler.cull(lookingEastFrom({1, 1.5, 1})).fallback);
  EXPECT_THAT(culler.status(), HasSubstr("no memory"));
}

TEST_F(Pvs, AFullCacheStartsAfreshAndStillAnswersRightly) {
  GridCache cache(CellGrid(scene.bounds, 2), {}, 1000);
  CurrentSet current(scene);
  for (int x = -20; x < 20; ++x) {
    const ViewCell cell = cache.grid().cell({x, 1, 0});
    cache.add({x, 1, 0}, oracle(cell, nullptr).set);
    ASSERT_EQ(cache.enter(cell.center, current), cell);
    VisibleSet members;
    for (const CurrentSet::Member& member : current.members()) members.push_back(member.number);
    ASSERT_THAT(members, testing::UnorderedElementsAreArray(oracle(cell, nullptr).set));
    ASSERT_LT(cache.copyOfStore().bytesInMemory(), 2000);
  }
}

TEST_F(Pvs, PlansAheadOfTheCameraAndCoarserWhenItIsFast) {
  const GridCache cache(CellGrid(scene.bounds, 2));
  const LoadedCells none(std::nullopt);
  const std::vector<GridKey> walking = planBaking({{1, 1.5, 1}, {4, 0, 0}}, 0.01, cache, none);
  EXPECT_THAT(std::span(walking).first(3), ElementsAre(GridKey{0, 1, 0}, GridKey{1, 1, 0}, GridKey{2, 1, 0}));

  const std::vector<GridKey> racing = planBaking({{1, 1.5, 1}, {40, 0, 0}}, 0.2, cache, none);
  EXPECT_GT(racing.front().level, 0);
  EXPECT_TRUE(holds(cache.grid().cell(racing.front()), {9, 1.5, 1}));
  EXPECT_THAT(racing, testing::Contains(GridKey{0, 1, 0}));
}

TEST(PvsNearAWall, TakesACellThatTheWallDoesNotRunThrough) {
  for (const float wall : {0.9F, 1.33F, 2.0F}) {
    const World world(SceneMaker()
                          .add("wall", quad({wall, 0, -40}, {wall, 0, 40}, {wall, 30, 40}, {wall, 30, -40}))
                          .add("beyond", cube({9, 1.5F, 1}))
                          .build());
    const View view = lookingEastFrom({wall - 0.2, 1.5, 1});
    PvsCuller culler(world, {});
    EXPECT_THAT(culler.cull(view).visible, ElementsAre(ObjectId{0})) << wall;
    EXPECT_THAT(culler.explain(ObjectId{1}).occluders, ElementsAre(ObjectId{0}));
    EXPECT_THAT(culler.cull(lookingEastFrom({wall + 0.01, 1.5, 1})).visible, testing::Contains(ObjectId{1}));
    EXPECT_EQ(PvsCuller(world, {.cellSize = 2}).cull(view).visible.size(), 2) << "a size that was asked for is kept";
  }
}

TEST(PvsExplanation, NamesWhatHidesAnObject) {
  const World world(SceneMaker()
                        .add("left", quad({10, 0, -40}, {10, 0, 1}, {10, 30, 1}, {10, 30, -40}))
                        .add("right", quad({10, 0, 1}, {10, 0, 40}, {10, 30, 40}, {10, 30, 1}))
                        .add("hidden", cube({30, 3, 1}, 4))
                        .add("behind", cube({-30, 2, 1}))
                        .addMover("car", cube({0, 1, 0}), {{{30, 0, 20}, {34, 0, 20}, {34, 0, 24}}, 1})
                        .build());
  PvsCuller culler(world, {});
  culler.cull(lookingEastFrom({1, 1.5, 1}));
  EXPECT_THAT(culler.explain(ObjectId{0}).text, HasSubstr("may be seen from somewhere in this 2 x 1 x 2 m cell"));
  EXPECT_EQ(culler.explain(ObjectId{3}).verdict, Verdict::OutsideFrustum);
  EXPECT_THAT(culler.explain(ObjectId{4}).occluders, testing::Contains(ObjectId{1}));

  const Explanation hidden = culler.explain(ObjectId{2});
  EXPECT_EQ(hidden.verdict, Verdict::Occluded);
  EXPECT_THAT(sorted(hidden.occluders), ElementsAre(ObjectId{0}, ObjectId{1}));
  EXPECT_THAT(hidden.text, testing::MatchesRegex("Hidden from here by (left and right|right and left) together\\. "
                                                 "No point of this 2 x 1 x 2 m cell sees it\\."));
}

}  // namespace
}  // namespace sightline::test

#include <gmock/gmock.h>

#include "core/exact/view_count.h"
#include "core/pvs/bake_scene.h"
#include "core/pvs/cell_visibility.h"
#include "core/pvs/exact_cell.h"
#include "core/pvs/pvs_culler.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Not;

const ViewCell kCellBeforeSlit{{1, 1.5F, 1}, {1, 0.5F, 1}};
const View kViewOfSlit{{{1, 1.5, 1}, {1, 1.5, -10}}};
constexpr ObjectId kBehindWalls{2};

Soup wallFrom(float left, float right, float z) {
  return quad({left, -20, z}, {right, -20, z}, {right, 20, z}, {left, 20, z});
}

/// Two walls that overlap by `overlap`, which is too little for a depth map. A negative one leaves a slit.
SceneMaker staggeredWalls(float overlap) {
  SceneMaker maker;
  maker.add("left", wallFrom(-20, 1 + overlap, -10)).add("right", wallFrom(1, 20, -10.01F));
  return maker;
}

TEST(ExactCell, TellsAHairlineOverlapFromAHairlineSlit) {
  for (const float overlap : {0.003F, -0.003F}) {
    const World world(staggeredWalls(overlap).add("shed", cube({1, 1.5, -30})).build());
    const VisibleSet loose = bakeCell(world, kCellBeforeSlit).set;
    ASSERT_THAT(loose, ElementsAre(0, 1, 2));
    EXPECT_EQ(tightenedSet(world, kCellBeforeSlit, loose).size(), overlap > 0 ? 2 : 3);
  }
}

TEST(ExactCell, ALineToTheBoxIsNoSightOfTheObject) {
  const World world(staggeredWalls(-0.1F).add("posts", cube({-8, 1.5, -30}) + cube({10, 1.5, -30})).build());
  const TargetSight sight = sightOfMember(world, kCellBeforeSlit, 2, kWorkForOneAnswer);
  EXPECT_EQ(sight.sight, Sight::Hidden);
  EXPECT_THAT(sight.occluders, ElementsAre(ObjectId{0}, ObjectId{1}));
  EXPECT_EQ(sightOfMember(world, kCellBeforeSlit, 2, 0).sight, Sight::Undecided);
}

TEST(ExactCell, DropsTrafficBehindTheWallsButNotRoundTheCell) {
  const auto regionsKept = [](float z) {
    const Route route{{{0, 1, z}, {2, 1, z}, {2, 1, z + 1}}, 1};
    const World world(staggeredWalls(0.003F).addMover("bus", cube({0, 0, 0}, 6), route).build());
    return exactVisibility(world)(kCellBeforeSlit, nullptr).set.size() - 2;
  };
  EXPECT_EQ(regionsKept(-30), 0);
  EXPECT_GT(regionsKept(1), 0);
}

TEST(ExactCell, AFileIsExplainedByTheMethodThatProvedIt) {
  const World world(staggeredWalls(0.003F).add("shed", cube({1, 1.5, -30})).build());
  const ScratchFolder folder;
  for (const std::optional<float> cellSize : {std::optional(2.0F), std::optional<float>()}) {
    bakeToFile(world, {.cellSize = cellSize, .eyes = {kViewOfSlit.camera.eye}, .exact = true},
               folder.path("exact.pvs"));
    PvsCuller culler(world, {.pvsFile = folder.path("exact.pvs")});
    EXPECT_THAT(culler.cull(kViewOfSlit).visible, Not(Contains(kBehindWalls)));
    const Explanation explanation = culler.explain(kBehindWalls);
    EXPECT_EQ(explanation.method, "exact");
    EXPECT_THAT(explanation.occluders, ElementsAre(ObjectId{0}, ObjectId{1}));
  }
}

TEST(ViewCount, CountsWhatShowsInTheFrustumAndOwnsUpToWhatItSkips) {
  const World world(staggeredWalls(0.003F)
                        .add("shed", cube({1, 1.5, -30}))
                        .add("posts beside the view", cube({-15, 1.5, -2}) + cube({15, 1.5, -2}))
                        .build());
  const std::array all{ObjectId{0}, ObjectId{1}, ObjectId{2}, ObjectId{3}};
  const ViewCount count = countVisible(world, kViewOfSlit, all, kWorkForOneAnswer);
  EXPECT_EQ(count.objects, 2);
  EXPECT_EQ(count.triangles, 4);
  EXPECT_EQ(count.undecided, 0);
  EXPECT_EQ(countVisible(world, kViewOfSlit, all, 0).undecided, 4);
}

}  // namespace
}  // namespace sightline::test

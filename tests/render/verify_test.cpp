#include "render/verify/verify.h"

#include <gmock/gmock.h>

#include "core/culling/frustum_culler.h"
#include "core/support/random.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr Resolution kCheckedSize{160, 90};
const Material kGlass{.transmission = 1};

/// Keeps what is in the frustum, except for the objects that are named "dropped".
class LossyCuller final : public Culler {
 public:
  explicit LossyCuller(const Scene& scene, bool approximate = false)
      : scene_(scene), frustum_(scene), approximate_(approximate) {}

  const CullResult& cull(const View& view) override {
    result_ = frustum_.cull(view);
    result_.approximate = approximate_;
    std::erase_if(result_.visible, [&](ObjectId object) { return scene_.object(object).name == "dropped"; });
    return result_;
  }
  Explanation explain(ObjectId object) override { return frustum_.explain(object); }

 private:
  const Scene& scene_;
  FrustumCuller frustum_;
  bool approximate_;
  CullResult result_;
};

Soup wall(float distance, float left = -50, float right = 50) {
  return quad({left, -50, -distance}, {right, -50, -distance}, {right, 50, -distance}, {left, 50, -distance});
}

/// It passes in front of the default camera after two seconds.
Route street(float distance) { return {{{-20, 0, -distance}, {20, 0, -distance}, {20, 0, -90}, {-20, 0, -90}}, 10}; }

std::vector<std::uint32_t> idsOf(const Verification& verification) {
  std::vector<std::uint32_t> ids(verification.losses.size());
  std::ranges::transform(verification.losses, ids.begin(), [](const Loss& loss) { return indexOf(loss.object); });
  return ids;
}

class VerifyTest : public testing::TestWithParam<VerifyMethod> {
 protected:
  static Verification check(const SceneMaker& maker, const std::vector<View>& views = {View()},
                            VerifyMethod method = GetParam()) {
    const World world(maker.build());
    LossyCuller culler(world.scene());
    return verify(world, culler, views, method, kCheckedSize);
  }

 private:
  HeadlessContext context_;
};

TEST_P(VerifyTest, CatchesAVisibleObjectAndMeasuresItsShare) {
  const Verification found = check(SceneMaker().add("back", wall(9)).add("dropped", wall(5, 0)), {View(), View()});
  EXPECT_THAT(idsOf(found), ElementsAre(1));
  EXPECT_EQ(found.lost, 2);
  EXPECT_NEAR(found.wrongPixels, 0.5, 0.01);
  EXPECT_EQ(found.kept, 1);
  EXPECT_EQ(found.seen, 2);
}

TEST_P(VerifyTest, AcceptsTheCullingOfAHiddenObject) {
  const Verification found =
      check(SceneMaker().add("wall", wall(5)).add("dropped", cube({0, 0, -9})).add("dropped", wall(7), kGlass));
  EXPECT_EQ(found.lost, 0);
  EXPECT_EQ(found.wrongPixels, 0);
  EXPECT_EQ(found.seen, 1);
}

TEST_P(VerifyTest, SeeThroughSurfacesAreSeenAndHideNothing) {
  SceneMaker maker;
  maker.add("pane", wall(2), kGlass).add("leaves", wall(3), {.alphaMode = AlphaMode::Mask});
  maker.add("dropped", wall(4), {.alphaMode = AlphaMode::Blend}).add("dropped", cube({0, 0, -9}));
  const Verification found = check(maker);
  EXPECT_THAT(idsOf(found), ElementsAre(2, 3));
  EXPECT_EQ(found.seen, 4);
}

TEST_P(VerifyTest, CoincidentSurfacesAreNoLossButAPosterIs) {
  const auto slanted = [](float half, float lift) {
    const auto at = [&](float x, float y) { return Vec3(x, y, lift - 9 + 0.7F * x + 0.3F * y); };
    return quad(at(-half, -half), at(half, -half), at(half, half), at(-half, half));
  };
  EXPECT_THAT(idsOf(check(SceneMaker().add("wall", slanted(7, 0)).add("dropped", slanted(3.3F, 0)))), IsEmpty());
  EXPECT_THAT(idsOf(check(SceneMaker().add("wall", slanted(7, 0)).add("dropped", slanted(3.3F, 0.002F)))),
              ElementsAre(1));
}

TEST_P(VerifyTest, CatchesAnObjectBehindAGapOfACentimetre) {
  SceneMaker maker;
  maker.add("wall", wall(2, -50, 0) + wall(2, 0.01F)).add("dropped", wall(9));
  std::vector<View> views(12);
  for (std::size_t i = 0; i < views.size(); ++i) views[i].camera.target.x = 0.003 * static_cast<double>(i);
  EXPECT_THAT(idsOf(check(maker, views)), ElementsAre(1));
}

TEST_P(VerifyTest, CatchesALossBehindAFarInstanceWithAGapFinerThanFloatsAreThere) {
  for (const double far : {1.4e5, 3e5}) {
    SceneMaker maker;
    for (const auto& [name, soup] :
         {std::pair("wall", wall(0.5F, -50, -0.006F) + wall(0.5F, 0.006F)), std::pair("dropped", wall(9))}) {
      maker.add(name, soup).draft().instances.back().transform[3].x = far;
      maker.addInstance("other side", {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-far, 0, 0}});
    }
    const Verification found = check(maker, {{{{far + 0.001, 0, 0}, {far, 0, -9}}}});
    EXPECT_THAT(idsOf(found), ElementsAre(2)) << far;
    EXPECT_EQ(found.seen, 2) << far;
  }
}

TEST_P(VerifyTest, CountsNoCulledObjectAsSeenUnlessItIsLost) {
  const Verification found = check(SceneMaker().add("dropped", wall(5, 0, 2)).add("wall", wall(5.000001F)));
  EXPECT_EQ(found.lost, 0);
  EXPECT_EQ(found.seen, 1);
}

TEST_P(VerifyTest, CatchesAMoverOnlyWhileItIsInSight) {
  SceneMaker maker;
  maker.add("wall", wall(8)).addMover("dropped", cube({0, 0, 0}), street(4));
  maker.addMover("dropped", cube({0, 0, 0}), street(12));
  const Verification found = check(maker, {{.time = 0}, {.time = 2}, {.time = 3.9}});
  ASSERT_THAT(idsOf(found), ElementsAre(1));
  EXPECT_EQ(found.losses[0].firstFrame, 1);
  EXPECT_EQ(found.losses[0].frames, 1);
}

TEST_P(VerifyTest, FindsTheSameLossesAsTheOtherMethod) {
  const VerifyMethod other = GetParam() == VerifyMethod::Draw ? VerifyMethod::Rays : VerifyMethod::Draw;
  const std::uint64_t seed = 7 + static_cast<std::uint64_t>(other);
  Random random(seed);
  SceneMaker maker;
  for (int i = 0; i < 40; ++i) {
    const Soup block = cube({random.between(-9, 9), random.between(-5, 5), random.between(-20, -6)}, 2);
    maker.add(i % 3 == 0 ? "dropped" : "kept", block, i % 4 == 0 ? kGlass : Material());
  }
  maker.addMover("dropped", cube({0, 0, 0}, 2), street(9));
  const Verification found = check(maker, {{.time = 2}});
  const Verification expected = check(maker, {{.time = 2}}, other);
  EXPECT_GT(found.lost, 3) << "seed " << seed;
  EXPECT_NEAR(found.wrongPixels, expected.wrongPixels, 0.01) << "seed " << seed;
  EXPECT_NEAR(found.seen, expected.seen, 2) << "seed " << seed;
}

INSTANTIATE_TEST_SUITE_P(Methods, VerifyTest, testing::Values(VerifyMethod::Draw, VerifyMethod::Rays),
                         [](const auto& test) { return test.param == VerifyMethod::Draw ? "Draw" : "Rays"; });

TEST(VerifyFoliage, RaysTakeTheAlphaTestInAnApproximateFrame) {
  SceneMaker maker;
  maker.add("leaves", wall(10), {.texture = TextureId{0}, .alphaMode = AlphaMode::Mask}).add("dropped", wall(20));
  // The left half of the wall is covered.
  maker.draft().textures.push_back({2, 1, {0, 0, 0, 255, 0, 0, 0, 0}});
  Mesh& leaves = maker.draft().meshes.front();
  for (const Vec3& position : leaves.positions) leaves.uvs.emplace_back(position.x / 100 + 0.5F, 0);
  const World world(maker.build());
  for (const bool approximate : {false, true}) {
    LossyCuller culler(world.scene(), approximate);
    const Verification found = verify(world, culler, std::vector<View>(1), VerifyMethod::Rays, kCheckedSize);
    EXPECT_NEAR(found.wrongPixels, approximate ? 0.5 : 1, 0.01);
  }
}

}  // namespace
}  // namespace sightline::test

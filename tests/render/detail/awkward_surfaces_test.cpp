#include <gtest/gtest.h>

#include <numbers>
#include <numeric>

#include "render/headless.h"
#include "render/picture.h"
#include "tests/render/detail/detail_scenes.h"

namespace sightline::test {
namespace {

constexpr Resolution kAwkwardSize{320, 180};
constexpr Vec4 kMarked{1, 0, 0, 1};
constexpr Vec4 kUnmarked{0, 0.6F, 0, 1};

/// How many pixels of each column are red. A picture with an error must have surfels in it.
std::vector<int> redInColumns(const SceneMaker& maker, const DVec3& eye, double detail) {
  const HeadlessContext context;
  const Scene scene = maker.build();
  Renderer renderer(scene);
  renderer.useLevels(allLevelsOf(scene));
  const OffscreenTarget offscreen(kAwkwardSize);
  const DrawTally tally = renderer.draw({{{eye, {0, 0, 0}}}, allOf(scene), nullptr, detail}, offscreen.target());
  EXPECT_EQ(tally.surfels > 0, detail > 0);
  const Image image = readPicture(offscreen.target());
  std::vector<int> columns(image.width);
  for (std::size_t i = 0; i < kAwkwardSize.pixels(); ++i)
    columns[i % image.width] += image.rgba[4 * i] > image.rgba[4 * i + 1] + 20 ? 1 : 0;
  return columns;
}

int redPixels(const SceneMaker& maker, const DVec3& eye, double detail) {
  const std::vector<int> columns = redInColumns(maker, eye, detail);
  return std::accumulate(columns.begin(), columns.end(), 0);
}

Soup levelSquare(float half, float height) {
  return quad({-half, height, -half}, {half, height, -half}, {half, height, half}, {-half, height, half});
}

/// Places the latest mesh on a grid of 50 by 50, 2 m apart.
void tile(SceneMaker& maker, const DVec3& scale) {
  maker.draft().instances.pop_back();
  for (int i = -25; i < 25; ++i)
    for (int j = -25; j < 25; ++j)
      maker.addInstance("tile", DTransform(glm::scale(glm::translate(glm::dmat4(1), {2 * i, 0, 2 * j}), scale)));
}

TEST(AwkwardSurfaces, ARiverStaysOnTopOfGroundThatIsSeenAtASlant) {
  SceneMaker maker;
  // It is too long to share a stand-in with the ground.
  maker.add("river", quad({-30, 0.2F, -900}, {30, 0.2F, -900}, {30, 0.2F, 40}, {-30, 0.2F, 40}), {.color = kMarked})
      .add("tile", levelSquare(1, 0), {.color = kUnmarked});
  tile(maker, DVec3(1));
  for (const double height : {40, 120}) {
    const int full = redPixels(maker, {30, height, 200}, 0);
    EXPECT_NEAR(redPixels(maker, {30, height, 200}, 2), full, 0.1 * full) << height;
  }
}

TEST(AwkwardSurfaces, FloorsOfStretchedTilesAndOfSmallBricksHideWhatIsUnderThem) {
  for (const bool bricks : {false, true}) {
    SceneMaker maker;
    maker.add("cellar", box({-40, -12, -40}, {40, -11, 40}), {.color = kMarked});
    maker.add("tile", bricks ? box({-1, -0.4F, -1}, {1, 0, 1}) : levelSquare(0.1F, 0), {.color = kUnmarked});
    tile(maker, bricks ? DVec3(1) : DVec3(10, 1, 10));
    for (const double height : {200, 450})
      EXPECT_EQ(redPixels(maker, {20, height, 40}, 2), 0) << bricks << ' ' << height;
  }
}

TEST(AwkwardSurfaces, GlassHidesNothing) {
  SceneMaker maker;
  maker.add("cellar", box({-40, -12, -40}, {40, -11, 40}), {.color = kMarked});
  maker.add("pane", box({-1, -0.02F, -1}, {1, 0, 1}), {.color = {0, 0.6F, 0, 0.5F}, .alphaMode = AlphaMode::Blend});
  tile(maker, DVec3(1));
  EXPECT_GT(redPixels(maker, {20, 200, 40}, 2), 800) << "of some 3,400";
}

TEST(AwkwardSurfaces, NoThinPoleFallsBetweenThePixels) {
  // They are 6 pixels apart, and stand on the borders between pixels.
  constexpr float kPixel = 200 * 2 * std::numbers::inv_sqrt3_v<float> / 180;
  SceneMaker maker;
  Soup pole;
  for (int i = -30; i < 30; ++i) pole = pole + box(Vec3(-0.2F, i, -0.2F) * kPixel, Vec3(0.2F, i + 1, 0.2F) * kPixel);
  maker.add("pole", pole, {.color = kMarked});
  for (int i = 1; i < 20; ++i) maker.addInstance("pole", standingAt({6 * kPixel * static_cast<float>(i), 0, 0}));
  const std::vector<int> columns = redInColumns(maker, {0, 0, 200}, 2);
  for (int i = 0; i < 20; ++i) EXPECT_GT(columns[159 + 6 * i] + columns[160 + 6 * i], 0) << i;
}

TEST(AwkwardSurfaces, AGenerousErrorDoesNotLoseASmallScene) {
  SceneMaker maker = orchard(10);
  maker.draft().materials[0].color = kMarked;
  const int full = redPixels(maker, {0, 400, 400}, 0);
  EXPECT_GT(redPixels(maker, {0, 400, 400}, 32), full / 2);
}

}  // namespace
}  // namespace sightline::test

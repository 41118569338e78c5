#include <gmock/gmock.h>

#include "core/scene/ray_caster.h"
#include "render/detail/mipmaps.h"
#include "render/detail/splatter.h"
#include "render/headless.h"
#include "tests/render/detail/detail_scenes.h"
#include "tests/support/instruction_sets.h"

namespace sightline::test {
namespace {

constexpr Resolution kSurfelPicture{200, 120};

Camera lookingAt(const Box& box, const Vec3& from, float pixelsAcross, const DVec3& aside = DVec3(0)) {
  const double distance = glm::length(box.size()) / pixelsAcross * kSurfelPicture.height / (2 * Camera().tanHalfFov());
  const DVec3 middle = box.center();
  return {middle + DVec3(glm::normalize(from)) * distance, middle + aside * distance, 60, kSurfelPicture.aspect()};
}

/// A plan that draws every object as surfels, if they all have a cloud within the error.
DrawPlan surfelPlan(const Scene& scene, const Levels& levels, const Camera& camera, double error) {
  Planner planner(scene, {.triangle = 1e9});
  return planner.plan({{camera}, allOf(scene), kSurfelPicture, error}, &levels);
}

SplatPicture splatted(const Scene& scene, const DrawPlan& plan, const Camera& camera) {
  SplatPicture picture;
  splat(scene, plan, camera, picture);
  return picture;
}

/// Whether a ray through this point of the picture, in pixels from the bottom left, meets anything.
bool rayHits(const RayCaster& rays, const Camera& camera, const DVec2& point) {
  const DVec2 at = 2.0 * point / DVec2(kSurfelPicture.width, kSurfelPicture.height) - 1.0;
  return rays.firstHit({camera.eye, camera.rayThrough(at.x, at.y)}).has_value();
}

/// The share of the rays within `reach` pixels, across and up, that meet anything.
double shareHitAround(const RayCaster& rays, const Camera& camera, int pixel, double reach) {
  constexpr int kSteps = 4;
  const DVec2 centre = DVec2(pixel % kSurfelPicture.width, pixel / kSurfelPicture.width) + 0.5;
  double hits = 0;
  for (int i = -kSteps; i <= kSteps; ++i)
    for (int j = -kSteps; j <= kSteps; ++j)
      hits += rayHits(rays, camera, centre + DVec2(i, j) * (reach / kSteps)) ? 1 : 0;
  return hits / ((2 * kSteps + 1) * (2 * kSteps + 1));
}

Scene hillWithBoulders(Random& random) {
  SceneMaker maker;
  for (int i = 0; i < 6; ++i)
    for (int j = 0; j < 6; ++j) maker.add("ground", rollingGround(Vec2(i, j) * 10.0F, 10));
  for (int i = 0; i < 6; ++i) maker.add("boulder", blob(randomPointIn({{0, 10, 0}, {60, 25, 60}}, random), 5, random));
  return maker.build();
}

TEST(Surfels, StayWithinTheErrorOfTheSurfaceAndLeaveNoHolesInIt) {
  for (std::uint64_t seed = 1; seed <= seedCount(6); ++seed) {
    Random random(seed);
    const Scene scene = hillWithBoulders(random);
    const Levels levels = buildLevels(scene, LevelSet::All);
    const RayCaster rays(scene);
    const Camera camera = lookingAt(scene.bounds, randomPointIn({{-1, 0.2F, -1}, {1, 1, 1}}, random),
                                    random.between(30, 70), randomPointIn({Vec3(-0.3F), Vec3(0.3F)}, random));
    const DrawPlan plan = surfelPlan(scene, levels, camera, 2);
    ASSERT_GT(plan.tally.surfels, 0);
    ASSERT_EQ(plan.tally.triangles, 0) << "seed " << seed;
    EXPECT_LE(plan.tally.error, 2);

    const SplatPicture picture = splatted(scene, plan, camera);
    int inside = 0;
    for (int pixel = 0; pixel < std::ssize(picture.inverseDepths); ++pixel) {
      const bool covered = picture.inverseDepths[pixel] > 0;
      const bool hit = rayHits(rays, camera, DVec2(pixel % kSurfelPicture.width, pixel / kSurfelPicture.width) + 0.5);
      inside += hit ? 1 : 0;
      if (covered == hit) continue;
      const double share = shareHitAround(rays, camera, pixel, plan.tally.error + 1);
      EXPECT_TRUE(covered ? share > 0 : share < 1) << "seed " << seed << (covered ? ": stray " : ": hole ") << pixel;
    }
    EXPECT_GT(inside, 100);
  }
}

TEST(Surfels, LieAtTheDepthOfTheNearestSurface) {
  // So many layers, in no order, that most clusters are skipped as hidden.
  Random random(3);
  SceneMaker maker;
  maker.add("wall", box({-20, -20, 0}, {20, 20, 0.1F}));
  for (int i = 0; i < 60; ++i)
    maker.addInstance("wall", standingAt(randomPointIn({{-60, -30, -90}, {60, 30, 0}}, random)));
  const Scene scene = maker.build();
  const Levels levels = buildLevels(scene, LevelSet::All);
  const RayCaster rays(scene);
  const Camera camera{{0, 0, 300}, {0, 0, 0}, 60, kSurfelPicture.aspect()};
  const DrawPlan plan = surfelPlan(scene, levels, camera, 2);
  ASSERT_EQ(plan.tally.triangles, 0);
  const SplatPicture picture = splatted(scene, plan, camera);

  int compared = 0;
  for (int pixel = 0; pixel < std::ssize(picture.inverseDepths); ++pixel) {
    const DVec2 centre = DVec2(pixel % kSurfelPicture.width, pixel / kSurfelPicture.width) + 0.5;
    double farthest = 0;
    for (const DVec2& step : {DVec2(0), DVec2(-1, -1), DVec2(1, -1), DVec2(-1, 1), DVec2(1, 1)}) {
      const DVec2 at = 2.0 * (centre + step) / DVec2(kSurfelPicture.width, kSurfelPicture.height) - 1.0;
      const DVec3 direction = camera.rayThrough(at.x, at.y);
      const std::optional<RayHit> hit = rays.firstHit({camera.eye, direction});
      farthest = std::max(farthest, hit ? hit->distance * -direction.z : 1e9);
    }
    if (farthest == 1e9) continue;
    ++compared;
    EXPECT_LT(1 / picture.inverseDepths[pixel], farthest + 8) << pixel;  // two cells
  }
  EXPECT_GT(compared, 500);
}

TEST(Surfels, AreTheSameOnEveryInstructionSet) {
  const Scene scene = orchard(12).build();
  const Levels levels = buildLevels(scene, LevelSet::All);
  const Camera camera = lookingAt(scene.bounds, {1, 0.4F, 0.3F}, 150);
  const DrawPlan plan = surfelPlan(scene, levels, camera, 2);
  ASSERT_GT(plan.tally.surfels, 1000);
  expectSameOnEveryInstructionSet([&] {
    const SplatPicture picture = splatted(scene, plan, camera);
    return std::pair(picture.colors, picture.inverseDepths);
  });
}

/// Thin crowns of red leaves: small opaque triangles, or large cards whose texture cuts out most of them.
Scene redCrowns(bool cutOut) {
  Random random(7);
  Soup soup;
  const float size = cutOut ? 1 : 0.12F;
  for (int i = 0; i < (cutOut ? 60 : 1500); ++i) {
    const Vec3 middle = randomPointIn({Vec3(-2), Vec3(2)}, random);
    for (int corner = 0; corner < 3; ++corner)
      soup.push_back(middle + randomPointIn({Vec3(-size), Vec3(size)}, random));
  }
  SceneMaker maker;
  maker.add("crown", soup,
            {.color = {0.8F, 0.02F, 0.02F, 1}, .alphaMode = cutOut ? AlphaMode::Mask : AlphaMode::Opaque});
  if (cutOut) {
    Image leaves{32, 32};
    for (int i = 0; i < 32 * 32; ++i) leaves.rgba.insert(leaves.rgba.end(), 4, random.chance(0.3F) ? 255 : 0);
    maker.draft().textures = {leaves};
    maker.draft().materials[0].texture = TextureId{0};
    for (std::size_t i = 0; i < soup.size(); ++i) maker.draft().meshes[0].uvs.emplace_back(i % 3 == 1, i % 3 == 2);
  }
  for (int i = 0; i < 12; ++i)
    for (int j = 0; j < 12; ++j)
      maker.addInstance("crown",
                        standingAt(Vec3(7 * i, 7 * j + 6, 0) + randomPointIn({Vec3(-1), Vec3(1)}, random), i + 7 * j));
  return maker.build();
}

Vec3 sumOfColors(const Image& image) {
  Vec3 sum(0);
  for (std::size_t i = 0; i < image.rgba.size(); i += 4)
    sum += Vec3(image.rgba[i], image.rgba[i + 1], image.rgba[i + 2]);
  return sum;
}

TEST(Surfels, KeepTheCoverageAndTheColourOfFoliage) {
  const HeadlessContext context;
  for (const bool cutOut : {false, true}) {
    const Scene scene = redCrowns(cutOut);
    Renderer renderer(scene);
    renderer.useLevels(allLevelsOf(scene));
    for (const float pixelsAcross : {30.0F, 70.0F, 140.0F}) {
      const View view{lookingAt(scene.bounds, {0.6F, 0.3F, 1}, pixelsAcross)};
      const auto changeOfSky = [&](double detail) {
        const SmoothPicture picture =
            drawSmoothPicture(renderer, {view, allOf(scene), nullptr, detail}, kSurfelPicture);
        EXPECT_EQ(picture.tally.triangles == 0, detail > 0);
        return sumOfColors(picture.image) - sumOfColors(drawSmoothPicture(renderer, {view}, kSurfelPicture).image);
      };
      const Vec3 full = changeOfSky(0);
      const Vec3 coarse = changeOfSky(2);
      EXPECT_NEAR(coarse.b / full.b, 1, 0.3) << "coverage " << cutOut << ' ' << pixelsAcross;
      EXPECT_NEAR(coarse.r / coarse.b, full.r / full.b, 0.06) << "colour " << cutOut << ' ' << pixelsAcross;
    }
  }
}

TEST(Mipmaps, KeepTheCoverageAndTheColourOfWhatIsCutOut) {
  for (const float share : {0.15F, 0.5F, 0.8F}) {
    for (const float cutoff : {0.2F, 0.5F, 0.9F}) {
      Random random(1);
      Image image{200, 128};
      for (int i = 0; i < 200 * 128; ++i)
        std::ranges::copy(random.chance(share) ? Rgba8{40, 200, 90, 255} : Rgba8{}, std::back_inserter(image.rgba));
      const std::vector<Image> levels = cutOutMipmaps(image, cutoff);
      ASSERT_EQ(levels.size(), 5);
      for (const Image& level : std::span(levels).subspan(2, 3)) {
        float passing = 0;
        for (std::size_t i = 0; i < level.rgba.size(); i += 4) {
          passing += static_cast<float>(level.rgba[i + 3]) >= 255 * cutoff ? 4 : 0;
          ASSERT_EQ(level.rgba[i + 1], 200);
        }
        EXPECT_NEAR(passing / static_cast<float>(level.rgba.size()), share, share < 0.75 ? 0.13 : 0.21) << cutoff;
      }
    }
  }
}

}  // namespace
}  // namespace sightline::test

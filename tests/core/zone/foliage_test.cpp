#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "core/demo/kit/placing.h"
#include "core/geometry/frustum.h"
#include "core/scene/ray_caster.h"
#include "core/support/random.h"
#include "core/zone/foliage/canopy.h"
#include "core/zone/zone_culler.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using zone::Canopy;

const Camera kTowardsTheBush{.eye = {0, 2, 0}, .target = {0, 2, -1}};
const Box kBehindTheBush{{-0.1F, 1.9F, -41}, {0.1F, 2.1F, -40}};

/// Loose leaves that face every way and fill a cube of 4 m on the ground.
Soup bushOf(int leaves, Random& random, const Vec3& foot = Vec3(0)) {
  const auto offset = [&] { return Vec3{random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)}; };
  Soup soup;
  for (int i = 0; i < leaves; ++i) {
    const Vec3 middle = foot + Vec3(0, 2, 0) + 2.0F * offset();
    for (int corner = 0; corner < 3; ++corner) soup.push_back(middle + 0.15F * offset());
  }
  return soup;
}

Canopy canopyOfAll(const Scene& scene, const Camera& camera, float opacity) {
  Canopy canopy(scene);
  canopy.begin(camera, opacity);
  for (std::size_t i = 0; i < scene.objects.size(); ++i) canopy.add(idAt<ObjectId>(i));
  return canopy;
}

float opacityBefore(const Scene& scene) {
  return canopyOfAll(scene, kTowardsTheBush, 1).coverOf(kBehindTheBush).opacity;
}

Soup cardAt(float distance) {
  return quad({-4, -2, -distance}, {4, -2, -distance}, {4, 6, -distance}, {-4, 6, -distance});
}

TEST(Foliage, TheEstimateFollowsRaysThroughTheMesh) {
  for (const int leaves : {300, 1000, 3000, 6000}) {
    Random random(leaves);
    const Scene scene = SceneMaker().add("bush", bushOf(leaves, random, {0, 0, -20})).build();
    const RayCaster rays(scene);
    Canopy canopy = canopyOfAll(scene, kTowardsTheBush, 1);
    constexpr int kRays = 1000;
    float stopped = 0;
    float estimated = 0;
    for (int i = 0; i < kRays; ++i) {
      const Vec3 target{random.between(-3, 3), random.between(-1, 5), -40};
      const Vec3 eye(kTowardsTheBush.eye);
      stopped += rays.firstHit({eye, glm::normalize(target - eye)}) ? 1.0F / kRays : 0;
      estimated += canopy.coverOf({target, target}).opacity / kRays;
    }
    EXPECT_LT(estimated, stopped + 0.03F) << leaves << " leaves";
    EXPECT_GT(estimated, stopped - 0.1F) << leaves << " leaves";
  }
}

TEST(Foliage, CrownsBelowTheEyeHideNothing) {
  Random random(1);
  const Scene scene = SceneMaker().add("bush", bushOf(6000, random, {0, 0, -20})).build();
  const auto opacityFrom = [&](float height) {
    const Vec3 behind(0, 4 - height, -40);
    const Camera camera{.eye = {0, height, 0}, .target = behind};
    return canopyOfAll(scene, camera, 1).coverOf({behind - 0.1F, behind + 0.1F}).opacity;
  };
  EXPECT_GT(opacityFrom(3.5F), 0.5);
  EXPECT_EQ(opacityFrom(5), 0);
}

TEST(Foliage, CutOutsCountByWhatTheirTextureCovers) {
  for (const int covered : {0, 1, 2, 3, 4}) {
    const AlphaMode mode = covered % 2 == 0 ? AlphaMode::Mask : AlphaMode::Blend;
    SceneMaker maker;
    maker.add("card", cardAt(20), {.texture = TextureId{0}, .alphaMode = mode});
    Image& stripes = maker.draft().textures.emplace_back(Image{1, 4, std::vector<std::uint8_t>(16)});
    std::fill_n(stripes.rgba.begin(), 4 * covered, 255);
    Mesh& mesh = maker.draft().meshes.front();
    for (const Vec3& position : mesh.positions) mesh.uvs.emplace_back(0, 4 * position.y);
    EXPECT_NEAR(opacityBefore(maker.build()), covered / 4.0, 0.02);
  }
}

TEST(Foliage, GlassMoversAndWallsAreNone) {
  Random random(1);
  const Soup bush = bushOf(3000, random, {0, 0, -20});
  EXPECT_GT(opacityBefore(SceneMaker().add("bush", bush).build()), 0.2F);
  EXPECT_EQ(opacityBefore(SceneMaker().add("glass", bush, {.transmission = 1}).build()), 0);
  EXPECT_EQ(opacityBefore(SceneMaker().add("mist", bush, {.alphaMode = AlphaMode::Blend}).build()), 0);
  EXPECT_EQ(opacityBefore(SceneMaker().add("house", cube({0, 2, -20}, 6)).build()), 0);
  const Route lane{{{0, 0, -20}, {9, 0, -20}, {9, 0, -29}}, 1};
  EXPECT_EQ(opacityBefore(SceneMaker().addMover("float", bushOf(3000, random), lane).build()), 0);
}

TEST(Foliage, HidesOnlyWhatIsBehindItAndAtItsHeight) {
  const Scene scene = SceneMaker().add("hedge", cardAt(20), {.alphaMode = AlphaMode::Mask}).build();
  Canopy canopy = canopyOfAll(scene, kTowardsTheBush, 0.99F);
  EXPECT_TRUE(canopy.hides(kBehindTheBush));
  EXPECT_TRUE(canopy.hidesAllBehind(kBehindTheBush, {-0.1F, 0.1F}));
  EXPECT_THAT(canopy.coverOf(kBehindTheBush).objects, testing::ElementsAre(ObjectId{0}));
  EXPECT_FALSE(canopy.hides({{-0.1F, 1.9F, -19.9F}, {0.1F, 2.1F, -19.8F}})) << "in front";
  EXPECT_FALSE(canopy.hides({{-0.1F, 1.9F, -41}, {0.1F, 12, -40}})) << "taller";
  EXPECT_FALSE(canopy.hides({{-0.1F, -8, -41}, {0.1F, 2, -40}})) << "seen under it";

  const Box high{{-0.1F, 7, -41}, {0.1F, 8, -40}};
  const Scene raised =
      SceneMaker()
          .add("crown", quad({-4, 3, -20}, {4, 3, -20}, {4, 9, -20}, {-4, 9, -20}), {.alphaMode = AlphaMode::Mask})
          .build();
  EXPECT_TRUE(canopyOfAll(raised, kTowardsTheBush, 0.99F).hides(high));
  EXPECT_FALSE(canopyOfAll(raised, kTowardsTheBush, 0.99F).hidesAllBehind(high, {0, 0.15F})) << "seen under a crown";
}

Scene seededWood(Random& random) {
  SceneMaker maker;
  maker.add("bush", bushOf(9000, random));
  for (int i = 0; i < 500; ++i) {
    const Vec3 spot{random.between(-60, 60), random.between(0, 1), random.between(-60, 60)};
    DTransform placement = demo::standingAt(spot, demo::headingOf(random.between(0, 7)), random.between(0.7F, 1.4F));
    placement[0] *= random.between(-1.5F, 1.5F);  // some are flattened, some mirrored
    placement[1].x += random.chance(0.1F) ? 0.4 : 0;
    maker.addInstance("bush", placement);
  }
  return maker.build();
}

float wrongShareOf(const World& world, const Camera& camera, const CullResult& result, Random& random) {
  constexpr int kRays = 2000;
  float wrong = 0;
  for (int i = 0; i < kRays; ++i) {
    const Vec2 point{random.between(-1, 1), random.between(-1, 1)};
    const std::optional<RayHit> hit = world.rays().firstHit({camera.eye, camera.rayThrough(point.x, point.y)});
    if (hit && std::ranges::count(result.visible, hit->object) == 0) wrong += 1.0F / kRays;
  }
  return wrong;
}

/// Crates on a plain, and a few on far heights, seen from inside a ring of hedges.
Scene hedgedValley(Random& random) {
  SceneMaker maker;
  const auto around = [](float turn, float radius) { return Vec3(std::cos(turn), 0, std::sin(turn)) * radius; };
  for (int i = 0; i < 32; ++i) {
    const Vec3 from = around(0.2F * static_cast<float>(i), 10);
    const Vec3 to = around(0.2F * static_cast<float>(i + 2), 10);
    const Vec3 up(0, 6, 0);
    maker.add("hedge", quad(from - up, to - up, to + up, from + up), {.alphaMode = AlphaMode::Mask});
  }
  for (int i = 0; i < 300; ++i) {
    const bool isHigh = i % 10 == 0;
    const Vec3 spot = around(random.between(0, 6.3F), isHigh ? 1000 : random.between(20, 200));
    maker.add("crate", cube(spot + Vec3(0, isHigh ? 472 : 0, 0), 8));
  }
  return maker.build();
}

struct FoliageValley : testing::Test {
  Random random{3};
  World world{hedgedValley(random)};
  std::unique_ptr<Culler> culler = makeZoneCuller(world, {.foliage = 0.99F});
};

TEST_F(FoliageValley, WhatRisesOverTheHedgesIsKeptAtAnyPitch) {
  std::size_t seen = 0;
  for (int frame = 0; frame < 1000; ++frame) {
    const float heading = random.between(0, 6.3F);
    const DVec3 ahead{std::cos(heading), random.between(0, 2), std::sin(heading)};
    const Camera camera{{0, 2, 0}, DVec3(0, 2, 0) + ahead, random.between(40, 110), random.between(0.3F, 2)};
    const Frustum frustum(camera);
    const std::vector<ObjectId>& visible = culler->cull({camera}).visible;
    for (std::uint32_t i = 0; i < world.scene().objects.size(); ++i) {
      const Vec3 middle = world.scene().objects[i].bounds.center();
      const bool isOverHedge = middle.y - 2 > 0.46F * std::hypot(middle.x, middle.z);
      if (!isOverHedge || frustum.classify({middle, middle}) != Containment::Inside) continue;
      ++seen;
      ASSERT_EQ(std::ranges::count(visible, ObjectId{i}), 1) << "frame " << frame << ", crate " << i;
    }
  }
  EXPECT_GT(seen, 500U);
}

TEST_F(FoliageValley, AnOpacityThatExplainsAHiddenObjectIsEnoughToHideIt) {
  constexpr std::string_view kLead = "estimated opacity of ";
  std::size_t stated = 0;
  for (int frame = 0; frame < 20; ++frame) {
    const float heading = random.between(0, 6.3F);
    const DVec3 eye{0, random.between(-5, 5), 0};
    culler->cull({{eye, eye + DVec3(std::cos(heading), random.between(-1, 1), std::sin(heading))}});
    for (std::uint32_t i = 0; i < world.scene().objects.size(); ++i) {
      const std::string text = culler->explain(ObjectId{i}).text;
      const std::size_t at = text.find(kLead);
      if (at == std::string::npos) continue;
      ++stated;
      ASSERT_GE(std::stod(text.substr(at + kLead.size())), 99) << text;
    }
  }
  EXPECT_GT(stated, 100U);
}

TEST(Foliage, TheCullerHidesMuchAndLosesFewPixelsFromAnyCamera) {
  Random random(7);
  const World world(seededWood(random));
  const std::unique_ptr<Culler> culler = makeZoneCuller(world, {});
  std::size_t keptExactly = 0;
  std::size_t kept = 0;
  for (int i = 0; i < 40; ++i) {
    const bool walks = i % 2 == 0;
    const DVec3 eye{random.between(-20, 20), walks ? 2 : random.between(-3, 12), random.between(-20, 20)};
    const DVec3 ahead{random.between(-1, 1), walks ? 0 : random.between(-2, 2), random.between(-1, 1)};
    const Camera camera{eye, eye + ahead, walks ? 60 : random.between(5, 170)};
    culler->setFoliage(std::nullopt);
    EXPECT_FALSE(culler->cull({camera}).approximate);
    keptExactly += walks ? culler->cull({camera}).visible.size() : 0;
    culler->setFoliage(0.99F);
    const CullResult& result = culler->cull({camera});
    EXPECT_TRUE(result.approximate);
    EXPECT_LE(wrongShareOf(world, camera, result, random), 0.01F) << "camera " << i;
    kept += walks ? result.visible.size() : 0;
  }
  EXPECT_LT(kept, keptExactly * 4 / 5);
}

}  // namespace
}  // namespace sightline::test

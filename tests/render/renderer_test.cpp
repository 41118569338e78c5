#include "render/renderer.h"

#include <gmock/gmock.h>

#include <cstdlib>
#include <glm/gtc/matrix_transform.hpp>

#include "core/culling/no_culler.h"
#include "core/scene/ray_caster.h"
#include "core/support/errors.h"
#include "core/support/random.h"
#include "render/headless.h"
#include "render/picture.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

using Pixel = glm::ivec4;

constexpr Resolution kSize{160, 90};
constexpr Vec4 kRed{1, 0, 0, 1};
constexpr Vec4 kGreen{0, 1, 0, 1};

/// A square that faces the default camera, which looks along -Z from the origin.
Soup panel(float distance, float half = 1, float x = 0) {
  return quad({x - half, -half, -distance}, {x + half, -half, -distance}, {x + half, half, -distance},
              {x - half, half, -distance});
}

Pixel pixelOf(const Image& image, int x = kSize.width / 2, int y = kSize.height / 2) {
  const std::size_t at = 4 * (static_cast<std::size_t>(y) * image.width + x);
  return {image.rgba[at], image.rgba[at + 1], image.rgba[at + 2], image.rgba[at + 3]};
}

bool isRed(const Pixel& pixel) { return pixel.r > pixel.g + 20 && pixel.r > pixel.b + 20; }
bool isGreen(const Pixel& pixel) { return pixel.g > pixel.r + 20 && pixel.g > pixel.b + 20; }

std::vector<ObjectId> everything(const Scene& scene) { return NoCuller(scene).cull({}).visible; }

Image drawn(const Scene& scene, const Frame& frame) {
  const OffscreenTarget offscreen(kSize);
  Renderer(scene).draw(frame, offscreen.target());
  return readPicture(offscreen.target());
}

Image drawn(const SceneMaker& maker, const View& view = {}) {
  const Scene scene = maker.build();
  return drawn(scene, {view, everything(scene)});
}

/// Gives the latest mesh, a `panel`, a texture of one column: `top` over `bottom`.
void paint(SceneMaker& maker, const Rgba8& top, const Rgba8& bottom) {
  SceneDraft& draft = maker.draft();
  Image image{1, 8};
  for (int row = 0; row < image.height; ++row)
    std::ranges::copy(row < 4 ? top : bottom, std::back_inserter(image.rgba));
  draft.materials.back().texture = idAt<TextureId>(draft.textures.size());
  draft.textures.push_back(image);
  draft.meshes.back().uvs = {{0, 1}, {1, 1}, {1, 0}, {0, 1}, {1, 0}, {0, 0}};
}

class RendererTest : public testing::Test {
  HeadlessContext context_;
};

TEST_F(RendererTest, DrawsInferredGroundThatHidesNoObject) {
  // The line of sight to the red house passes under the two houses on the hill.
  SceneMaker maker;
  maker.add("beyond", box({-10, 0, -100}, {10, 10, -90}), {.color = kRed});
  maker.add("here", box({-10, 0, 5}, {10, 10, 15}));
  maker.add("left", box({-20, 15, -50}, {-8, 20, -40})).add("right", box({8, 15, -50}, {20, 20, -40}));
  Scene scene = maker.build();
  ASSERT_TRUE(scene.inferredGround);
  const View view{{{0, 5, 0}, {0, 5, -1}}};
  const Pixel hill = pixelOf(drawn(scene, {view}));
  EXPECT_TRUE(isRed(pixelOf(drawn(scene, {view, everything(scene)}))));
  scene.inferredGround.reset();
  EXPECT_LT(hill.b + 30, pixelOf(drawn(scene, {view})).b) << "the ground is darker than the haze";
}

TEST_F(RendererTest, DrawsOnlyTheListedObjects) {
  const Scene scene =
      SceneMaker().add("near", panel(3), {.color = kRed}).add("far", panel(5), {.color = kGreen}).build();
  EXPECT_TRUE(isRed(pixelOf(drawn(scene, {.objects = everything(scene)}))));
  EXPECT_TRUE(isGreen(pixelOf(drawn(scene, {.objects = std::array{ObjectId{1}}}))));
  const Image empty = drawn(scene, {});
  EXPECT_LT(pixelOf(empty, 80, 0).r, pixelOf(empty, 80, 44).r - 30) << "the sky is bluer above the horizon";
}

TEST_F(RendererTest, ShadingDoesNotDependOnWindingNormalsOrMirroring) {
  const auto shade = [](bool reversed, float normal, double mirror, bool shared) {
    Soup soup = panel(3);
    if (reversed) std::ranges::reverse(soup);
    SceneMaker maker;
    maker.add("panel", soup);
    maker.draft().meshes[0].colors.assign(soup.size(), {255, 255, 255, 255});
    if (normal != 0) maker.draft().meshes[0].normals.assign(soup.size(), {0, 0, normal});
    maker.draft().instances[0].transform[0].x = mirror;
    if (shared) maker.addInstance("hidden twin", DTransform(glm::translate(glm::dmat4(1), {0, 0, -9})));
    return pixelOf(drawn(maker));
  };
  const Pixel expected = shade(false, 0, 1, false);
  for (const bool reversed : {false, true})
    for (const float normal : {0.0F, 1.0F, -1.0F})
      for (const double mirror : {1.0, -2.0})
        for (const bool shared : {false, true})
          EXPECT_NEAR(shade(reversed, normal, mirror, shared).r, expected.r, 1)
              << reversed << ' ' << normal << ' ' << mirror << ' ' << shared;
}

TEST_F(RendererTest, ASolidShowsItsNearSideHoweverItIsPlacedAndItsFarSideFromWithin) {
  for (const double mirror : {1.0, -1.0}) {
    for (const bool shared : {false, true}) {
      SceneMaker maker;
      maker.add("core", cube({0, 0, -4}), {.color = kGreen}).add("solid", cube({0, 0, -4}, 3), {.color = kRed});
      maker.draft().instances[1].transform[0].x = mirror;
      if (shared) maker.addInstance("twin", DTransform(glm::translate(glm::dmat4(1), {0, 99, 0})));
      EXPECT_TRUE(isRed(pixelOf(drawn(maker)))) << mirror << ' ' << shared;
      EXPECT_TRUE(isRed(pixelOf(drawn(maker, {{{0, 0, -5}, {0, 0, -9}}})))) << mirror << ' ' << shared;
    }
  }
}

/// The surface in front is drawn last, because the box of the one behind holds the eye.
void expectGoodDepth() {
  for (const float distance : {0.05F, 3.0F, 400.0F, 9000.0F}) {
    SceneMaker maker;
    maker.add("behind", panel(distance * 1.0001F, distance) + panel(-1), {.color = kGreen});
    maker.add("in front", panel(distance, distance), {.color = kRed});
    EXPECT_TRUE(isRed(pixelOf(drawn(maker)))) << distance;
  }
  EXPECT_TRUE(isRed(pixelOf(drawn(SceneMaker().add("wall at the eye", panel(1e-5F), {.color = kRed})))));
}

TEST_F(RendererTest, TellsCloseSurfacesApartNearAndFar) { expectGoodDepth(); }

TEST(RendererDeathTest, KeepsItsDepthPrecisionWithoutClipControl) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");  // a new process, because Mesa reads its settings once
  const auto check = [] {
    setenv("MESA_EXTENSION_OVERRIDE", "-GL_ARB_clip_control", 1);
    const HeadlessContext context;
    expectGoodDepth();
    std::_Exit(testing::Test::HasFailure() ? 1 : 0);
  };
  EXPECT_EXIT(check(), testing::ExitedWithCode(0), "");
}

TEST_F(RendererTest, TexturesStandUprightAndMasksCutHoles) {
  SceneMaker maker;
  maker.add("back", panel(5, 9), {.color = kGreen}).add("sign", panel(2), {.color = Vec4(1)});
  paint(maker, {255, 0, 0, 255}, {255, 0, 0, 0});
  EXPECT_TRUE(isRed(pixelOf(drawn(maker), 80, 65))) << "an opaque material ignores alpha";

  maker.draft().materials.back().alphaMode = AlphaMode::Mask;
  const Scene scene = maker.build();
  const Image image = drawn(scene, {.objects = everything(scene)});
  EXPECT_TRUE(isRed(pixelOf(image, 80, 25)));
  EXPECT_TRUE(isGreen(pixelOf(image, 80, 65)));
  Renderer renderer(scene);
  EXPECT_EQ(renderer.pick({}, everything(scene), {0, 0.45}), ObjectId{1});
  EXPECT_EQ(renderer.pick({}, everything(scene), {0, -0.45}), ObjectId{0});
}

TEST_F(RendererTest, BlendsFromBackToFrontAndKeepsAlphaAtOne) {
  for (const float redDistance : {2.0F, 4.0F}) {
    SceneMaker maker;
    maker.add("red", panel(redDistance), {.color = {1, 0, 0, 0.6F}, .alphaMode = AlphaMode::Blend});
    maker.add("green", panel(3), {.color = kGreen, .transmission = 0.5F});
    maker.add("black", panel(5), {.color = {0, 0, 0, 1}});
    const Pixel pixel = pixelOf(drawn(maker));
    EXPECT_EQ(isRed(pixel), redDistance < 3);
    EXPECT_GT(std::min(pixel.r, pixel.g), pixel.b + 20) << "both layers show";
    EXPECT_EQ(pixel.a, 255);
  }
}

TEST_F(RendererTest, AShellThatTurnsInsideOutKeepsItsNearWall) {
  // A box whose small near end is mirrored, so that its side walls cross.
  Soup house = box({-3, -2, -17}, {3, 2, -5});
  for (Vec3& corner : house)
    if (corner.z == -5) corner.x /= -3;
  SceneMaker maker;
  maker.add("house", house, {.color = kGreen}).add("inside", cube({0, 0, -6}, 0.5F), {.color = kRed});
  EXPECT_TRUE(isGreen(pixelOf(drawn(maker))));
}

TEST_F(RendererTest, MoversAreDrawnWhereTheyAreAtTheTime) {
  SceneMaker maker;
  maker.addMover("car", cube({0, 0, 0}), {{{-20, 0, -5}, {20, 0, -5}, {20, 0, -30}, {-20, 0, -30}}, 10});
  maker.draft().materials[0].color = kRed;
  EXPECT_FALSE(isRed(pixelOf(drawn(maker))));
  EXPECT_TRUE(isRed(pixelOf(drawn(maker, {.time = 2}))));
}

TEST_F(RendererTest, PicksWhatARayHits) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    Random random(seed);
    const DVec3 eye(4000, 20, -3000);
    const auto somewhere = [&] {
      return eye + DVec3{random.between(-15, 15), random.between(-8, 8), random.between(-30, -6)};
    };
    SceneMaker maker;
    for (int i = 0; i < 30; ++i) maker.add("own mesh", cube(somewhere(), 2));
    maker.add("shared mesh", cube({0, 0, 0}, 2));
    for (int i = 0; i < 30; ++i)
      maker.addInstance("instance", DTransform(glm::rotate(glm::translate(glm::dmat4(1), somewhere()), 0.7 * i, eye)));
    const Scene scene = maker.build();
    const RayCaster rays(scene);
    Renderer renderer(scene);
    const Camera camera{eye, eye + DVec3(0.1, 0.05, -1)};
    for (int i = 0; i < 100; ++i) {
      const DVec2 point{random.between(-1, 1), random.between(-1, 1)};
      const std::optional<RayHit> hit = rays.firstHit({eye, camera.rayThrough(point.x, point.y)});
      EXPECT_EQ(renderer.pick({camera}, everything(scene), point), hit ? std::optional(hit->object) : std::nullopt)
          << "seed " << seed << ", point " << i;
    }
  }
}

TEST_F(RendererTest, AnnotationsShowThroughWalls) {
  const Scene scene =
      SceneMaker().add("wall", panel(3, 9), {.color = {0.2F, 0.2F, 0.2F, 1}}).add("hidden", panel(6)).build();
  const auto change = [&](const Annotations& annotations, int x = 80) {
    const std::array wall{ObjectId{0}};
    return pixelOf(drawn(scene, {{}, wall, &annotations}), x) - pixelOf(drawn(scene, {{}, wall}), x);
  };
  EXPECT_GT(change({.selected = ObjectId{1}}).g, 30);
  EXPECT_EQ(change({.selected = ObjectId{1}}, 10), Pixel(0));
  EXPECT_GT(change({.ghosts = {ObjectId{1}}}).r, 15);
  EXPECT_LT(change({.occluders = {ObjectId{0}}}, 10).r, -15);
  EXPECT_GT(change({.shapes = {.segments = {{{-5, -0.04F, -6}, {5, -0.04F, -6}, Role::Culled}}}}).r, 30);
  const Image green{1, 1, {0, 255, 0, 255}};
  EXPECT_GT(change({.shapes = {.pictures = {{{-1, 1, -6}, {2, 0, 0}, {0, -2, 0}, green}}}}).g, 30);
}

TEST_F(RendererTest, RefusesAPictureThatIsTooLarge) { EXPECT_THROW(OffscreenTarget({1 << 20, 1}), InputError); }

TEST(Picture, ShrinkingAveragesSquaresAndKeepsTheEdge) {
  const Image small = shrunk({3, 1, {0, 10, 20, 255, 100, 30, 20, 255, 7, 8, 9, 255}}, 2);
  EXPECT_EQ(small.width, 2);
  EXPECT_THAT(small.rgba, testing::ElementsAre(50, 20, 20, 255, 7, 8, 9, 255));
}

}  // namespace
}  // namespace sightline::test

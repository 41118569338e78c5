#include "render/shells.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "core/culling/no_culler.h"
#include "core/support/random.h"
#include "render/headless.h"
#include "render/picture.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

constexpr Resolution kSize{96, 54};

/// Walls on an outline of four corners, with a floor and a ceiling.
Soup prism(const std::array<Vec2, 4>& outline) {
  const auto at = [&](std::size_t i, float y) { return Vec3(outline[i % 4].x, y, outline[i % 4].y); };
  Soup soup;
  for (const float y : {-1.0F, 1.0F}) soup = soup + quad(at(0, y), at(1, y), at(2, y), at(3, y));
  for (std::size_t i = 0; i < 4; ++i) soup = soup + quad(at(i, -1), at(i + 1, -1), at(i + 1, 1), at(i, 1));
  return soup;
}

Soup bowTie() { return prism({{{-2, -1}, {2, 2}, {2, -2}, {-2, 1}}}); }
Soup finnedCube() { return cube({0, 0, 0}, 2) + quad({1, 1, -1}, {1, 1, 1}, {2, 2, 1}, {2, 2, -1}); }

Soup openCube() {
  Soup soup = cube({0, 0, 0}, 2);
  soup.resize(soup.size() - 3);
  return soup;
}

Soup woundAtRandom(Soup soup, Random& random) {
  for (std::size_t i = 0; i < soup.size(); i += 3)
    if (random.chance(0.5F)) std::swap(soup[i], soup[i + 1]);
  return soup;
}

std::ptrdiff_t trianglesOnShells(const Soup& soup, const Material& material = {}) {
  const Scene scene = SceneMaker().add("thing", soup, material).build();
  return std::ranges::count_if(findShells(scene.meshes[0], scene.materials),
                               [](Winding winding) { return winding != Winding::Loose; });
}

TEST(Shells, AreClosedOpaqueAndClearOfThemselves) {
  EXPECT_EQ(trianglesOnShells(cube({0, 0, 0}, 2)), 12);
  EXPECT_EQ(trianglesOnShells(finnedCube()), 12);
  EXPECT_EQ(trianglesOnShells(cube({0, 0, 0}, 2) + cube({0.5F, 0.5F, 0.5F}, 2)), 24);
  EXPECT_EQ(trianglesOnShells(openCube()), 0);
  EXPECT_EQ(trianglesOnShells(bowTie()), 0);
  EXPECT_EQ(trianglesOnShells(cube({0, 0, 0}, 2), {.alphaMode = AlphaMode::Mask}), 0);
}

TEST(Shells, TellAnEyeOutsideFromOneInsideOrOnThem) {
  const Scene scene = SceneMaker().add("diamond", prism({{{2, 0}, {0, 2}, {-2, 0}, {0, -2}}})).build();
  const std::vector<Winding> windings = findShells(scene.meshes[0], scene.materials);
  const auto isOutside = [&](const DVec3& eye) { return isOutsideShells(scene, ObjectId{0}, windings, {{eye}}); };
  EXPECT_TRUE(isOutside({5, 0, 0}));
  EXPECT_TRUE(isOutside({1.01, 0.2, 1}));
  EXPECT_FALSE(isOutside({1 + 1e-7, 0.2, 1}));
  EXPECT_FALSE(isOutside({0.99, 0.2, 1}));
}

Scene placed(const Soup& soup, AlphaMode alphaMode, double mirror, bool shared) {
  SceneMaker maker;
  maker.add("thing", soup, {.color = {1, 0.2F, 0.2F, 1}, .alphaMode = alphaMode});
  maker.draft().meshes[0].colors.assign(soup.size(), {255, 255, 255, 255});
  maker.draft().instances[0].transform[0].x = mirror;
  if (shared) maker.addInstance("twin", DTransform(glm::translate(glm::dmat4(1), {0, 0, -9})));
  return maker.build();
}

std::vector<Image> picturesOf(const Scene& scene, std::span<const View> views) {
  const OffscreenTarget offscreen(kSize);
  Renderer renderer(scene);
  std::vector<Image> pictures;
  for (const View& view : views) {
    renderer.draw({view, NoCuller(scene).cull(view).visible}, offscreen.target());
    pictures.push_back(readPicture(offscreen.target()));
  }
  return pictures;
}

int pixelsThatDiffer(const Image& a, const Image& b) {
  int count = 0;
  for (std::size_t red = 0; red < a.rgba.size(); red += 4) count += std::abs(a.rgba[red] - b.rgba[red]) > 2 ? 1 : 0;
  return count;
}

/// A mask that cuts nothing out looks opaque, but makes no shell, so both its sides are drawn.
TEST(Shells, LeaveThePictureAsItIsFromInsideAndOutside) {
  const HeadlessContext context;
  const std::array soups{finnedCube(), openCube(), bowTie(), cube({0, 0, 0}, 1) + cube({0.2F, 0.1F, 0.3F}, 3)};
  for (std::uint64_t seed = 0; seed < 4 * soups.size(); ++seed) {
    Random random(seed);
    const Soup soup = woundAtRandom(soups[seed / 4], random);
    std::vector<View> views(12);
    for (View& view : views) {
      const DVec3 direction{random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)};
      view.camera = {direction * double{random.between(0.3F, 5)}, {0, 0, 0}};
    }
    const auto pictures = [&](AlphaMode alphaMode) {
      return picturesOf(placed(soup, alphaMode, seed % 2 == 0 ? 1 : -1.5, seed % 4 < 2), views);
    };
    const std::vector<Image> expected = pictures(AlphaMode::Mask);
    const std::vector<Image> actual = pictures(AlphaMode::Opaque);
    // On an outline, near and far sides are equally deep, and either may win a pixel.
    for (std::size_t i = 0; i < views.size(); ++i)
      EXPECT_LE(pixelsThatDiffer(actual[i], expected[i]), 3) << "seed " << seed << ", view " << i;
  }
}

}  // namespace
}  // namespace sightline::test

#include <gmock/gmock.h>

#include <glm/exponential.hpp>
#include <glm/mat3x3.hpp>

#include "render/overlays/legend.h"
#include "render/overlays/plan_picture.h"
#include "render/picture.h"
#include "render/verify/verify.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

/// CIELAB of an sRGB colour, after a map of linear light.
Vec3 perceived(const Vec3& color, const glm::mat3& vision) {
  const Vec3 linear =
      glm::mix(glm::pow((color + 0.055F) / 1.055F, Vec3(2.4F)), color / 12.92F, glm::lessThan(color, Vec3(0.04045F)));
  const glm::mat3 toXyz(0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505);
  const Vec3 xyz = glm::clamp(linear * vision, 0.0F, 1.0F) * toXyz / Vec3(0.9505, 1, 1.089);
  const Vec3 f =
      glm::mix(glm::pow(xyz, Vec3(1.0F / 3)), 7.787F * xyz + 16.0F / 116, glm::lessThan(xyz, Vec3(0.008856F)));
  return {116 * f.y - 16, 500 * (f.x - f.y), 200 * (f.y - f.z)};
}

/// With normal sight, protanopia, deuteranopia and tritanopia, as modelled by Machado, Oliveira and Fernandes (2009).
float leastDifference(const Vec3& a, const Vec3& b) {
  float least = std::numeric_limits<float>::max();
  for (const glm::mat3& vision :
       {glm::mat3(1), glm::mat3(0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052),
        glm::mat3(0.367, 0.861, -0.228, 0.280, 0.673, 0.047, -0.012, 0.043, 0.969),
        glm::mat3(1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304)})
    least = std::min(least, glm::distance(perceived(a, vision), perceived(b, vision)));
  return least;
}

void expectApart(const std::vector<Vec3>& colors, std::string_view what) {
  for (std::size_t i = 0; i < colors.size(); ++i)
    for (std::size_t j = 0; j < i; ++j)
      EXPECT_GT(leastDifference(colors[i], colors[j]), 20) << what << ' ' << i << ' ' << j;
}

TEST(Legend, ColoursStayApartForColourBlindPeople) {
  ASSERT_LT(leastDifference({0.8, 0.3, 0.1}, {0.45, 0.55, 0.1}), 20) << "red and green must fail";
  for (const OverlayKind& kind : overlayKinds()) {
    std::vector<Vec3> colors{kFrustumColor, colorOf(Role::Selected)};
    for (const LegendEntry& entry : legendOf(kind.overlay))
      if (entry.role != Role::Selected) colors.push_back(colorOf(entry.role));
    EXPECT_GT(colors.size(), 2) << kind.name;
    expectApart(colors, kind.name);
  }
  expectApart({colorOf(Fate::OutOfView), colorOf(Fate::Drawn), colorOf(Fate::Culled), colorOf(Fate::Occluder),
               colorOf(Fate::Selected), kFrustumColor},
              "map");
}

TEST(Legend, NamesOnlyTheColoursInUse) {
  const Trace trace{.segments = {{{}, {}, Role::Lagging}}};
  EXPECT_THAT(legendOf(Overlay::Zone, trace), testing::ElementsAre(testing::Field(&LegendEntry::meaning, "lagging")));
}

Vec3 colorAt(const Image& image, int x, int y) {
  const std::size_t at = 4 * (static_cast<std::size_t>(y) * image.width + x);
  return Vec3(image.rgba[at], image.rgba[at + 1], image.rgba[at + 2]) / 255.0F;
}

TEST(PlanPicture, ShowsEachObjectWhereItStandsInTheColourOfItsFate) {
  const World world(SceneMaker()
                        .add("drawn", cube({0, 0, -5}, 2))
                        .add("culled", cube({3, 0, -8}, 2))
                        .add("behind", cube({-4, 0, 6}, 2))
                        .build());
  const PlanPicture picture(world, {{0, 0}, {20, 20}}, {40, 40});
  const std::array drawn{ObjectId{0}};
  const Image image = picture.colored(fatesOf(world.scene(), {}, drawn, {}, picture.objects()));
  EXPECT_LT(glm::distance(colorAt(image, 20, 10), colorOf(Fate::Drawn)), 0.1);
  EXPECT_LT(glm::distance(colorAt(image, 26, 4), colorOf(Fate::Culled)), 0.1);
  EXPECT_LT(glm::distance(colorAt(image, 12, 32), colorOf(Fate::OutOfView)), 0.1);
  EXPECT_EQ(colorAt(image, 35, 35), Vec3(0));
}

TEST(CheckFrame, PaintsALostObjectAndNotAHiddenOne) {
  const HeadlessContext context;
  const World world(SceneMaker()
                        .add("kept", cube({0, 0, -5}, 2))
                        .add("hidden", cube({0, 0, -9}))
                        .add("lost", quad({3, 1, -6}, {5, 1, -6}, {5, 3, -6}, {3, 3, -6}))
                        .build());
  const CullResult result{.visible = {ObjectId{0}}};
  constexpr Resolution kPicture{160, 90};
  for (const VerifyMethod method : {VerifyMethod::Draw, VerifyMethod::Rays}) {
    const FrameCheck check = checkFrame(world, {}, result, method, kPicture);
    EXPECT_THAT(check.lost, testing::ElementsAre(ObjectId{2}));
    EXPECT_NEAR(check.wrongShare(), 4 / (48 * kPicture.aspect()), 0.004);  // the picture is the root of 48 m high there

    const Annotations painted{.wrongPixels = marksOf(check, ObjectSet(world.scene(), result.visible))};
    const OffscreenTarget offscreen(kPicture);
    Renderer(world.scene()).draw({{}, result.visible, &painted}, offscreen.target());
    const Image image = readPicture(offscreen.target());
    EXPECT_EQ(colorAt(image, 132, 19), kWrongColor);
    EXPECT_NE(colorAt(image, 80, 45), kWrongColor);
    EXPECT_THAT(marksOf(check, ObjectSet(world.scene(), check.lost)).points, testing::IsEmpty());
  }
}

}  // namespace
}  // namespace sightline::test

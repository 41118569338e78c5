#include "core/io/misfit/misfit.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/random.h"
#include "tests/core/io/loading.h"
#include "tests/support/test_scenes.h"

namespace sightline::test {
namespace {

/// Objects in metres, with Y up.
using Design = std::vector<Soup>;

Design furnishedRoom() {
  return {box({0, -0.1F, 0}, {8, 0, 6}),   box({0, 2.6F, 0}, {8, 2.7F, 6}),  box({0, 0, -0.1F}, {8, 2.6F, 0}),
          box({8, 0, 0}, {8.1F, 2.6F, 6}), box({-0.1F, 0, 0}, {0, 2.6F, 6}), box({3, 0, 2}, {5, 0.75F, 3})};
}

Design towers(Random& random, float highest) {
  Design town{box({-20, -1, -20}, {420, 0, 420})};
  for (int i = 0; i < 25; ++i) {
    const Vec3 corner(glm::ivec3(i % 5 * 80, 0, i / 5 * 80));
    town.push_back(box(corner, corner + Vec3(60, random.between(highest / 2, highest), 60)));
  }
  return town;
}

Design hillside(Random& random, float width) {
  constexpr int kTiles = 12;
  const float phase = random.between(0, 6);
  const auto at = [&](int i, int k) {
    const Vec2 place = Vec2(glm::ivec2(i, k)) / float{kTiles};
    return Vec3(place.x, 0.4F * place.x + 0.1F * std::sin(7 * place.y + phase), place.y) * width;
  };
  Soup land;
  for (int i = 0; i < kTiles; ++i)
    for (int k = 0; k < kTiles; ++k)
      land = std::move(land) + quad(at(i, k), at(i, k + 1), at(i + 1, k + 1), at(i + 1, k));
  return {land};
}

/// Two storeys of low halls, closed all round as a game level is, with floors that face its ceilings.
Design level() {
  Design halls;
  for (int i = 0; i < 18; ++i) {
    const Vec3 corner(glm::ivec3(i % 3 * 13, i / 9 * 4, i / 3 % 3 * 13));
    Soup hall = box(corner, corner + Vec3(12, 3.25F, 12));
    std::ranges::reverse(hall);
    halls.push_back(hall);
  }
  return halls;
}

class Misfits : public Loading {
 protected:
  SceneSource save(const Design& design, double metresInUnit = 1, char up = 'y') const {
    std::string text;
    for (const Soup& soup : design) {
      text += "o part\n";
      for (std::size_t i = 0; i < soup.size(); ++i) {
        const DVec3 p = (up == 'y' ? DVec3(soup[i]) : DVec3(soup[i].x, -soup[i].z, soup[i].y)) / metresInUnit;
        text += fmt::format("v {} {} {}\n{}", p.x, p.y, p.z, i % 3 == 2 ? "f -3 -2 -1\n" : "");
      }
    }
    return {folder.write("a.obj", text)};
  }

  static std::optional<Misfit> misfitOf(const SceneSource& source) {
    return findMisfit(World(loadScene(source)), source);
  }

  /// The fix gives the design's own size, and leaves nothing to say.
  void expectFixed(const Design& design, double metresInUnit, char up, const std::string& flag) const {
    const Vec3 size = loadScene(save(design)).bounds.size();
    const Misfit misfit = misfitOf(save(design, metresInUnit, up)).value_or(Misfit{});
    ASSERT_EQ(misfit.flag, flag);
    EXPECT_LT(glm::distance(loadScene(misfit.fixed).bounds.size(), size), 1e-2);
    EXPECT_FALSE(misfitOf(misfit.fixed));
  }

  Random random{1};
};

TEST_F(Misfits, NamesTheUnitOfARoom) {
  expectFixed(furnishedRoom(), 0.001, 'y', "--scale 0.001");
  expectFixed(furnishedRoom(), 0.01, 'y', "--scale 0.01");
  expectFixed(furnishedRoom(), 0.0254, 'y', "--scale 0.0254");
}

TEST_F(Misfits, NamesTheUpAxisOfLandAndOfATown) {
  for (const float width : {30.0F, 4000.0F}) expectFixed(hillside(random, width), 1, 'z', "--up z");
  expectFixed(towers(random, 20), 1, 'z', "--up z");
  Design wooded = hillside(random, 40);
  for (const Vec3& foot : Soup(wooded.front())) wooded.push_back(box(foot - 1.0F, foot + Vec3(1, 5, 1)));
  expectFixed(wooded, 1, 'z', "--up z");
}

TEST_F(Misfits, NamesTheUnitAndTheAxisOfAGameLevel) {
  expectFixed(level(), 0.1, 'y', "--scale 0.1");
  expectFixed(level(), 1, 'z', "--up z");
}

TEST_F(Misfits, BelievesAnAxisThatWasGiven) {
  SceneSource source = save(hillside(random, 100), 1, 'z');
  source.up = 'y';
  EXPECT_FALSE(misfitOf(source));
}

TEST_F(Misfits, FindsNoneInLargeOrUprightThingsThatAreInMetres) {
  Design inSkyBox = towers(random, 20);
  inSkyBox.push_back(box({-100, -50, -100}, {500, 400, 500}));
  Design slabBlock;
  for (int i = 0; i < 30; ++i) slabBlock.push_back(box(Vec3(0, 3 * i, 0), Vec3(80, 3 * i + 3, 12)));
  for (const Design& design : {furnishedRoom(), towers(random, 300), hillside(random, 4000), inSkyBox, slabBlock})
    EXPECT_EQ(misfitOf(save(design)).value_or(Misfit{}).flag, "") << design.size() << " objects";
}

}  // namespace
}  // namespace sightline::test

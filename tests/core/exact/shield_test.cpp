#include "core/exact/shield_test.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <numbers>

#include "core/exact/exact_query.h"
#include "core/exact/shield/predicates.h"
#include "core/support/parallel.h"
#include "tests/support/sight_oracle.h"
#include "tests/support/test_scenes.h"

namespace sightline::test::shielding {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
using Surface = std::function<DVec3(int, int)>;
using BoxPair = std::array<TurnedBox, 2>;

DVec3 sharesFrom(Random& random) { return {random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)}; }

/// Quads over a grid of points, wound at random. `keeps` leaves holes.
Soup gridOf(int columns, int rows, const Surface& at, const std::function<bool(int, int)>& keeps = nullptr) {
  Random random(1);
  Soup soup;
  for (int i = 0; i < columns; ++i) {
    for (int j = 0; j < rows; ++j) {
      if (keeps && !keeps(i, j)) continue;
      Soup cell = quad(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
      if (random.chance(0.5F)) std::swap(cell[0], cell[1]);
      soup.insert(soup.end(), cell.begin(), cell.end());
    }
  }
  return soup;
}

/// A ridge 6 m high along x = 0, of 5,000 triangles.
Soup ridge() {
  return gridOf(50, 50, [](int i, int j) {
    const double x = 0.4 * i - 10;
    const double z = 0.4 * j - 10;
    return DVec3(x, 6 * std::exp(-x * x / 8) + 0.4 * std::sin(2 * x) * std::cos(1.5 * z) - 3, z);
  });
}

/// About the z axis. The hole has a radius of 3 m, and the whole one of 7 m.
Soup torus() {
  return gridOf(36, 18, [](int i, int j) {
    const double round = kTurn * (i % 36) / 36;
    const double across = kTurn * (j % 18) / 18;
    const double radius = 5 + 2 * std::cos(across);
    return DVec3(radius * std::cos(round), radius * std::sin(round), 2 * std::sin(across));
  });
}

Soup blob() {
  return gridOf(32, 20, [](int i, int j) {
    const double round = kTurn * (i % 32) / 32;
    const double down = kTurn * j / 40;
    const double ring = j % 20 == 0 ? 0 : std::sin(down);
    return DVec3(ring * std::cos(round), std::cos(down), ring * std::sin(round)) *
           (5 + 2 * ring * std::sin(3 * round) * std::cos(5 * down));
  });
}

/// Has one side and one border.
Soup twistedBand() {
  return gridOf(48, 6, [](int i, int j) {
    const double round = kTurn * (i % 48) / 48;
    const double across = i == 48 ? 3 - j : j - 3;
    const double radius = 5 + across * std::cos(round / 2);
    return DVec3(radius * std::cos(round), radius * std::sin(round), across * std::sin(round / 2));
  });
}

/// Metre squares from -8 to 8 in x and y.
Soup flatCurtain(double z = 0, const std::function<bool(int, int)>& keeps = nullptr) {
  return gridOf(16, 16, [z](int i, int j) { return DVec3(i - 8, j - 8, z); }, keeps);
}

/// Folds back on itself, so that lines cross it once or three times.
Soup foldedCurtain(const std::function<bool(int, int)>& keeps = nullptr) {
  const auto at = [](int i, int j) {
    return DVec3(0.25 * i - 8 + 1.5 * std::sin(0.4 * i), j - 8, 1.5 * std::cos(0.4 * i));
  };
  return gridOf(64, 16, at, keeps);
}

/// Two holes in a flat curtain, joined by a square pipe that arches behind it. Nothing sees through the pipe.
Soup curtainWithHandle() {
  const std::array<DVec3, 4> inner = {DVec3(-1, 0, 0), {-1, 0, -1}, {1, 0, -1}, {1, 0, 0}};
  const std::array<DVec3, 4> outer = {DVec3(-2, 0, 0), {-2, 0, -2}, {2, 0, -2}, {2, 0, 0}};
  const auto pipe = [&](int along, int round) {
    return (round % 4 < 2 ? inner : outer)[static_cast<std::size_t>(along)] + DVec3(0, (round + 1) % 4 < 2 ? 0 : 1, 0);
  };
  return flatCurtain(0, [](int i, int j) { return j != 8 || (i != 6 && i != 9); }) + gridOf(3, 4, pipe);
}

/// Three or four triangles share each edge along which a fin stands.
Soup curtainWithFins() {
  return flatCurtain() + gridOf(16, 1, [](int i, int j) { return DVec3(i - 8, 0, j); }) +
         gridOf(2, 16, [](int i, int j) { return DVec3(1, j - 8, i - 1); });
}

/// A few large triangles that cross each other, so that several loops pass through each.
Soup crumpled(Random& random) {
  std::array<std::array<DVec3, 5>, 5> points{};
  for (std::size_t i = 0; i < 5; ++i)
    for (std::size_t j = 0; j < 5; ++j) points[i][j] = (DVec3(i, j, 2) - 2.0) * 3.0 + sharesFrom(random) * 4.0;
  return gridOf(4, 4, [&](int i, int j) { return points[static_cast<std::size_t>(i)][static_cast<std::size_t>(j)]; });
}

/// A disc of radius 8 m round a hole.
Soup discWithHole(const DVec3& center, double holeRadius, int sides) {
  return gridOf(sides, 1, [&](int i, int j) {
    const double angle = kTurn * (i % sides) / sides;
    return center + DVec3(std::cos(angle), std::sin(angle), 0) * (j == 0 ? holeRadius : 8);
  });
}

Scene sceneOf(const Soup& soup) { return SceneMaker().add("surface", soup).build(); }

/// Deals the triangles out among several objects, as materials do.
Scene dealtOut(const Soup& soup, std::uint32_t objects, Random& random) {
  std::vector<Soup> hands(objects);
  for (auto corner = soup.begin(); corner != soup.end(); corner += 3) {
    Soup& hand = hands[random.below(objects)];
    hand.insert(hand.end(), corner, corner + 3);
  }
  SceneMaker maker;
  for (const Soup& hand : hands) maker.add("hand", hand);
  return maker.build();
}

TurnedBox cellAt(const DVec3& center, double half = 0.5) { return {center, DVec3(half)}; }

/// For two cells that face each other along z.
Sight sightAcross(const Scene& scene, double x, double y, double half = 0.5) {
  return ShieldTest(scene).between(cellAt({x, y, -6}, half), cellAt({x, y, 6}, half)).sight;
}

/// Some are flat, and some are on whole and half metres, where they line up with the curtains' edges and corners.
TurnedBox randomCell(Random& random) {
  TurnedBox box{sharesFrom(random) * 8.0, glm::abs(sharesFrom(random)) * 1.2, random.between(0, 7)};
  if (random.chance(0.3F)) box = {glm::round(box.center), glm::round(box.halfSize * 2.0) / 2.0};
  if (random.chance(0.2F)) box.halfSize[static_cast<int>(random.below(3))] = 0;
  return box;
}

bool holds(const TurnedBox& box, const DVec3& point) { return glm::distance(box.nearestTo(point), point) < 1e-9; }

/// Where the segment from inside the box leaves it.
DVec3 exitFrom(const TurnedBox& box, const DVec3& inside, const DVec3& towards) {
  const DVec3 start = box.offsetOf(inside);
  const DVec3 along = box.offsetOf(towards) - start;
  double share = 1;
  for (int axis = 0; axis < 3; ++axis)
    if (along[axis] != 0)
      share = std::min(share, (std::copysign(box.halfSize[axis], along[axis]) - start[axis]) / along[axis]);
  return glm::mix(inside, towards, share);
}

bool blocksRays(const SightOracle& oracle, const BoxPair& cells, std::span<const ObjectId> objects, Random& random) {
  for (int ray = 0; ray < 30; ++ray) {
    const DVec3 a = cells[0].pointAt(glm::clamp(sharesFrom(random) * 2.0, -1.0, 1.0));
    const DVec3 b = cells[1].pointAt(glm::clamp(sharesFrom(random) * 2.0, -1.0, 1.0));
    if (!oracle.isBlocked(exitFrom(cells[0], a, b), exitFrom(cells[1], b, a), objects)) return false;
  }
  return true;
}

/// Checks random pairs of cells against rays and the exact query. Returns how many were hidden.
int hiddenAmongRandomPairs(const Scene& scene, Random& random) {
  const ShieldTest shield(scene);
  const ExactQuery exact(scene);
  const SightOracle oracle(scene, 1e-9);
  int hidden = 0;
  for (int pair = 0; pair < 150; ++pair) {
    SCOPED_TRACE(testing::Message() << "pair " << pair);
    const BoxPair cells = {randomCell(random), randomCell(random)};
    const ShieldAnswer answer = shield.between(cells[0], cells[1]);
    if (answer.sight == Sight::Visible) {
      EXPECT_TRUE(holds(cells[0], answer.witness[0]) && holds(cells[1], answer.witness[1]));
      EXPECT_FALSE(oracle.isBlocked(answer.witness[0], answer.witness[1]));
      EXPECT_NE(exact.between(cells[0], cells[1], 100).sight, Sight::Hidden);
    } else if (answer.sight == Sight::Hidden) {
      ++hidden;
      EXPECT_TRUE(blocksRays(oracle, cells, answer.occluders, random));
      EXPECT_NE(exact.between(cells[0], cells[1], 100).sight, Sight::Visible);
    }
  }
  return hidden;
}

TEST(ShieldSigns, AreExactWhereDoublesRound) {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    // Whole numbers in the plane x + y = z, whose products need some 130 bits.
    const auto inPlane = [&] {
      const auto x = static_cast<double>(random.next() >> 20U);
      const auto y = static_cast<double>(random.next() >> 20U);
      return DVec3(x, y, x + y);
    };
    const std::array<DVec3, 4> p = {inPlane(), inPlane(), inPlane(), inPlane()};
    const int up = glm::cross(p[1] - p[0], p[2] - p[0]).z > 0 ? 1 : -1;
    for (const int lift : {-1, 0, 1})
      ASSERT_EQ(shield::sideOf(p[0], p[1], p[2], p[3] + DVec3(0, 0, lift / 128.0)), lift * up) << "trial " << trial;
  }
}

TEST(ShieldSigns, TellPiercingFromGrazing) {
  const auto stabAt = [](double x, double y, double end = 1) {
    return shield::stab({DVec3(x, y, -1), DVec3(x, y, end)}, {DVec3(0, 0, 0), DVec3(4, 0, 0), DVec3(0, 4, 0)});
  };
  EXPECT_EQ(stabAt(1, 1), shield::Stab::Pierces);
  EXPECT_EQ(stabAt(2, std::nextafter(2.0, 0.0)), shield::Stab::Pierces);
  EXPECT_EQ(stabAt(2, std::nextafter(2.0, 3.0)), shield::Stab::Misses);
  EXPECT_EQ(stabAt(1, 1, -0.5), shield::Stab::Misses);
  EXPECT_EQ(stabAt(2, 2), shield::Stab::Grazes);
  EXPECT_EQ(stabAt(0, 0), shield::Stab::Grazes);
  EXPECT_EQ(stabAt(1, 1, 0), shield::Stab::Grazes);
}

TEST(Shield, AgreesWithRaysAndTheExactQuery) {
  const auto mothEaten = [](int i, int j) { return (i * 7 + j * 13) % 41 != 0; };
  const std::vector<Soup> surfaces = {ridge(),
                                      torus(),
                                      blob(),
                                      twistedBand(),
                                      foldedCurtain(),
                                      foldedCurtain(mothEaten),
                                      curtainWithFins(),
                                      curtainWithHandle(),
                                      flatCurtain(0, mothEaten)};
  for (std::uint32_t seed = 0; seed < 2 * surfaces.size(); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Random random(seed);
    const Scene scene = dealtOut(surfaces[seed / 2], seed % 2 == 0 ? 1 : 5, random);
    EXPECT_GE(hiddenAmongRandomPairs(scene, random), 3);
  }
}

TEST(Shield, AgreesWithThemOnCrumpledSurfaces) {
  int hidden = 0;
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Random random(seed);
    hidden += hiddenAmongRandomPairs(dealtOut(crumpled(random), 1 + seed % 3, random), random);
  }
  EXPECT_GE(hidden, 200);
}

TEST(Shield, ProvesARidgeThatIsCutIntoPieces) {
  Soup large = ridge();
  for (Vec3& point : large) point *= 20;
  const Scene scene = sceneOf(large);
  const ShieldTest shield(scene);
  const ShieldAnswer answer = shield.between(cellAt({-150, -10, 0}, 25), cellAt({150, -10, 30}, 25));
  EXPECT_EQ(answer.sight, Sight::Hidden);
  EXPECT_GT(answer.occluders.size(), 1U);
  EXPECT_TRUE(std::ranges::is_sorted(answer.occluders));
  EXPECT_NE(shield.between(cellAt({-150, 50, 0}, 25), cellAt({150, 50, 30}, 25)).sight, Sight::Hidden);
}

TEST(Shield, ProvesTheRimOfATorusAndNeverItsHole) {
  const Scene scene = sceneOf(torus());
  for (int step = 0; step < 12; ++step)
    EXPECT_EQ(sightAcross(scene, 5 * std::cos(step), 5 * std::sin(step), 1), Sight::Hidden) << step;
  EXPECT_EQ(sightAcross(scene, 0, 0), Sight::Visible);
  EXPECT_EQ(sightAcross(scene, 0, 0, 3.5), Sight::Undecided) << "the tube meets the rim all the way round";
  EXPECT_NE(sightAcross(scene, 3.2, 0), Sight::Hidden);
}

TEST(Shield, ProvesFoldsHandlesAndFins) {
  for (const Soup& soup : {foldedCurtain(), curtainWithHandle(), curtainWithFins()})
    for (const double half : {0.0, 0.5, 1.0, 1.5, 3.0})
      EXPECT_EQ(sightAcross(sceneOf(soup), 0, 0, half), Sight::Hidden);
}

TEST(Shield, MindsOnlyHolesWithinTheTube) {
  const Scene scene = sceneOf(flatCurtain(0, [](int i, int j) { return i != 8 || j != 8; }));
  EXPECT_EQ(sightAcross(scene, 0, 0, 3), Sight::Undecided);
  EXPECT_EQ(sightAcross(scene, 3.01, 0, 2), Sight::Hidden);
  EXPECT_NE(sightAcross(scene, 2.99, 0, 2), Sight::Hidden);
}

TEST(Shield, IsNotTakenInByAPocketThatReachesIntoTheTube) {
  // The loop round each pocket closes, and there is no hole in it. Only the count is wrong.
  SceneMaker maker;
  for (const float x : {-1.0F, 1.0F})
    for (const float y : {-1.0F, 1.0F}) maker.add("pocket", cube({x, y, 0}, 1.9F));
  const Scene scene = maker.build();
  for (const double half : {0.6, 0.8, 1.0, 1.2}) EXPECT_NE(sightAcross(scene, 0, 0, half), Sight::Hidden) << half;
}

TEST(Shield, LeavesAperturesOfAMillionthOpen) {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Random random(seed);
    const DVec3 center = sharesFrom(random) * (seed % 2 == 0 ? 0.0 : 1.0);
    const double radius = 8 * std::pow(10.0, -static_cast<double>(2 + seed % 5));
    const Soup disc = discWithHole(center, radius, seed % 3 == 0 ? 400 : 12);
    const Scene scene = dealtOut(disc, 1 + seed % 2, random);
    EXPECT_NE(sightAcross(scene, center.x, center.y, random.between(0.1F, 2)), Sight::Hidden);
    EXPECT_EQ(sightAcross(scene, center.x + 3, center.y, 1), Sight::Hidden);
  }
}

TEST(Shield, ProvesCellsThatLineUpWithTheMesh) {
  const Scene scene = sceneOf(flatCurtain());
  for (int x = -6; x <= 6; ++x)
    for (const double half : {0.0, 0.5, 1.0}) EXPECT_EQ(sightAcross(scene, x, x / 2.0, half), Sight::Hidden) << x;
  EXPECT_NE(sightAcross(scene, 7.001, 0, 1), Sight::Hidden);
  EXPECT_NE(ShieldTest(scene).between(cellAt({-12, 0, 0}), cellAt({12, 0, 0})).sight, Sight::Hidden);
}

TEST(Shield, JoinsMirroredInstancesAcrossRoundingButNotAcrossAGap) {
  const auto halves = [](double gap) {
    DTransform mirror(1);
    mirror[0].x = -1;
    mirror[3].x = -gap;
    return SceneMaker()
        .add("half", quad({0, -8, 0}, {8, -8, 0}, {8, 8, 0}, {0, 8, 0}))
        .addInstance("other", mirror)
        .build();
  };
  for (const double gap : {0.0, 1.2e-7, -1.2e-7}) {
    const Scene scene = halves(gap);
    const ShieldAnswer answer = ShieldTest(scene).between(cellAt({0, 0, -6}), cellAt({0, 0, 6}));
    EXPECT_EQ(answer.sight, Sight::Hidden) << gap;
    EXPECT_EQ(answer.occluders.size(), 2U) << gap;
  }
  EXPECT_EQ(sightAcross(halves(1e-6), 0, 0), Sight::Undecided);
}

TEST(Shield, TakesNoGlassAndNothingThatMoves) {
  const Soup left = flatCurtain(0, [](int i, int) { return i < 8; });
  const Soup right = flatCurtain(0, [](int i, int) { return i >= 8; });
  const auto withLeft = [&] { return SceneMaker().add("left", left); };
  EXPECT_EQ(sightAcross(withLeft().add("right", right).build(), 0, 0), Sight::Hidden);
  EXPECT_NE(sightAcross(withLeft().add("right", right, {.alphaMode = AlphaMode::Blend}).build(), 0, 0), Sight::Hidden);
  EXPECT_NE(sightAcross(withLeft().addMover("right", right, {{{0, 0, 0}, {0, 0, 9}}, 1}).build(), 0, 0), Sight::Hidden);
}

TEST(Shield, CountsOnlyWhatLiesBetweenTheCells) {
  const Scene scene = sceneOf(flatCurtain());
  const ShieldTest shield(scene);
  const TurnedBox behind = cellAt({0, 0, -5}, 2);
  EXPECT_EQ(shield.between(behind, cellAt({0, 0, 0.501})).sight, Sight::Hidden);
  for (const double z : {0.5, 0.2, 0.0, -0.5}) {
    EXPECT_NE(shield.between(behind, cellAt({0, 0, z})).sight, Sight::Hidden) << z;
    EXPECT_NE(shield.between(cellAt({0, 0, z}), behind).sight, Sight::Hidden) << z;
  }
  EXPECT_NE(shield.between(behind, cellAt({0, 0, 0}, 0)).sight, Sight::Hidden);
  EXPECT_NE(shield.between(cellAt({0, 0, -0.5}), cellAt({0, 0, 0.5})).sight, Sight::Hidden);
  EXPECT_NE(shield.between(behind, behind).sight, Sight::Hidden);
}

TEST(Shield, IsNotTakenInByAPeakThatReachesIntoACell) {
  const Scene scene =
      sceneOf(gridOf(16, 16, [](int i, int j) { return DVec3(i - 8, j - 8, i == 8 && j == 8 ? 5 : 0); }));
  EXPECT_EQ(sightAcross(scene, 0, 0, 0.9), Sight::Hidden);
  EXPECT_EQ(sightAcross(scene, 0, 0, 2), Sight::Undecided);
}

TEST(Shield, LeavesSenselessBoxesUndecided) {
  const Scene scene = sceneOf(flatCurtain());
  const ShieldTest shield(scene);
  for (const double bad : {std::nan(""), std::numeric_limits<double>::infinity(), -1e300}) {
    EXPECT_EQ(shield.between(cellAt({0, 0, bad}), cellAt({0, 0, 6})).sight, Sight::Undecided);
    EXPECT_EQ(shield.between(cellAt({0, 0, -6}), cellAt({0, 0, 6}, bad)).sight, Sight::Undecided);
  }
  EXPECT_EQ(shield.between({{0, 0, -6}, DVec3(1), std::nan("")}, cellAt({0, 0, 6})).sight, Sight::Undecided);
  EXPECT_EQ(shield.between(cellAt({0, 0, -6}, -1), cellAt({0, 0, 6})).sight, Sight::Undecided);
}

TEST(Shield, DrawsItsLoopWhereTheSurfaceMeetsTheTube) {
  const Scene scene = sceneOf(flatCurtain());
  const std::vector<DVec3> loop = ShieldTest(scene).between(cellAt({0.3, 0, -6}, 1), cellAt({0.3, 0, 6}, 2)).loop;
  double length = 0;
  for (std::size_t at = 0; at < loop.size(); ++at) {
    EXPECT_NEAR(loop[at].z, 0, 1e-9);
    length += glm::distance(loop[at], loop[(at + 1) % loop.size()]);
  }
  // The hull widens from 2 m at z = -7 to 4 m at z = 4.
  EXPECT_NEAR(length, 4 * (2 + 2 * 7.0 / 11), 1e-2);
}

TEST(Shield, AnswersAlikeOnAnyThreadAndInAnyOrder) {
  Random random(5);
  const Scene scene = dealtOut(ridge(), 6, random);
  std::vector<BoxPair> pairs(300);
  for (BoxPair& pair : pairs) pair = {randomCell(random), randomCell(random)};
  const ShieldTest shared(scene);
  std::vector<ShieldAnswer> answers(pairs.size());
  parallelFor(pairs.size(), [&](std::size_t at) { answers[at] = shared.between(pairs[at][0], pairs[at][1]); });
  const ShieldTest alone(scene);
  for (std::size_t at = pairs.size(); at-- > 0;) {
    const ShieldAnswer answer = alone.between(pairs[at][0], pairs[at][1]);
    EXPECT_TRUE(answer.sight == answers[at].sight && answer.occluders == answers[at].occluders &&
                answer.loop == answers[at].loop)
        << "pair " << at;
  }
}

}  // namespace
}  // namespace sightline::test::shielding

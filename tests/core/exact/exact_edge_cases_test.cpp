#include <gtest/gtest.h>

#include "core/exact/exact_query.h"
#include "core/exact/query/box_portals.h"
#include "core/geometry/tolerance.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

/// Each scene has a free line by construction, and a shape that tempts the query to overlook it.
namespace sightline::test {
namespace {

void expectNotHidden(const Scene& scene, const TurnedBox& from, const TurnedBox& to, const DVec3& start,
                     const DVec3& end) {
  const SightOracle oracle(scene, 0);
  ASSERT_FALSE(oracle.isBlocked(start, end));
  const ExactAnswer answer = ExactQuery(scene).between(from, to);
  EXPECT_NE(answer.sight, Sight::Hidden);
  EXPECT_FALSE(answer.sight == Sight::Visible && oracle.isBlocked(answer.witness[0], answer.witness[1]));
}

/// The line from centre to centre misses a slanting wall, but not the grown tip of a sharp triangle in it.
TEST(ExactEdgeCases, AGrownCornerThatJutsOutOfAPatchDoesNotSpeakForIt) {
  const Vec3 tip(0);
  const Vec3 left(-9, -8, 0);
  const Vec3 right(-8, -9, 0);
  const Soup wall{tip, left, right, tip, {-30, 30, 0}, left, tip, right, {30, -30, 0}};
  const double past = 0.9 * tolerance::weld(0);
  for (std::uint64_t seed = 0; seed < seedCount(40) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const auto [x, y, z] =
        std::array{random.between(0.02F, 0.15F), random.between(0.02F, 0.15F), random.between(-3, 3)};
    const Soup lids =
        quad({-9, y, z}, {9, y, z}, {9, 9, z}, {-9, 9, z}) + quad({x, -9, z}, {9, -9, z}, {9, 9, z}, {x, 9, z});
    expectNotHidden(SceneMaker().add("wall", wall).add("lids", lids).build(), {{past, past, -10}, DVec3(0.5)},
                    {{past, past, 10}, DVec3(0.5)}, {0.01, 0.01, -9.5}, {0.01, 0.01, 9.5});
  }
}

/// Four plates that leave a square hole.
Soup platesRound(const Vec3& hole, float width) {
  Soup plates;
  for (const Vec3& out : {Vec3(1, 0, 0), Vec3(-1, 0, 0), Vec3(0, 1, 0), Vec3(0, -1, 0)}) {
    const Vec3 edge = hole + out * (width / 2);
    const Vec3 along(out.y * 9, out.x * 9, 0);
    plates = plates + Soup{edge - along, edge + along, edge + out * 9.0F};
  }
  return plates;
}

TEST(ExactEdgeCases, FindsAHoleInAWallBetweenBoxesThatAllButTouch) {
  const float weld = tolerance::rounding(2);
  for (std::uint64_t seed = 0; seed < seedCount(200); ++seed) {
    Random random(seed);
    const double gap = weld * std::exp2(random.between(0.1F, 20));
    const float width = weld * std::exp2(random.between(1.6F, 18));
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Vec3 hole = randomPointIn({{-0.4F, -0.4F, 0}, {0.4F, 0.4F, 0}}, random);
    const Scene scene = SceneMaker().add("wall", platesRound(hole, width)).build();
    const auto boxOn = [&](double side) {
      const double yaw = random.chance(0.5F) ? 0 : std::exp2(random.between(-20, -1));
      return TurnedBox{{0, 0, side * (gap + 0.5 * (std::cos(yaw) + std::sin(yaw)))}, DVec3(0.5), yaw};
    };
    const DVec3 reach(0, 0, gap);
    expectNotHidden(scene, boxOn(-1), boxOn(1), DVec3(hole) - reach, DVec3(hole) + reach);
  }
}

/// Each fold is flat to within the weld tolerance, but together they make a crest.
TEST(ExactEdgeCases, SeesOverAFinelyDividedHill) {
  constexpr float kX = 4000;
  const auto at = [](float x, int step) {
    const float z = static_cast<float>(step) * 0.1F;
    return Vec3(kX + x, -0.04F * z * z, z);
  };
  Soup hill;
  for (int step = -50; step < 50; ++step)
    hill = hill + quad(at(-9, step), at(9, step), at(9, step + 1), at(-9, step + 1));
  const Scene scene = SceneMaker().add("hill", hill).build();
  const TurnedBox from{{kX, -0.3, -20}, DVec3(0.5)};
  const TurnedBox to{{kX, -0.3, 20}, DVec3(0.5)};
  // The lid stops the lines that are tried first.
  const Scene lidded = SceneMaker().add("hill", hill).add("lid", box({kX - 9, 0.1F, -0.1F}, {kX + 9, 9, 0.1F})).build();
  for (const Scene* each : {&scene, &lidded}) expectNotHidden(*each, from, to, {kX, 0.05, -19.5}, {kX, 0.05, 19.5});
}

/// Modellers mend a T-junction with a triangle that has no area. Rounding gives it any normal at all.
TEST(ExactEdgeCases, SeesOverARidgeThatIsStitchedWithATriangleWithoutArea) {
  const Vec3 left(-9.1F, 0, 0);
  const Vec3 middle(0.0123F, 0, 0);
  const Vec3 right(9.3F, 0, 0);
  const Vec3 front(0, -9, -2);
  const Vec3 back(0, -9, 2);
  const Soup roof{left, right, front, left, middle, right, left, middle, back, middle, right, back};
  for (std::uint64_t seed = 0; seed < seedCount(200) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const DVec3 along = glm::normalize(DVec3(1, random.between(-0.1F, 0.1F), random.between(-0.1F, 0.1F)));
    DTransform placing(1);
    placing[0] = along;
    placing[3] = DVec3(random.unit(), 100, random.unit());
    const Scene scene = SceneMaker()
                            .add("roof", roof)
                            .addInstance("tilted roof", placing)
                            .add("lid", box({-9, 100.2F, -5.1F}, {9, 109, -5}))
                            .build();
    const DVec3 gap = placing[3] + DVec3(0, 0.05, 0);
    const DVec3 reach(0, 0, 20);
    const DVec3 below(0, 0.9, 0);
    expectNotHidden(scene, {gap - reach - below, DVec3(1.5)}, {gap + reach - below, DVec3(1.5)}, gap - reach * 0.9,
                    gap + reach * 0.9);
  }
}

TurnedBox oddBoxAt(const DVec3& center, Random& random) {
  TurnedBox box{center, {}, random.chance(0.5F) ? 0 : random.between(0, 7)};
  for (int axis = 0; axis < 3; ++axis)
    box.halfSize[axis] = random.chance(0.1F) ? 0 : std::exp(random.between(-2, 2.5F));
  return box;
}

/// The part between the boxes of a line from inside one to inside the other. Nothing if it is short.
std::optional<std::array<DVec3, 2>> randomLineBetween(const TurnedBox& from, const TurnedBox& to, Random& random) {
  const Box shares{Vec3(-1), Vec3(1)};
  const auto line = exact::partBetween(from.grown(1e-9), to.grown(1e-9), from.pointAt(randomPointIn(shares, random)),
                                       to.pointAt(randomPointIn(shares, random)));
  return line && glm::distance(line->front(), line->back()) > 0.2 ? line : std::nullopt;
}

/// A triangle with an edge that passes the line at this distance, and slants along it by `twist`.
Soup bladeBeside(const std::array<DVec3, 2>& line, double distance, double twist, Random& random) {
  const DVec3 ahead = glm::normalize(line[1] - line[0]);
  const DVec3 out = glm::normalize(glm::cross(ahead, DVec3(randomPointIn({Vec3(-1), Vec3(1)}, random))));
  const DVec3 along =
      glm::normalize(glm::cross(out, ahead) + ahead * twist) * std::max(12.0, glm::distance(line[0], line[1]) / 8);
  const DVec3 edge = glm::mix(line[0], line[1], random.between(0.02F, 0.98F)) + out * distance;
  return {edge - along, edge + along, edge + out * 12.0};
}

TEST(ExactEdgeCases, FindsANarrowOpeningBetweenOddBoxesNearAndFar) {
  int tried = 0;
  int found = 0;
  for (std::uint64_t seed = 0; seed < seedCount(300); ++seed) {
    Random random(seed);
    const DVec3 place(std::array{0, 0, 500, 6000}[random.below(4)], 0, 0);
    const float reach = std::array{3.0F, 10.0F, 100.0F, 5000.0F}[random.below(4)];
    const DVec3 apart(randomPointIn({Vec3(-reach), Vec3(reach)}, random));
    const TurnedBox from = oddBoxAt(place - apart, random);
    const TurnedBox to = oddBoxAt(place + apart, random);
    const auto line = randomLineBetween(from, to, random);
    if (!line) continue;
    const double distance = tolerance::rounding(static_cast<float>(place.x) + reach + 25) * (seed % 2 == 0 ? 1.25 : 30);
    const float twist = std::array{0.0F, 1.0F, 30.0F, 1000.0F}[random.below(4)];
    SCOPED_TRACE("seed " + std::to_string(seed));
    Soup blades;
    for (int blade = 0; blade < 24; ++blade)
      blades = blades + bladeBeside(*line, distance, twist * random.between(-0.2F, 1), random);
    const Scene scene = SceneMaker().add("blades", blades).build();
    // Rounding to floats may have narrowed the opening too far.
    if (SightOracle(scene, distance * (seed % 2 == 0 ? 0.9 : 0.1)).isBlocked(line->front(), line->back())) continue;
    const Sight sight = ExactQuery(scene).between(from, to).sight;
    EXPECT_NE(sight, Sight::Hidden);
    ++tried;
    found += sight == Sight::Visible ? 1 : 0;
  }
  EXPECT_GT(found * 10, tried * 9);
}

bool comesNear(const std::array<DVec3, 2>& line, const Soup& triangle) {
  const DVec3 ahead = glm::normalize(line[1] - line[0]);
  const auto sideAt = [&](const DVec3& start, const DVec3& end) {
    return glm::dot(glm::normalize(glm::cross(ahead, end - start)), start - line[0]);
  };
  const auto [least, most] = std::minmax(
      {sideAt(triangle[0], triangle[1]), sideAt(triangle[1], triangle[2]), sideAt(triangle[2], triangle[0])});
  return least > -1e-4 || most < 1e-4;
}

/// A sheet across the line that folds over and through itself, less the triangles that come near the line.
Soup crumpledSheetRound(const std::array<DVec3, 2>& line, Random& random) {
  constexpr int kSide = 13;
  const DVec3 ahead = glm::normalize(line[1] - line[0]);
  const DVec3 across = glm::normalize(glm::cross(ahead, DVec3(randomPointIn({Vec3(-1), Vec3(1)}, random))));
  const DVec3 middle = glm::mix(line[0], line[1], random.between(0.1F, 0.9F));
  const float shake = std::exp(random.between(-4, 1));
  const auto spread = [](int step) { return std::pow(step - 6.1, 3) * 0.1; };
  std::vector<Vec3> grid;
  for (int at = 0; at < kSide * kSide; ++at) {
    const DVec3 offset = across * spread(at % kSide) + glm::cross(ahead, across) * spread(at / kSide);
    grid.emplace_back(middle + offset +
                      DVec3(randomPointIn({Vec3(-shake), Vec3(shake)}, random)) * glm::length(offset));
  }
  Soup sheet;
  for (int at = 0; at < kSide * (kSide - 1); ++at)
    for (const int apex : {at + 1, at + kSide}) {
      const Soup triangle{grid[at], grid[apex], grid[(at + kSide + 1) % grid.size()]};
      if (at % kSide != kSide - 1 && !comesNear(line, triangle))
        sheet.insert(sheet.end(), triangle.begin(), triangle.end());
    }
  return sheet;
}

TEST(ExactEdgeCases, FindsTheHoleInCrumpledSheets) {
  for (std::uint64_t seed = 0; seed < seedCount(60); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const DVec3 apart = DVec3(randomPointIn({Vec3(-1), Vec3(1)}, random)) * std::exp(double{random.between(0, 4)});
    const TurnedBox from = oddBoxAt(-apart, random);
    const TurnedBox to = oddBoxAt(apart, random);
    const auto line = randomLineBetween(from, to, random);
    if (!line) continue;
    SceneMaker maker;
    for (std::uint64_t sheet = 0; sheet <= seed % 2; ++sheet) maker.add("sheet", crumpledSheetRound(*line, random));
    const Scene scene = maker.build();
    EXPECT_NE(ExactQuery(scene).between(from, to).sight, Sight::Hidden);
  }
}

TEST(ExactEdgeCases, AWallDoesNotHideAPolygonThatLiesInIt) {
  for (std::uint64_t seed = 0; seed < seedCount(100) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const Soup wall{randomPointIn({{-9, -9, -1}, {-8, -8, 1}}, random),
                    randomPointIn({{8, -9, -1}, {9, -8, 1}}, random), randomPointIn({{-1, 8, -1}, {1, 9, 1}}, random)};
    const Scene scene = SceneMaker().add("wall", wall).build();
    const DVec3 middle = (DVec3(wall[0]) + DVec3(wall[1]) + DVec3(wall[2])) / 3.0;
    std::array<DVec3, 3> poster{};
    for (std::size_t at = 0; at < 3; ++at) poster[at] = glm::mix(middle, DVec3(wall[at]), 0.1);
    const std::array<DVec3, 3> window{{{0, 0, 9}, {1, 0, 9}, {0, 1, 9}}};
    EXPECT_EQ(ExactQuery(scene).between(window, poster).sight, Sight::Visible);
  }
}

}  // namespace
}  // namespace sightline::test

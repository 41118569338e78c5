#include "core/io/triangulate.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/io/format_error.h"
#include "core/support/random.h"

namespace sightline::test {
namespace {

using Outline = std::vector<Vec2>;

/// A polygon that is drawn in plan and lifted onto a slope.
struct Polygon {
  std::vector<Vec3> positions;
  std::vector<std::vector<std::uint32_t>> rings;
  std::vector<Triangle> triangles;

  explicit Polygon(const std::vector<Outline>& outlines) {
    for (const Outline& outline : outlines) {
      std::vector<std::uint32_t>& ring = rings.emplace_back(outline.size());
      std::iota(ring.begin(), ring.end(), positions.size());
      for (const Vec2& p : outline) positions.emplace_back(p, p.x / 4);
    }
  }

  bool fill() { return triangulateWithHoles(rings, positions, triangles); }

  double planArea() const {
    double area = 0;
    for (const auto& [a, b, c] : triangles)
      area += std::abs(glm::cross(DVec3(positions[b] - positions[a]), DVec3(positions[c] - positions[a])).z) / 2;
    return area;
  }

  template <class Ring>
  int windingAround(const Ring& ring, const DVec2& p) const {
    int winding = 0;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const DVec2 a(positions[ring[i]]);
      const DVec2 b(positions[ring[(i + 1) % ring.size()]]);
      if ((a.y < p.y) != (b.y < p.y) && a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x) < p.x)
        winding += a.y < b.y ? 1 : -1;
    }
    return winding;
  }

  bool holds(const DVec2& p) const {
    const auto misses = [&](const auto& hole) { return windingAround(hole, p) == 0; };
    return windingAround(rings[0], p) % 2 != 0 && std::all_of(rings.begin() + 1, rings.end(), misses);
  }

  auto layersAt(const DVec2& p) const {
    return std::ranges::count_if(triangles, [&](const Triangle& t) { return windingAround(t, p) != 0; });
  }
};

Outline square(float x, float y, float size) { return {{x, y}, {x + size, y}, {x + size, y + size}, {x, y + size}}; }

double filledArea(const std::vector<Outline>& outlines) {
  Polygon polygon(outlines);
  EXPECT_TRUE(polygon.fill());
  return polygon.planArea();
}

/// Its area is 1.5 for each tooth, and a line across it meets every tooth.
Outline comb(int teeth) {
  Outline outline{{0, teeth}, {0, 0}};
  for (int i = 0; i < teeth; ++i) outline.insert(outline.end(), {{1, i}, {2, i + 0.5}});
  outline.emplace_back(1, teeth);
  return outline;
}

TEST(TriangulateWithHoles, LeavesHolesOpenHoweverTheyLie) {
  const Outline rim = square(0, 0, 10);
  EXPECT_EQ(filledArea({rim, square(2, 2, 2), {{6, 6}, {6, 8}, {8, 8}, {8, 6}, {6, 6}}}), 92);
  EXPECT_EQ(filledArea({rim, square(0, 0, 2), square(4, 0, 2), square(2, 2, 2)}), 88) << "touching";
  EXPECT_EQ(filledArea({rim, square(2, 2, 2), square(3, 3, 2), square(2, 2, 2)}), 93) << "overlapping";
  EXPECT_EQ(filledArea({rim, square(9, 4, 2), square(20, 0, 2)}), 98) << "over the rim, and beyond it";
  EXPECT_EQ(filledArea({rim, {}, {{5, 5}}, {{1, 1}, {3, 3}}}), 100) << "without area";
  EXPECT_EQ(filledArea({rim, rim}), 0);
  EXPECT_EQ(filledArea({{{0, 0}, {4, 4}, {4, 0}, {0, 4}}}), 8) << "a bow tie";
}

TEST(TriangulateWithHoles, KeepsEveryCornerOfATidyFaceAndAddsNone) {
  Polygon polygon({{{0, 0}, {5, 0}, {10, 0}, {10, 10}, {0, 10}, {0, 5}}, square(2, 2, 2)});
  ASSERT_TRUE(polygon.fill());
  EXPECT_EQ(polygon.positions.size(), 10);
  EXPECT_EQ(polygon.triangles.size(), 10);
}

TEST(TriangulateWithHoles, CoversEachPointOfARandomTangleOnceOrNever) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const bool onLattice = seed % 3 != 0;  // where points coincide and edges overlap
    const auto coordinate = [&] { return onLattice ? static_cast<float>(random.below(7)) : random.between(0, 6); };
    std::vector<Outline> outlines(1 + random.below(4));
    for (Outline& outline : outlines) outline.resize(3);
    outlines[0].resize(3 + random.below(12));
    for (Outline& outline : outlines) std::ranges::generate(outline, [&] { return Vec2{coordinate(), coordinate()}; });
    Polygon polygon(outlines);
    ASSERT_TRUE(polygon.fill()) << "seed " << seed;
    if (polygon.triangles.empty()) continue;
    for (int i = 0; i < 30; ++i) {
      const DVec2 p{random.between(0, 6), random.between(0, 6)};
      ASSERT_EQ(polygon.layersAt(p), polygon.holds(p) ? 1 : 0) << "seed " << seed;
    }
  }
}

TEST(TriangulateWithHoles, TakesThousandsOfHoles) {
  std::vector<Outline> outlines{square(0, 0, 201)};
  for (int x = 1; x < 200; x += 2)
    for (int y = 1; y < 200; y += 2) outlines.push_back(square(static_cast<float>(x), static_cast<float>(y), 1));
  EXPECT_EQ(filledArea(outlines), 201 * 201 - 100 * 100);
}

TEST(TriangulateWithHoles, GivesUpOnAScribbleOrAnInfinitePoint) {
  Random random(1);
  Outline scribble(1000);
  std::ranges::generate(scribble, [&] { return Vec2{random.between(0, 1), random.between(0, 1)}; });
  for (const Outline& outline : {scribble, square(0, 0, INFINITY)}) {
    Polygon polygon({outline});
    EXPECT_FALSE(polygon.fill());
    EXPECT_EQ(polygon.positions.size(), outline.size());
    EXPECT_TRUE(polygon.triangles.empty());
  }
}

TEST(Triangulate, TakesAHugeConcaveFace) {
  Polygon polygon({comb(50'000)});
  triangulate(polygon.rings[0], polygon.positions, polygon.triangles);
  EXPECT_EQ(polygon.planArea(), 75'000);
}

TEST(Triangulate, RefusesAHugeScribble) {
  Random random(1);
  Outline scribble(50'000);
  std::ranges::generate(scribble, [&] { return Vec2{random.between(0, 1), random.between(0, 1)}; });
  Polygon polygon({scribble});
  EXPECT_THROW(triangulate(polygon.rings[0], polygon.positions, polygon.triangles), FormatError);
}

/// A star-shaped outline, whose area is the sum of its wedges. `sense` is 1 or -1.
double addStar(Random& random, float radius, int sense, std::vector<Vec3>& points) {
  const std::size_t first = points.size();
  const int count = 8 + static_cast<int>(random.below(20));
  for (int i = 0; i < count; ++i) {
    const float angle = static_cast<float>(sense * i) * 2 * std::numbers::pi_v<float> / static_cast<float>(count);
    points.push_back(Vec3(std::cos(angle), 0, std::sin(angle)) * random.between(radius / 3, radius));
  }
  points.push_back(points[first]);
  double area = 0;
  for (std::size_t i = first + 1; i < points.size(); ++i) area += glm::length(glm::cross(points[i - 1], points[i])) / 2;
  return area;
}

TEST(Triangulate, CoversJustAConcaveFaceWithABridgedHole) {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const int sense = random.chance(0.5F) ? 1 : -1;
    std::vector<Vec3> points;
    double area = addStar(random, 10, sense, points);
    if (random.chance(0.5F)) area -= addStar(random, 2, -sense, points);
    std::vector<std::uint32_t> face(points.size());
    const std::uint32_t start = random.below(face.size());
    for (std::uint32_t i = 0; i < face.size(); ++i) face[i] = (start + i) % face.size();

    std::vector<Triangle> triangles;
    triangulate(face, points, triangles);
    for (const auto& [a, b, c] : triangles)
      area -= glm::length(glm::cross(points[b] - points[a], points[c] - points[a])) / 2;
    ASSERT_NEAR(area, 0, 1e-3) << "seed " << seed;
  }
}

}  // namespace
}  // namespace sightline::test

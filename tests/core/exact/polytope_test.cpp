#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "core/exact/query/passage_query.h"
#include "tests/support/random_scenes.h"

namespace sightline::exact {
namespace {

constexpr double kOnPlane = 1e-11;

/// The cube from -1 to 1, with its facets as hyperplanes that are positive inside.
template <std::size_t D>
Polytope<D> cubeIn(std::vector<typename Polytope<D>::Point>& facets) {
  Polytope<D> cube;
  for (std::uint32_t corner = 0; corner < 1U << D; ++corner) {
    auto& vertex = cube.vertices.emplace_back();
    vertex.point[D] = 1;
    for (std::uint32_t axis = 0; axis < D; ++axis) {
      const std::uint32_t high = (corner >> axis) & 1U;
      vertex.point[axis] = high == 1 ? 1 : -1;
      vertex.facets |= 1ULL << (2 * axis + high);
      if (high == 1) cube.edges.push_back({corner ^ (1U << axis), corner});
    }
  }
  for (std::size_t facet = 0; facet < 2 * D; ++facet) {
    facets.emplace_back()[D] = 1;
    facets.back()[facet / 2] = facet % 2 == 0 ? 1 : -1;
  }
  return cube;
}

/// Where D hyperplanes meet, by elimination.
template <std::size_t D>
std::optional<typename Polytope<D>::Point> meetingPoint(std::vector<typename Polytope<D>::Point> rows) {
  for (std::size_t column = 0; column < D; ++column) {
    const auto size = [&](const auto& row) { return std::abs(row[column]); };
    std::swap(rows[column], *std::ranges::max_element(std::span(rows).subspan(column), {}, size));
    if (size(rows[column]) < 1e-9) return std::nullopt;
    for (std::size_t row = 0; row < D; ++row) {
      const double factor = row == column ? 0 : rows[row][column] / rows[column][column];
      for (std::size_t i = 0; i <= D; ++i) rows[row][i] -= factor * rows[column][i];
    }
  }
  typename Polytope<D>::Point point{};
  point[D] = 1;
  for (std::size_t axis = 0; axis < D; ++axis) point[axis] = -rows[axis][D] / rows[axis][axis];
  return point;
}

template <class Point>
std::vector<long> roundedKey(const Point& point) {
  std::vector<long> key(point.size());
  std::ranges::transform(point, key.begin(), [](double value) { return std::lround(value * 1e4 * std::numbers::pi); });
  return key;
}

/// Tries every choice of D facets.
template <std::size_t D>
std::set<std::vector<long>> enumerateVertices(const std::vector<typename Polytope<D>::Point>& facets) {
  std::set<std::vector<long>> vertices;
  for (std::uint32_t choice = 0; choice < 1U << facets.size(); ++choice) {
    if (std::popcount(choice) != D) continue;
    std::vector<typename Polytope<D>::Point> rows;
    for (std::uint32_t rest = choice; rest != 0; rest &= rest - 1) rows.push_back(facets[std::countr_zero(rest)]);
    const auto point = meetingPoint<D>(rows);
    if (!point) continue;
    const auto isInside = [&, &at = *point](const auto& facet) { return Polytope<D>::valueAt(facet, at) > -1e-9; };
    if (std::ranges::all_of(facets, isInside)) vertices.insert(roundedKey(*point));
  }
  return vertices;
}

/// Whole coefficients send the hyperplanes through vertices, so that the polytopes are not simple.
template <std::size_t D>
void splitAgainstEnumeration(std::uint64_t seed) {
  Random random(seed);
  const bool degenerate = seed % 2 == 1;
  std::vector<typename Polytope<D>::Point> facets;
  Polytope<D> polytope = cubeIn<D>(facets);
  while (facets.size() < 2 * D + 5) {
    typename Polytope<D>::Point hyperplane;
    for (double& value : hyperplane) value = degenerate ? random.below(5) - 2.0 : random.between(-1, 1);
    if (!polytope.isCutBy(hyperplane, kOnPlane)) {
      if (random.chance(0.02F)) return;
      continue;
    }
    const std::size_t side = random.below(2);
    polytope = polytope.split(hyperplane, kOnPlane).value_or(std::array<Polytope<D>, 2>{})[side];
    facets.push_back(Polytope<D>::mix({}, hyperplane, side == 1 ? 1 : -1));

    std::set<std::vector<long>> found;
    for (const auto& vertex : polytope.vertices) found.insert(roundedKey(vertex.point));
    ASSERT_EQ(found, enumerateVertices<D>(facets)) << D << " dimensions, seed " << seed;
    ASSERT_TRUE(!degenerate || found.size() == polytope.vertices.size()) << D << " dimensions, seed " << seed;
  }
}

TEST(Polytope, SplitsInAnyDimensionAsEnumerationDoes) {
  for (std::uint64_t seed = 0; seed < test::seedCount(12); ++seed) {
    splitAgainstEnumeration<2>(seed);
    splitAgainstEnumeration<3>(seed);
    splitAgainstEnumeration<5>(seed);
  }
}

DVec3 randomVector(Random& random) { return {random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)}; }

Portal randomPortal(const DVec3& center, const DVec3& towards, Random& random) {
  DVec3 normal = glm::normalize(randomVector(random));
  if (glm::dot(normal, towards - center) < 0) normal = -normal;
  const DVec3 u = glm::normalize(glm::cross(normal, randomVector(random)));
  std::vector<DVec3> corners(3 + random.below(4));
  for (std::size_t at = 0; at < corners.size(); ++at) {
    const double angle = 2 * M_PI * static_cast<double>(at) / static_cast<double>(corners.size());
    corners[at] = center + u * std::cos(angle) + glm::cross(normal, u) * std::sin(angle);
  }
  return {ConvexPolygon(corners), HalfSpace::through(center, normal)};
}

DVec3 randomPointOn(const ConvexPolygon& polygon, Random& random) {
  const std::size_t edge = random.below(polygon.corners().size());
  return glm::mix(glm::mix(polygon.corners()[edge], polygon.after(edge), double{random.unit()}), polygon.center(),
                  std::pow(random.between(0.01F, 1), 3));
}

bool liesOn(const ConvexPolygon& polygon, const DVec3& point) {
  for (std::size_t edge = 0; edge < polygon.corners().size(); ++edge) {
    const DVec3 along = polygon.after(edge) - polygon.corners()[edge];
    if (glm::dot(glm::cross(along, point - polygon.corners()[edge]),
                 glm::cross(along, polygon.center() - polygon.corners()[edge])) < -1e-12)
      return false;
  }
  return true;
}

/// Follows one real line down a series of splits. Its part must go on holding real lines, between the portals and on
/// its side of every hyperplane.
TEST(LineSpace, KeepsEveryLineBetweenTwoPolygonsAndAddsNone) {
  int followed = 0;
  for (std::uint64_t seed = 0; seed < test::seedCount(300); ++seed) {
    Random random(seed);
    const DVec3 far = glm::normalize(randomVector(random)) * double{random.between(1, 9)};
    const Portal from = randomPortal(DVec3(0), far, random);
    const auto passage = passageBetween(from, randomPortal(far, DVec3(0), random), 1e-5);
    if (!passage) continue;
    const auto randomLine = [&, &ends = *passage] {
      const DVec3 start = randomPointOn(ends.from.polygon, random);
      return std::array{start, randomPointOn(ends.to.polygon, random)};
    };
    const auto [start, end] = randomLine();
    LinePolytope polytope = stabbingPolytope(passage->from, passage->to);
    for (int depth = 0; depth < 8; ++depth, ++followed) {
      const auto [a, b] = randomLine();
      const DVec3 onTheWay = glm::mix(a, b, double{random.unit()});
      const Pluecker edge = hyperplaneOf(lineThrough(onTheWay, onTheWay + randomVector(random)));
      const double side = LinePolytope::valueAt(edge, lineThrough(start, end));
      if (polytope.isCutBy(edge, 1e-13))
        polytope = polytope.split(edge, 1e-13).value_or(std::array<LinePolytope, 2>{})[side > 0 ? 1 : 0];

      const Pluecker line = representativeLine(polytope, 1e-13).value_or(Pluecker{});
      ASSERT_GT(side * LinePolytope::valueAt(edge, line), 0) << "seed " << seed;
      ASSERT_NEAR(sideOf(line, line), 0, 1e-9) << "seed " << seed;
      ASSERT_TRUE(liesOn(passage->from.polygon, crossingOf(line, passage->from.front))) << "seed " << seed;
      ASSERT_TRUE(liesOn(passage->to.polygon, crossingOf(line, passage->to.front))) << "seed " << seed;
    }
  }
  EXPECT_GT(followed, 1000);
}

}  // namespace
}  // namespace sightline::exact

#include <cmath>

#include "core/exact/query/line_space.h"
#include "core/support/disjoint_sets.h"

/// The quadric is ruled, so each piece into which it cuts a polytope holds part of an edge, rings aside. The edges
/// therefore tell whether there are real lines, and whether they hang together.
namespace sightline::exact {
namespace {

/// The quadric's form along a segment, from its values at the ends and between them.
struct Parabola {
  double start, across, end;

  double at(double share) const {
    return start * (1 - share) * (1 - share) + 2 * across * share * (1 - share) + end * share * share;
  }
  /// Where it turns, if that is between the ends.
  std::optional<double> turningShare() const {
    if ((across - start) * (across - end) <= 0) return std::nullopt;
    return (start - across) / (start - 2 * across + end);
  }
  /// The ends differ in sign.
  double root() const {
    const double spread = std::sqrt(across * across - start * end) * (start > 0 ? 1 : -1);
    return across * start > 0 ? (across + spread) / (across + spread - end) : start / (start + spread - across);
  }
};

Parabola parabolaBetween(const Pluecker& a, const Pluecker& b) { return {sideOf(a, a), sideOf(a, b), sideOf(b, b)}; }

void addTo(Pluecker& sum, const Pluecker& point, double weight) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += point[i] * weight;
}

/// A point at which the form has this sign: the mean of such vertices if that will do, or else the most marked point.
std::optional<Pluecker> pointOnSide(const LinePolytope& polytope, double sign, double tolerance) {
  Pluecker sum{};
  double count = 0;
  std::optional<Pluecker> best;
  double most = tolerance;
  for (const LinePolytope::Vertex& vertex : polytope.vertices) {
    const double value = sign * sideOf(vertex.point, vertex.point);
    if (value <= tolerance) continue;
    addTo(sum, vertex.point, 1);
    ++count;
    if (value > most) best = vertex.point;
    most = std::max(most, value);
  }
  if (count > 0) {
    const Pluecker mean = LinePolytope::mix({}, sum, 1 / count);
    return sign * sideOf(mean, mean) > tolerance ? mean : best;
  }
  for (const auto& [a, b] : polytope.edges) {
    const Parabola along = parabolaBetween(polytope.vertices[a].point, polytope.vertices[b].point);
    const std::optional<double> share = along.turningShare();
    if (!share || sign * along.at(*share) <= most) continue;
    most = sign * along.at(*share);
    best = LinePolytope::mix(polytope.vertices[a].point, polytope.vertices[b].point, *share);
  }
  return best;
}

}  // namespace

bool mayHoldRing(std::span<const Pluecker> lines, double tolerance) {
  for (std::size_t third = 2; third < lines.size(); ++third)
    for (std::size_t second = 1; second < third; ++second)
      for (std::size_t first = 0; first < second; ++first) {
        const auto [least, most] = std::minmax({sideOf(lines[first], lines[second]), sideOf(lines[first], lines[third]),
                                                sideOf(lines[second], lines[third])});
        if (least > tolerance || most < -tolerance) return true;
      }
  return false;
}

std::optional<Pluecker> representativeLine(const LinePolytope& polytope, double tolerance) {
  const std::optional<Pluecker> below = pointOnSide(polytope, -1, tolerance);
  const std::optional<Pluecker> above = below ? pointOnSide(polytope, 1, tolerance) : std::nullopt;
  if (!below || !above) return std::nullopt;

  Pluecker center{};
  for (const LinePolytope::Vertex& vertex : polytope.vertices)
    addTo(center, vertex.point, 1 / static_cast<double>(polytope.vertices.size()));
  const Pluecker& beyond = sideOf(center, center) > 0 ? *below : *above;
  const Parabola along = parabolaBetween(center, beyond);
  const Pluecker line = along.start == 0 ? center : LinePolytope::mix(center, beyond, along.root());
  return LinePolytope::mix({}, line, 1 / glm::length(directionOf(line)));
}

/// In a convex set, the surface between two connected parts is connected.
bool hasConnectedLines(const LinePolytope& polytope, double tolerance) {
  const auto signOf = [&](double value) {
    return static_cast<int>(value > tolerance) - static_cast<int>(value < -tolerance);
  };
  std::vector<double> values(polytope.vertices.size());
  std::ranges::transform(polytope.vertices, values.begin(),
                         [](const auto& vertex) { return sideOf(vertex.point, vertex.point); });

  DisjointSets pieces(values.size());
  for (const auto& [a, b] : polytope.edges) {
    const Parabola along{values[a], sideOf(polytope.vertices[a].point, polytope.vertices[b].point), values[b]};
    const int atTurn = signOf(along.at(along.turningShare().value_or(0)));
    if (atTurn != 0 && atTurn != signOf(values[a]) && atTurn != signOf(values[b])) return false;
    if (atTurn == signOf(values[a]) && atTurn == signOf(values[b])) pieces.join(a, b);
  }
  std::array<int, 3> piecesOfSign{};
  for (std::uint32_t vertex = 0; vertex < values.size(); ++vertex)
    if (pieces.find(vertex) == vertex) ++piecesOfSign[signOf(values[vertex]) + 1];
  return piecesOfSign.front() == 1 && piecesOfSign.back() == 1;
}

}  // namespace sightline::exact

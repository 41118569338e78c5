#include <cmath>

#include "core/exact/query/line_space.h"

namespace sightline::exact {
namespace {

/// How far the caps stand off, as a share of the distance between them, so that no real line lies in one.
constexpr double kCapClearance = 0.02;

struct Extremal {
  Pluecker line;
  double weight;  ///< positive for every line between the portals, and zero for the hinge
  double height;  ///< along the hinge, for each unit of weight
};

/// Keeps the vertices alike in size, so that one tolerance serves them all.
Pluecker movedAndScaled(const Pluecker& line, const Pluecker& hinge, double distance, double length) {
  const DVec3 direction = directionOf(line) + directionOf(hinge) * distance;
  const DVec3 moment = momentOf(line) + momentOf(hinge) * distance;
  const double scale = 1 / std::sqrt(glm::dot(direction, direction) + glm::dot(moment, moment) / (length * length));
  return plueckerOf(direction * scale, moment * scale);
}

void linkPrism(LinePolytope& prism, std::uint32_t rows, std::uint32_t columns) {
  prism.edges.resize(std::size_t{5} * rows * columns);
  auto edge = prism.edges.begin();
  for (std::uint32_t row = 0; row < rows; ++row)
    for (std::uint32_t column = 0; column < columns; ++column) {
      const std::uint32_t here = 2 * (row * columns + column);
      const std::uint32_t nextRow = row + 1 == rows ? 2 * column : here + 2 * columns;
      const std::uint32_t nextColumn = column + 1 == columns ? 2 * row * columns : here + 2;
      *edge++ = {here, here + 1};
      for (const std::uint32_t cap : {0U, 1U}) {
        *edge++ = {here + cap, nextRow + cap};
        *edge++ = {here + cap, nextColumn + cap};
      }
    }
}

}  // namespace

/// All edges of both polygons meet the hinge, the line in which their planes meet. Their hyperplanes therefore bound a
/// prism along the hinge, with an upright edge through each line from corner to corner. Two caps close it. They lie
/// parallel to the quadric at the line from centre to centre, where they leave least room for lines that are not real.
LinePolytope stabbingPolytope(const Portal& from, const Portal& to) {
  const std::span<const DVec3> starts = from.polygon.corners();
  const std::span<const DVec3> ends = to.polygon.corners();
  const Pluecker hinge = plueckerOf(glm::cross(from.front.normal, to.front.normal),
                                    from.front.normal * to.front.offset - to.front.normal * from.front.offset);
  const Pluecker middle = lineThrough(from.polygon.center(), to.polygon.center());
  const double hingeHeight = sideOf(middle, hinge);
  // Not the distance alone, which between wide portals that all but touch would shrink each vertex to rounding.
  const double length = glm::distance(from.polygon.center(), to.polygon.center()) +
                        glm::distance(starts[0], from.polygon.center()) + glm::distance(ends[0], to.polygon.center());

  constexpr std::size_t kMostExtremals = 81;
  assert(starts.size() * ends.size() <= kMostExtremals);
  std::array<Extremal, kMostExtremals> extremals;
  std::size_t count = 0;
  double lowest = 0;
  double highest = 0;
  for (const DVec3& start : starts)
    for (const DVec3& end : ends) {
      const Pluecker line = plueckerOf(end - start, glm::cross(start, end - start));
      const double weight = from.front.depthOf(end) + to.front.depthOf(start);
      const double height = sideOf(middle, line) / (hingeHeight * weight);
      extremals[count++] = {line, weight, height};
      lowest = std::min(lowest, height);
      highest = std::max(highest, height);
    }
  const double clearance = kCapClearance * std::min(highest, -lowest);
  const std::array caps{lowest - clearance, highest + clearance};

  // Facets 0 and 1 are the caps. The edges of the first polygon follow, then those of the second.
  const auto facetsAt = [](std::size_t corner, std::size_t corners, std::size_t first) {
    return (LinePolytope::Facets{1} << (first + corner)) |
           (LinePolytope::Facets{1} << (first + (corner + 1) % corners));
  };
  LinePolytope prism;
  prism.vertices.reserve(2 * count);
  const Extremal* extremal = extremals.data();
  for (std::size_t start = 0; start < starts.size(); ++start)
    for (std::size_t end = 0; end < ends.size(); ++end, ++extremal) {
      const auto sides = facetsAt(start, starts.size(), 2) | facetsAt(end, ends.size(), 2 + starts.size());
      for (const unsigned cap : {0U, 1U}) {
        const double distance = (caps[cap] - extremal->height) * extremal->weight;
        prism.vertices.push_back({movedAndScaled(extremal->line, hinge, distance, length), sides | (1U << cap)});
      }
    }
  linkPrism(prism, static_cast<std::uint32_t>(starts.size()), static_cast<std::uint32_t>(ends.size()));
  return prism;
}

}  // namespace sightline::exact

#include "core/scene/ground/delaunay.h"

#include <algorithm>
#include <cassert>

namespace sightline {
namespace {

using Point = Delaunay::Point;

std::int64_t crossOf(const Point& a, const Point& b) { return std::int64_t{a.x} * b.y - std::int64_t{a.y} * b.x; }
std::int64_t squareOf(const Point& a) { return std::int64_t{a.x} * a.x + std::int64_t{a.y} * a.y; }

/// Whether the origin is strictly inside the circle through an anticlockwise triangle.
bool circlesOrigin(const Point& a, const Point& b, const Point& c) {
  return squareOf(a) * crossOf(b, c) + squareOf(b) * crossOf(c, a) + squareOf(c) * crossOf(a, b) > 0;
}

std::uint32_t nextEdge(std::uint32_t edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }

}  // namespace

Delaunay::Delaunay(const glm::ivec2& squares, int spacing) : squares_(squares), spacing_(spacing) {
  assert(std::max(squares.x, squares.y) * spacing <= kLargestCoordinate);
  for (int row = 0; row <= squares.y; ++row)
    for (int column = 0; column <= squares.x; ++column) points_.push_back(Point(column, row) * spacing);

  const glm::uvec2 count(squares);
  for (std::uint32_t square = 0; square < count.x * count.y; ++square) {
    const std::uint32_t low = square + square / count.x;
    const std::uint32_t high = low + count.x + 1;
    const std::uint32_t first = 6 * square;
    edges_.insert(edges_.end(), {{low}, {low + 1}, {high + 1}, {low}, {high + 1}, {high}});
    pair(first + 2, first + 3);
    if (square % count.x > 0) pair(first + 5, first - 6 + 1);
    if (square >= count.x) pair(first, first - 6 * count.x + 4);
  }
}

bool Delaunay::insert(const Point& point) {
  const std::uint32_t first = firstEdgeAround(point);
  const Triangle corners = cornersFrom(first);
  if (std::ranges::any_of(corners, [&](std::uint32_t corner) { return points_[corner] == point; })) return false;
  const auto added = static_cast<std::uint32_t>(points_.size());
  points_.push_back(point);

  // A point on an edge makes one flat triangle, which the first flip takes away.
  const auto end = static_cast<std::uint32_t>(edges_.size());
  const std::array twins{edges_[first].twin, edges_[first + 1].twin, edges_[first + 2].twin};
  const std::vector<std::uint32_t> fan{first, end, end + 3};
  edges_.resize(end + 6);
  for (std::size_t i = 0; i < 3; ++i) {
    edges_[fan[i]].from = corners[i];
    edges_[fan[i] + 1].from = corners[(i + 1) % 3];
    edges_[fan[i] + 2].from = added;
    pair(fan[i], twins[i]);
    pair(fan[i] + 1, fan[(i + 1) % 3] + 2);
  }
  flipFrom(fan);
  return true;
}

/// Each doubtful edge is the first of its triangle, and faces the new point.
void Delaunay::flipFrom(std::vector<std::uint32_t> doubtful) {
  while (!doubtful.empty()) {
    const std::uint32_t edge = doubtful.back();
    doubtful.pop_back();
    const std::uint32_t twin = edges_[edge].twin;
    if (twin == kNoTwin) continue;
    const auto [a, b, added] = cornersFrom(edge);
    const HalfEdge toFar = edges_[nextEdge(twin)];
    const HalfEdge fromFar = edges_[nextEdge(nextEdge(twin))];
    const Point& centre = points_[added];
    if (!circlesOrigin(points_[b] - centre, points_[a] - centre, points_[fromFar.from] - centre)) continue;

    const std::uint32_t other = twin - twin % 3;
    edges_[edge + 1].from = edges_[other].from = fromFar.from;
    edges_[other + 1].from = b;
    edges_[other + 2].from = added;
    pair(other + 1, edges_[edge + 1].twin);
    pair(edge + 1, other + 2);
    pair(edge, toFar.twin);
    pair(other, fromFar.twin);
    doubtful.insert(doubtful.end(), {edge, other});
  }
}

/// Walks towards the point from a triangle that began in its square.
std::uint32_t Delaunay::firstEdgeAround(const Point& point) const {
  std::uint32_t first = 6 * (point.y / spacing_ * squares_.x + point.x / spacing_);
  for (std::uint32_t side = 0; side < 3;) {
    const std::uint32_t edge = first + side++;
    if (crossOf(points_[edges_[edge].from] - point, points_[edges_[nextEdge(edge)].from] - point) >= 0) continue;
    first = edges_[edge].twin - edges_[edge].twin % 3;
    side = 0;
  }
  return first;
}

Triangle Delaunay::triangleAt(const Point& point) const { return cornersFrom(firstEdgeAround(point)); }

std::vector<Triangle> Delaunay::triangles() const {
  std::vector<Triangle> all;
  for (std::uint32_t first = 0; first < edges_.size(); first += 3) all.push_back(cornersFrom(first));
  return all;
}

Triangle Delaunay::cornersFrom(std::uint32_t firstEdge) const {
  return {edges_[firstEdge].from, edges_[firstEdge + 1].from, edges_[firstEdge + 2].from};
}

void Delaunay::pair(std::uint32_t edge, std::uint32_t twin) {
  edges_[edge].twin = twin;
  if (twin != kNoTwin) edges_[twin].twin = edge;
}

}  // namespace sightline

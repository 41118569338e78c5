#include "core/io/osm/figures.h"

#include <algorithm>
#include <numeric>

#include "core/io/triangulate.h"

namespace sightline::osm {
namespace {

double cross(const DVec2& a, const DVec2& b) { return a.x * b.y - a.y * b.x; }

/// Calls `visit(share)` wherever the ring crosses the endless line through a segment.
template <class Visit>
void forCrossings(const Ring& ring, const Segment& segment, const Visit& visit) {
  const DVec2 along = DVec2(segment.to) - DVec2(segment.from);
  DVec2 a = DVec2(ring.back()) - DVec2(segment.from);
  for (const Vec2& corner : ring) {
    const DVec2 b = DVec2(corner) - DVec2(segment.from);
    const double sideOfA = cross(along, a);
    const double sideOfB = cross(along, b);
    if ((sideOfA > 0) != (sideOfB > 0)) visit(static_cast<float>(cross(a, b) / (sideOfB - sideOfA)));
    a = b;
  }
}

/// The way to the side of a strip at a bend, for a strip that is 2 wide. A hairpin gets narrower instead of a spike.
Vec2 mitreOf(const Vec2& before, const Vec2& after) {
  return demo::inwardOf(before + after) / std::max(1 + glm::dot(before, after), 0.5F);
}

}  // namespace

Box boundsOf(std::span<const Vec2> points) {
  Box bounds;
  for (const Vec2& point : points) bounds.add(demo::lifted(point));
  return bounds;
}

double areaOf(const Polygon& polygon) {
  double area = 0;
  for (const Ring& ring : polygon) {
    double twice = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
    area += std::abs(twice) * (&ring == polygon.data() ? 0.5 : -0.5);
  }
  return area;
}

std::size_t cornersOf(const Polygon& polygon) {
  std::size_t count = 0;
  for (const Ring& ring : polygon) count += ring.size();
  return count;
}

bool contains(const Ring& ring, const Vec2& point) {
  bool inside = false;
  forCrossings(ring, {point, point + Vec2(1, 0)}, [&inside](float share) { inside = inside != (share > 0); });
  return inside;
}

bool contains(const Polygon& polygon, const Vec2& point) {
  return std::ranges::count_if(polygon, [&point](const Ring& ring) { return contains(ring, point); }) % 2 == 1;
}

Vec2 pointInside(const Polygon& polygon) {
  const Box bounds = boundsOf(polygon.front()).grown(1);
  const Segment across{{bounds.min.x, bounds.center().z}, {bounds.max.x, bounds.center().z}};
  const std::vector<Stretch> stretches = stretchesInside(polygon, across);
  if (stretches.empty()) return polygon.front().front();
  const Stretch widest = std::ranges::max(stretches, {}, [](const Stretch& one) { return one.to - one.from; });
  return across.at((widest.from + widest.to) / 2);
}

std::vector<Stretch> stretchesInside(const Polygon& polygon, const Segment& segment) {
  std::vector<float> shares;
  for (const Ring& ring : polygon)
    forCrossings(ring, segment, [&shares](float share) { shares.push_back(std::clamp(share, 0.0F, 1.0F)); });
  std::ranges::sort(shares);
  std::vector<Stretch> stretches;
  for (std::size_t i = 1; i < shares.size(); i += 2)
    if (shares[i - 1] < shares[i]) stretches.push_back({shares[i - 1], shares[i]});
  return stretches;
}

Ring stripAlong(const Line& line, float width, float overhang) {
  const std::size_t last = line.size() - 1;
  const auto direction = [&](std::size_t i) { return Segment{line[i], line[i + 1]}.direction(); };
  Ring border(2 * line.size());
  for (std::size_t i = 0; i <= last; ++i) {
    const Vec2 before = direction(std::max<std::size_t>(i, 1) - 1);
    const Vec2 after = direction(std::min(i, last - 1));
    Vec2 middle = line[i];
    if (i == 0) middle -= after * overhang;
    if (i == last) middle += before * overhang;
    border[i] = middle + mitreOf(before, after) * (width / 2);
    border[border.size() - 1 - i] = middle - mitreOf(before, after) * (width / 2);
  }
  return border;
}

bool addLevelFace(demo::MeshMaker& maker, const Polygon& polygon, float height, const demo::Color& color) {
  std::vector<Vec3> positions;
  std::vector<std::vector<std::uint32_t>> rings;
  for (const Ring& ring : polygon) {
    std::vector<std::uint32_t>& indices = rings.emplace_back(ring.size());
    std::iota(indices.begin(), indices.end(), static_cast<std::uint32_t>(positions.size()));
    for (const Vec2& corner : ring) positions.push_back(demo::lifted(corner, height));
  }
  std::vector<Triangle> triangles;
  if (!triangulateWithHoles(rings, positions, triangles)) return false;
  for (const auto& [a, b, c] : triangles) maker.addPolygon({positions[a], positions[b], positions[c]}, {color});
  return !triangles.empty();
}

}  // namespace sightline::osm

#include "core/io/triangulate.h"

#include <algorithm>

namespace sightline {
namespace {

/// Positive where a, b and c turn left.
double turn(const DVec2& a, const DVec2& b, const DVec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The face seen along its main axis, from the side where it runs anticlockwise.
std::vector<DVec2> flattened(std::span<const std::uint32_t> face, std::span<const Vec3> positions) {
  const auto offset = [&](std::size_t i) { return DVec3(positions[face[i]]) - DVec3(positions[face[0]]); };
  DVec3 normal(0);
  for (std::size_t i = 2; i < face.size(); ++i) normal += glm::cross(offset(i - 1), offset(i));
  int axis = std::abs(normal.x) >= std::abs(normal.y) ? 0 : 1;
  if (std::abs(normal.z) > std::abs(normal[axis])) axis = 2;
  std::vector<DVec2> points(face.size());
  for (std::size_t i = 0; i < face.size(); ++i)
    points[i] = {offset(i)[(axis + 1) % 3], offset(i)[(axis + 2) % 3] * (normal[axis] < 0 ? -1 : 1)};
  return points;
}

/// The corners of a polygon that have not been clipped off yet.
class Ring {
 public:
  explicit Ring(std::vector<DVec2> points) : points_(std::move(points)) {
    const std::size_t count = points_.size();
    for (std::size_t i = 0; i < count; ++i) links_.push_back({(i + count - 1) % count, (i + 1) % count});
    for (std::size_t i = 0; i < count; ++i)
      if (bend(i) <= 0) dents_.push_back(i);
  }

  std::size_t before(std::size_t corner) const { return links_[corner].before; }
  std::size_t after(std::size_t corner) const { return links_[corner].after; }

  void clip(std::size_t corner) {
    links_[before(corner)].after = after(corner);
    links_[after(corner)].before = before(corner);
    std::erase(dents_, corner);
    for (const std::size_t neighbour : {before(corner), after(corner)}) {
      std::erase(dents_, neighbour);
      if (bend(neighbour) <= 0) dents_.push_back(neighbour);
    }
  }

  /// The next corner from `start` on that can be clipped, or failing that the flattest, which does the least harm.
  std::size_t findEar(std::size_t start) const {
    std::size_t flattest = start;
    std::size_t corner = start;
    do {
      if (isEar(corner)) return corner;
      if (std::abs(bend(corner)) < std::abs(bend(flattest))) flattest = corner;
      corner = after(corner);
    } while (corner != start);
    return flattest;
  }

 private:
  struct Links {
    std::size_t before, after;
  };

  double bend(std::size_t corner) const {
    return turn(points_[before(corner)], points_[corner], points_[after(corner)]);
  }

  bool isEar(std::size_t corner) const {
    const DVec2& a = points_[before(corner)];
    const DVec2& b = points_[corner];
    const DVec2& c = points_[after(corner)];
    if (a == b || b == c || a == c) return true;  // a repeated point, or the tip of a bridge: no area is at stake
    return bend(corner) > 0 && std::ranges::none_of(dents_, [&](std::size_t dent) {
             const DVec2& p = points_[dent];
             return p != a && p != b && p != c && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0;
           });
  }

  std::vector<DVec2> points_;
  std::vector<Links> links_;
  std::vector<std::size_t> dents_;  ///< only a corner that is not convex can spoil an ear
};

}  // namespace

void triangulate(std::span<const std::uint32_t> face, std::span<const Vec3> positions,
                 std::vector<Triangle>& triangles) {
  if (face.size() == 3) triangles.push_back({face[0], face[1], face[2]});
  if (face.size() <= 3) return;
  Ring ring(flattened(face, positions));
  std::size_t corner = 1;
  for (std::size_t left = face.size(); left >= 3; --left) {
    corner = ring.findEar(corner);
    const Triangle ear{face[ring.before(corner)], face[corner], face[ring.after(corner)]};
    const auto differ = [&](std::size_t i, std::size_t j) { return positions[ear[i]] != positions[ear[j]]; };
    if (differ(0, 1) && differ(1, 2) && differ(2, 0)) triangles.push_back(ear);
    ring.clip(corner);
    corner = ring.after(corner);
  }
}

}  // namespace sightline

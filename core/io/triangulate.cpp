#include "core/io/triangulate.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/geometry/planar.h"
#include "core/io/format_error.h"
#include "core/io/polygon_fill.h"

namespace sightline {
namespace {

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

bool areFinite(std::span<const DVec2> points) {
  return std::ranges::all_of(points, [](const DVec2& p) { return std::isfinite(p.x + p.y); });
}

/// The corners seen along the main axis of the rim, which is the first `rimSize` of them.
std::vector<DVec2> projected(std::span<const std::uint32_t> corners, std::size_t rimSize,
                             std::span<const Vec3> positions) {
  const auto offset = [&](std::size_t i) { return DVec3(positions[corners[i]]) - DVec3(positions[corners[0]]); };
  DVec3 net(0);
  DVec3 gross(0);
  for (std::size_t i = 2; i < rimSize; ++i) {
    const DVec3 wedge = glm::cross(offset(i - 1), offset(i));
    net += wedge;
    gross += glm::abs(wedge);
  }
  const bool cancels = glm::length(net) < 0.01 * glm::length(gross);  // as the halves of a bow tie do
  const DVec3 normal = cancels ? gross : glm::abs(net);
  int axis = normal.x >= normal.y ? 0 : 1;
  if (normal.z > normal[axis]) axis = 2;
  std::vector<DVec2> points(corners.size());
  for (std::size_t i = 0; i < corners.size(); ++i) points[i] = {offset(i)[(axis + 1) % 3], offset(i)[(axis + 2) % 3]};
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

  std::size_t dentCount() const { return dents_.size(); }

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
  /// Gives up once it has looked at `mostSteps` corners in all.
  std::optional<std::size_t> findEar(std::size_t start, std::size_t mostSteps) {
    std::size_t flattest = start;
    std::size_t corner = start;
    do {
      if (++steps_ > mostSteps) return std::nullopt;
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
    return signedDoubleArea(points_[before(corner)], points_[corner], points_[after(corner)]);
  }

  bool isEar(std::size_t corner) {
    const DVec2& a = points_[before(corner)];
    const DVec2& b = points_[corner];
    const DVec2& c = points_[after(corner)];
    if (a == b || b == c || a == c) return true;  // a repeated point, or the tip of a bridge: no area is at stake
    return bend(corner) > 0 && std::ranges::none_of(dents_, [&](std::size_t dent) {
             ++steps_;
             const DVec2& p = points_[dent];
             return p != a && p != b && p != c && signedDoubleArea(a, b, p) >= 0 && signedDoubleArea(b, c, p) >= 0 &&
                    signedDoubleArea(c, a, p) >= 0;
           });
  }

  std::vector<DVec2> points_;
  std::vector<Links> links_;
  std::vector<std::size_t> dents_;  ///< only a corner that is not convex can spoil an ear
  std::size_t steps_ = 0;
};

/// Stored files depend on the very triangles that this makes, so it stays in use for as long as its quadratic time can
/// be borne. Returns false where it cannot.
bool clipEars(std::span<const std::uint32_t> face, std::span<const Vec3> positions, std::vector<Triangle>& triangles) {
  const std::size_t mostSteps = std::min<std::size_t>(100'000 * face.size(), 1'000'000'000);
  Ring ring(flattened(face, positions));
  if (face.size() * ring.dentCount() > mostSteps) return false;
  std::size_t next = 1;
  for (std::size_t left = face.size(); left >= 3; --left) {
    const std::optional<std::size_t> corner = ring.findEar(next, mostSteps);
    if (!corner) return false;
    const Triangle ear{face[ring.before(*corner)], face[*corner], face[ring.after(*corner)]};
    const auto differ = [&](std::size_t i, std::size_t j) { return positions[ear[i]] != positions[ear[j]]; };
    if (differ(0, 1) && differ(1, 2) && differ(2, 0)) triangles.push_back(ear);
    ring.clip(*corner);
    next = ring.after(*corner);
  }
  return true;
}

/// No vertex can be added here, so the nearer end of an edge stands in for a crossing.
void sweepFace(std::span<const std::uint32_t> face, std::span<const Vec3> positions, std::vector<Triangle>& triangles) {
  const std::vector<DVec2> points = projected(face, face.size(), positions);
  const std::optional<Filling> filling =
      areFinite(points) ? fillPolygon(points, std::array{face.size()}) : std::nullopt;
  if (!filling)
    throw FormatError(fmt::format("a face of {} corners crosses itself too often, or is not finite", face.size()));
  std::vector<std::uint32_t> corners(face.begin(), face.end());
  for (const auto& [from, to, share] : filling->crossings) corners.push_back(corners[share < 0.5 ? from : to]);
  for (const auto& [a, b, c] : filling->triangles) triangles.push_back({corners[a], corners[b], corners[c]});
}

}  // namespace

void triangulate(std::span<const std::uint32_t> face, std::span<const Vec3> positions,
                 std::vector<Triangle>& triangles) {
  if (face.size() == 3) triangles.push_back({face[0], face[1], face[2]});
  if (face.size() <= 3) return;
  const std::size_t before = triangles.size();
  if (clipEars(face, positions, triangles)) return;
  triangles.resize(before);
  sweepFace(face, positions, triangles);
}

bool triangulateWithHoles(std::span<const std::vector<std::uint32_t>> rings, std::vector<Vec3>& positions,
                          std::vector<Triangle>& triangles) {
  if (rings.empty()) return true;
  std::vector<std::uint32_t> corners;
  std::vector<std::size_t> sizes;
  for (const std::vector<std::uint32_t>& ring : rings) {
    corners.insert(corners.end(), ring.begin(), ring.end());
    sizes.push_back(ring.size());
  }
  const std::vector<DVec2> points = projected(corners, sizes[0], positions);
  const std::optional<Filling> filling = areFinite(points) ? fillPolygon(points, sizes) : std::nullopt;
  if (!filling) return false;
  for (const auto& [from, to, share] : filling->crossings) {
    corners.push_back(static_cast<std::uint32_t>(positions.size()));
    positions.emplace_back(glm::mix(DVec3(positions[corners[from]]), DVec3(positions[corners[to]]), share));
  }
  for (const auto& [a, b, c] : filling->triangles) triangles.push_back({corners[a], corners[b], corners[c]});
  return true;
}

}  // namespace sightline

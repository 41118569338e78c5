#include "core/io/ifc/opening.h"

#include <algorithm>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "core/scene/mesh_editing.h"

namespace sightline::ifc {
namespace {

/// In metres: more than floats blur a building by.
constexpr double kBlur = 0.002;
/// The cut stays this far inside the opening's sides, so that faces which lie in them are left alone.
constexpr double kInset = 0.0001;
/// In square metres: with less than this in the way, an opening is clear.
constexpr double kNegligibleArea = 1e-4;

using Polygon = std::vector<DVec3>;

struct Side {
  DVec3 outward{0};
  double offset = 0;

  double heightOf(const DVec3& point) const { return glm::dot(outward, point) - offset; }
};

double areaOf(const Polygon& polygon) {
  DVec3 sum(0);
  for (std::size_t i = 2; i < polygon.size(); ++i)
    sum += glm::cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
  return glm::length(sum) / 2;
}

/// None unless the opening is convex.
std::vector<Side> sidesOf(std::span<const std::array<DVec3, 3>> opening) {
  DVec3 center(0);
  for (const auto& [a, b, c] : opening) center += (a + b + c) / (3.0 * static_cast<double>(opening.size()));
  std::vector<Side> sides;
  for (const auto& [a, b, c] : opening) {
    const DVec3 normal = glm::cross(b - a, c - a);
    if (!(glm::length(normal) > kBlur * kBlur)) continue;
    const DVec3 outward = glm::normalize(glm::dot(normal, a - center) < 0 ? -normal : normal);
    if (std::ranges::any_of(sides, [&](const Side& side) { return glm::dot(side.outward, outward) > 1 - 1e-7; }))
      continue;
    const Side& side = sides.emplace_back(outward, glm::dot(outward, a));
    for (const auto& triangle : opening)
      if (std::ranges::any_of(triangle, [&](const DVec3& point) { return side.heightOf(point) > kBlur; })) return {};
  }
  return sides.size() >= 4 ? sides : std::vector<Side>();
}

/// An opening is often exactly as deep as its wall is thick. So its ends, which face the way that the solid is
/// thinnest, move out to take in the wall's faces, while its other sides move in.
std::vector<Side> adjusted(std::vector<Side> sides, std::span<const DVec3> solid, double inset) {
  const auto thickness = [&](const Side& side) {
    const auto [low, high] = std::ranges::minmax(solid, {}, [&](const DVec3& point) { return side.heightOf(point); });
    return glm::dot(side.outward, high - low);
  };
  const DVec3 through = std::ranges::min(sides, {}, thickness).outward;
  for (Side& side : sides) side.offset += std::abs(glm::dot(side.outward, through)) > 0.999 ? kBlur : -inset;
  return sides;
}

/// Removes the part of a convex polygon that is beyond the side, and returns it.
Polygon takeBeyond(Polygon& polygon, const Side& side) {
  Polygon within;
  Polygon beyond;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const DVec3& a = polygon[i];
    const DVec3& b = polygon[(i + 1) % polygon.size()];
    const double from = side.heightOf(a);
    const double to = side.heightOf(b);
    (from > 0 ? beyond : within).push_back(a);
    if ((from > 0) == (to > 0)) continue;
    within.push_back(a + (b - a) * (from / (from - to)));
    beyond.push_back(within.back());
  }
  polygon = std::move(within);
  return beyond;
}

Polygon partWithin(Polygon polygon, std::span<const Side> sides) {
  for (const Side& side : sides) takeBeyond(polygon, side);
  return polygon;
}

/// The convex hull of those points that lie in the side.
Polygon liningOf(const Side& side, Polygon points) {
  std::erase_if(points, [&](const DVec3& point) { return std::abs(side.heightOf(point)) > kInset / 100; });
  if (points.size() < 3) return {};
  const DVec3 along = glm::cross(side.outward, DVec3(0.31, 0.53, 0.79));  // no wall runs this way
  std::ranges::sort(points, {}, [&](const DVec3& point) { return glm::dot(point, along); });
  Polygon hull;
  for (int half = 0; half < 2; ++half, std::ranges::reverse(points)) {
    const std::size_t start = hull.size();
    for (const DVec3& point : points) {
      while (hull.size() >= start + 2 &&
             glm::dot(glm::cross(hull.back() - hull[hull.size() - 2], point - hull.back()), side.outward) <= 1e-12)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
  }
  return hull;
}

class Cutter {
 public:
  Cutter(const Mesh& solid, const DTransform& placement)
      : solid_(solid), home_(placement[3]), toMesh_(glm::inverse(glm::dmat3(placement))) {
    for (const Vec3& position : solid.positions) points_.push_back(transformPoint(placement, DVec3(position)));
  }

  bool blocks(const std::vector<Side>& opening) const {
    const std::vector<Side> sides = adjusted(opening, points_, kBlur);
    double area = 0;
    for (const Triangle& triangle : solid_.triangles) area += areaOf(partWithin(polygonOf(triangle), sides));
    return area > kNegligibleArea;
  }

  Mesh cut(const std::vector<Side>& opening) && {
    const std::vector<Side> sides = adjusted(opening, points_, kInset);
    result_.positions = solid_.positions;
    for (const MeshPart& part : solid_.parts) {
      Polygon removed;
      for (const Triangle& triangle : std::span(solid_.triangles).subspan(part.firstTriangle, part.triangleCount))
        cutTriangle(triangle, sides, removed);
      for (const Side& side : sides) add(liningOf(side, removed));
      closePart(result_, part.material);
    }
    return std::move(result_);
  }

 private:
  Polygon polygonOf(const Triangle& t) const { return {points_[t[0]], points_[t[1]], points_[t[2]]}; }

  void cutTriangle(const Triangle& triangle, std::span<const Side> sides, Polygon& removed) {
    Polygon rest = polygonOf(triangle);
    if (partWithin(rest, sides).empty()) {
      result_.triangles.push_back(triangle);
      return;
    }
    for (const Side& side : sides) add(takeBeyond(rest, side));
    removed.insert(removed.end(), rest.begin(), rest.end());
  }

  void add(const Polygon& polygon) {
    if (areaOf(polygon) < kInset * kInset) return;
    const auto first = static_cast<std::uint32_t>(result_.positions.size());
    for (const DVec3& point : polygon) result_.positions.emplace_back(toMesh_ * (point - home_));
    for (std::uint32_t i = 2; i < polygon.size(); ++i) result_.triangles.push_back({first, first + i - 1, first + i});
  }

  const Mesh& solid_;
  DVec3 home_;
  glm::dmat3 toMesh_;
  std::vector<DVec3> points_;
  Mesh result_;
};

}  // namespace

bool isConvex(std::span<const std::array<DVec3, 3>> opening) { return !sidesOf(opening).empty(); }

std::optional<Mesh> withOpening(const Mesh& solid, const DTransform& placement,
                                std::span<const std::array<DVec3, 3>> opening) {
  const std::vector<Side> sides = sidesOf(opening);
  Cutter cutter(solid, placement);
  if (sides.empty() || solid.triangles.empty() || !cutter.blocks(sides)) return std::nullopt;
  return std::move(cutter).cut(sides);
}

}  // namespace sightline::ifc

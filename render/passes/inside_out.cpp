#include "render/passes/inside_out.h"

#include <algorithm>

#include "core/scene/box_tree.h"

namespace sightline {
namespace {

double volumeOf(const DVec3& a, const DVec3& b, const DVec3& c, const DVec3& apex) {
  return glm::dot(glm::cross(b - a, c - a), apex - a);
}

/// Whether all triangles turn the same side to the surface's middle. It then winds the same way round every point.
bool isStarShaped(std::span<const Vec3> positions, std::span<const Triangle> surface) {
  DVec3 middle(0);
  for (const Triangle& triangle : surface)
    for (const std::uint32_t corner : triangle) middle += DVec3(positions[corner]);
  middle /= 3 * static_cast<double>(surface.size());
  const auto allHaveSign = [&](double sign) {
    return std::ranges::all_of(surface, [&](const Triangle& t) {
      return sign * volumeOf(positions[t[0]], positions[t[1]], positions[t[2]], middle) >= 0;
    });
  };
  return allHaveSign(1) || allHaveSign(-1);
}

bool hasCorner(const Triangle& triangle, std::uint32_t corner) {
  return triangle[0] == corner || triangle[1] == corner || triangle[2] == corner;
}

/// Whether an edge of one triangle comes from outside the other's plane and meets it, other than in a shared corner.
bool hasEdgeThatMeets(std::span<const Vec3> positions, const Triangle& one, const Triangle& other) {
  const DVec3 a(positions[other[0]]);
  const DVec3 b(positions[other[1]]);
  const DVec3 c(positions[other[2]]);
  for (std::size_t edge = 0; edge < 3; ++edge) {
    if (hasCorner(other, one[edge]) || hasCorner(other, one[(edge + 1) % 3])) continue;
    const DVec3 from(positions[one[edge]]);
    const DVec3 to(positions[one[(edge + 1) % 3]]);
    if (glm::sign(volumeOf(a, b, c, from)) == glm::sign(volumeOf(a, b, c, to))) continue;
    const auto [least, most] =
        std::minmax({volumeOf(from, to, a, b), volumeOf(from, to, b, c), volumeOf(from, to, c, a)});
    if (least >= 0 || most <= 0) return true;
  }
  return false;
}

bool mayTouchItself(std::span<const Vec3> positions, std::span<const Triangle> surface) {
  constexpr std::size_t kMostPairsForATriangle = 200;  // on average; long slivers would take quadratic time
  std::vector<Box> boxes(surface.size());
  for (std::size_t i = 0; i < surface.size(); ++i)
    for (const std::uint32_t corner : surface[i]) boxes[i].add(positions[corner]);
  const BoxTree tree(boxes);

  std::size_t pairs = 0;
  for (std::size_t i = 0; i < surface.size(); ++i) {
    bool touches = false;
    int sharedEdges = 0;
    const auto tryOther = [&](std::uint32_t other) {
      if (other == i) return;
      ++pairs;
      const auto shared =
          std::ranges::count_if(surface[i], [&](auto corner) { return hasCorner(surface[other], corner); });
      if (shared >= 2)
        ++sharedEdges;
      else
        touches = touches || hasEdgeThatMeets(positions, surface[i], surface[other]);
    };
    tree.search([&](const Box& box) { return box.overlaps(boxes[i]); }, tryOther);
    if (touches || sharedEdges > 3 || pairs > kMostPairsForATriangle * surface.size()) return true;
  }
  return false;
}

}  // namespace

bool mayTurnInsideOut(std::span<const Vec3> positions, std::span<const Triangle> surface) {
  return !isStarShaped(positions, surface) && mayTouchItself(positions, surface);
}

}  // namespace sightline

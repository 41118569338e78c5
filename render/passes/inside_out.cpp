#include "render/passes/inside_out.h"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "core/geometry/lanes.h"
#include "core/geometry/tolerance.h"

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

/// A triangle with its plane.
struct Facet {
  Triangle corners;
  std::array<DVec3, 3> points;
  DVec3 normal;
  int sharedEdges = 0;

  /// A bit for each corner that the other has too.
  unsigned cornersSharedWith(const Facet& other) const {
    const auto has = [&](std::uint32_t corner) {
      return static_cast<unsigned>(std::ranges::count(other.corners, corner));
    };
    return has(corners[0]) | has(corners[1]) << 1U | has(corners[2]) << 2U;
  }

  /// How another triangle lies to this one's plane, apart from the corners that they share.
  struct Crossings {
    unsigned edges;  ///< a bit for each that comes from outside the plane, and reaches it
    bool mayMeet;    ///< false if it keeps to one side
  };
  Crossings crossingsBy(const Facet& other, unsigned shared) const {
    unsigned above = 0;
    unsigned below = 0;
    for (unsigned i = 0; i < 3; ++i) {
      const double height = glm::dot(normal, other.points[i] - points[0]);
      above |= static_cast<unsigned>(height > 0) << i;
      below |= static_cast<unsigned>(height < 0) << i;
    }
    const auto ofNext = [](unsigned bits) { return bits >> 1U | (bits & 1U) << 2U; };
    return {((above ^ ofNext(above)) | (below ^ ofNext(below))) & ~(shared | ofNext(shared)),
            (above | shared) != 7 && (below | shared) != 7};
  }

  /// Whether the line of one of the other's `edges` meets the triangle or its border.
  bool isPiercedBy(const Facet& other, unsigned edges) const {
    for (; edges != 0; edges &= edges - 1) {
      const int edge = std::countr_zero(edges);
      const DVec3& from = other.points[edge];
      const DVec3 along = other.points[(edge + 1) % 3] - from;
      const auto passing = [&](std::size_t start, std::size_t end) {
        return glm::dot(glm::cross(points[start] - from, points[end] - from), along);
      };
      const DVec3 sides(passing(0, 1), passing(1, 2), passing(2, 0));
      if (largestComponent(sides) <= 0 || largestComponent(-sides) <= 0) return true;
    }
    return false;
  }
};

/// Whether two triangles meet other than as neighbours do. One that has more than three neighbours across its edges
/// counts too, as the surface may pass through itself there.
bool collide(Facet& one, Facet& other) {
  const unsigned shared = one.cornersSharedWith(other);
  if ((shared & (shared - 1)) != 0) return ++one.sharedEdges > 3 || ++other.sharedEdges > 3;
  const Facet::Crossings ofOne = other.crossingsBy(one, shared);
  if (!ofOne.mayMeet) return false;
  const Facet::Crossings ofOther = one.crossingsBy(other, other.cornersSharedWith(one));
  return ofOther.mayMeet && (other.isPiercedBy(one, ofOne.edges) || one.isPiercedBy(other, ofOther.edges));
}

struct SweptBox {
  Lanes low, high;
  std::size_t facet;
};

/// The boxes are aligned with the largest triangle, which keeps them tight round a house that stands at an angle. They
/// are sorted along the longer of its two shorter edges.
std::vector<SweptBox> boxesInSweepOrder(std::span<const Facet> facets) {
  const auto squared = [](const DVec3& vector) { return glm::dot(vector, vector); };
  const Facet& largest =
      *std::ranges::max_element(facets, {}, [&](const Facet& facet) { return squared(facet.normal); });
  const auto& [origin, second, third] = largest.points;
  std::array edges{second - origin, third - second, origin - third};
  std::ranges::sort(edges, {}, squared);
  const DVec3 along = glm::normalize(edges[1]);
  const DVec3 out = glm::normalize(largest.normal);
  const DVec3 across = glm::cross(out, along);
  const auto lanesAt = [&](const DVec3& point) {
    const DVec3 offset = point - largest.points[0];
    return roundedLanes(DoubleLanes{glm::dot(offset, along), glm::dot(offset, across)},
                        DoubleLanes{glm::dot(offset, out), 0});
  };
  const float margin = tolerance::slack(static_cast<float>(glm::length(edges[2])));

  std::vector<SweptBox> boxes;
  boxes.reserve(facets.size());
  for (const Facet& facet : facets) {
    const Lanes a = lanesAt(facet.points[0]);
    const Lanes b = lanesAt(facet.points[1]);
    const Lanes c = lanesAt(facet.points[2]);
    boxes.push_back({lesser(a, lesser(b, c)) - margin, greater(a, greater(b, c)) + margin, boxes.size()});
  }
  std::ranges::sort(boxes, {}, [](const SweptBox& box) { return box.low[0]; });
  return boxes;
}

/// Sweeps along one axis, and tries the pairs whose boxes overlap.
bool mayTouchItself(std::span<const Vec3> positions, std::span<const Triangle> surface) {
  constexpr std::size_t kMostPairsForATriangle = 1000;  // on average; long slivers would take quadratic time
  std::vector<Facet> facets;
  facets.reserve(surface.size());
  for (const Triangle& corners : surface) {
    const std::array<DVec3, 3> points{positions[corners[0]], positions[corners[1]], positions[corners[2]]};
    facets.push_back({corners, points, glm::cross(points[1] - points[0], points[2] - points[0])});
  }

  const std::vector<SweptBox> boxes = boxesInSweepOrder(facets);
  std::size_t pairs = 0;
  for (auto box = boxes.begin(); box != boxes.end(); ++box) {
    for (auto other = box + 1; other != boxes.end() && other->low[0] <= box->high[0]; ++other, ++pairs)
      if (holdsInAll((other->low <= box->high) & (other->high >= box->low)) &&
          collide(facets[box->facet], facets[other->facet]))
        return true;
    if (pairs > kMostPairsForATriangle * surface.size()) return true;
  }
  return false;
}

}  // namespace

bool mayTurnInsideOut(std::span<const Vec3> positions, std::span<const Triangle> surface) {
  return !isStarShaped(positions, surface) && mayTouchItself(positions, surface);
}

}  // namespace sightline

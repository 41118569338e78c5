#include "core/exact/query/patches.h"

#include "core/geometry/tolerance.h"

namespace sightline::exact {
namespace {

/// A larger patch costs more to find, and to test a polytope against, than its inner edges would.
constexpr std::size_t kMostFacesInPatch = 256;
/// Shares of the passage's margin. A length below the first has no direction to speak of, and the second is rounding.
constexpr double kSpeck = 0x1p-10;
constexpr double kNoFold = 0x1p-26;

bool hasWidth(const Corners& corners, double least) {
  const auto [a, b, c] = corners;
  return glm::length(glm::cross(b - a, c - a)) > least * std::max(glm::distance(a, b), glm::distance(a, c));
}

/// Moves the edge opposite each corner out by its margin, or by less where a sharp corner would shoot out too far.
Corners grownTriangle(const Corners& corners, const DVec3& margins) {
  constexpr double kFarthestCorner = 16;  // margins
  const auto& [a, b, c] = corners;
  const DVec3 lengths(glm::distance(b, c), glm::distance(c, a), glm::distance(a, b));
  const double perimeter = lengths.x + lengths.y + lengths.z;
  const double twiceArea =
      std::max(glm::length(glm::cross(b - a, c - a)), perimeter * largestComponent(lengths) / kFarthestCorner);
  const DVec3 shares = margins * lengths / twiceArea;  // of the height over each edge
  return {a + (a - b) * shares.y + (a - c) * shares.z, b + (b - c) * shares.z + (b - a) * shares.x,
          c + (c - a) * shares.x + (c - b) * shares.y};
}

bool passesThrough(const Pluecker& line, const Face& face, double tolerance) {
  const auto allBeyond = [&](double sign) {
    return std::ranges::all_of(
        face.edges, [&](const Rim& edge) { return sign * LinePolytope::valueAt(edge.hyperplane, line) > tolerance; });
  };
  return !face.edges.empty() && (allBeyond(1) || allBeyond(-1));
}

/// Whether all of a polygon is on the same side of two planes through one point.
bool seesBothAlike(const ConvexPolygon& polygon, const DVec3& point, const DVec3& normal, const DVec3& otherNormal) {
  const double sign = glm::dot(normal, polygon.corners().front() - point);
  return std::ranges::all_of(polygon.corners(), [&](const DVec3& corner) {
    return sign * glm::dot(normal, corner - point) > 0 && sign * glm::dot(otherNormal, corner - point) > 0;
  });
}

}  // namespace

bool Face::isHitSquarelyBy(const Pluecker& line) const {
  const auto sideAt = [&](const DVec3& start, const DVec3& end) {
    return sideOf(line, plueckerOf(end - start, glm::cross(start, end)));
  };
  const auto [a, b, c] = corners;
  const auto [least, most] = std::minmax({sideAt(a, b), sideAt(b, c), sideAt(c, a)});
  return least >= 0 || most <= 0;
}

Patches::Patches(const OpaqueTriangles& triangles, const Passage& passage, double tolerance)
    : triangles_(triangles),
      passage_(passage),
      tolerance_(tolerance),
      shaft_(passage.from.polygon, passage.to.polygon) {}

std::vector<Face*> Patches::facesOn(const Pluecker& line) {
  std::vector<Face*> found;
  triangles_.forTrianglesNear(passage_.origin + crossingOf(line, passage_.from.front),
                              passage_.origin + crossingOf(line, passage_.to.front), passage_.margin,
                              [&](const TriangleRef& triangle) {
                                if (Face& face = faceOf(triangle); passesThrough(line, face, tolerance_))
                                  found.push_back(&face);
                                return true;
                              });
  return found;
}

Corners Patches::cornersOf(const TriangleRef& triangle) const {
  Corners corners = triangles_.cornersOf(triangle);
  for (DVec3& corner : corners) corner -= passage_.origin;
  return corners;
}

/// For the edge opposite each corner. The two rims of a crack each close half of it.
DVec3 Patches::growthOf(const TriangleRef& triangle) const {
  constexpr double kLeastTolerances = 64;  // or a line along a shared edge would go through neither face
  const auto [a, b, c] = triangles_.cornersOf(triangle);
  const DVec3 welds(tolerance::weldAlong(b, c), tolerance::weldAlong(c, a), tolerance::weldAlong(a, b));
  return glm::min(glm::max(welds / 2.0, kLeastTolerances * tolerance_), passage_.margin);
}

Face& Patches::faceOf(const TriangleRef& triangle) {
  const auto [place, isNew] = faces_.try_emplace(triangle.key());
  Face& face = place->second;
  if (!isNew) return face;
  face.triangle = triangle;
  face.corners = cornersOf(triangle);
  const double speck = passage_.margin * kSpeck;
  const auto liesIn = [&](const Portal& portal) {
    return std::ranges::all_of(face.corners,
                               [&](const DVec3& at) { return std::abs(portal.front.depthOf(at)) < speck; });
  };
  // Rounding alone would decide which way such a triangle faces, or on which side of the portal it is.
  if (!hasWidth(face.corners, speck) || liesIn(passage_.from) || liesIn(passage_.to)) return face;
  const ConvexPolygon between = ConvexPolygon(grownTriangle(face.corners, growthOf(triangle)))
                                    .clipped(passage_.from.front)
                                    .clipped(passage_.to.front);
  if (between.empty()) return face;
  face.edges.reserve(between.corners().size());
  for (std::size_t edge = 0; edge < between.corners().size(); ++edge) {
    const DVec3& start = between.corners()[edge];
    if (glm::distance(start, between.after(edge)) < speck) continue;
    face.origins.at(face.edges.size()) = between.originOf(edge);
    face.edges.push_back({hyperplaneOf(lineThrough(start, between.after(edge))), start, between.after(edge)});
  }
  if (face.edges.size() < 3) face.edges.clear();
  return face;
}

const Patch& Patches::patchOf(Face& face) {
  if (face.patch != nullptr) return *face.patch;
  Patch& patch = patches_.emplace_back(Patch{face.triangle.object});
  face.patch = &patch;
  std::vector<const Face*> flooded{&face};
  for (std::size_t next = 0; next < flooded.size(); ++next) {
    const Face& from = *flooded[next];
    for (std::size_t edge = 0; edge < from.edges.size(); ++edge) {
      if (!shaft_.mayMeet(from.edges[edge].start, from.edges[edge].end, passage_.margin)) continue;
      Face* const beyond = continuationOf(from, edge);
      if (beyond != nullptr && beyond->patch == nullptr && flooded.size() < kMostFacesInPatch) {
        beyond->patch = &patch;
        flooded.push_back(beyond);
      }
      if (beyond == nullptr || beyond->patch != &patch) patch.rims.push_back(from.edges[edge]);
    }
  }
  return patch;
}

std::optional<Pluecker> Patches::lengthwiseLineOf(const Rim& rim) const {
  const double ahead = glm::dot(rim.end - rim.start, passage_.from.front.normal);
  if (ahead * glm::dot(rim.end - rim.start, passage_.to.front.normal) >= 0) return std::nullopt;
  const Pluecker line = ahead > 0 ? lineThrough(rim.start, rim.end) : lineThrough(rim.end, rim.start);
  const auto meets = [&](const Portal& portal) {
    const DVec3 crossing = crossingOf(line, portal.front);
    return shaft_.mayMeet(crossing, crossing, passage_.margin);
  };
  return meets(passage_.from) && meets(passage_.to) ? std::optional(line) : std::nullopt;
}

/// The face that catches each line which leaves this one over the edge.
Face* Patches::continuationOf(const Face& face, std::size_t edge) {
  const std::size_t origin = face.origins[edge];
  if (origin == ConvexPolygon::kCutEdge) return nullptr;
  const auto neighbour = triangles_.neighbourOf(face.triangle, origin);
  if (!neighbour) return nullptr;
  const Corners& own = face.corners;
  if (maySlipBetween(own[origin], own[(origin + 1) % 3], own[(origin + 2) % 3],
                     cornersOf(neighbour->triangle)[neighbour->apex]))
    return nullptr;
  Face& beyond = faceOf(neighbour->triangle);
  return beyond.edges.empty() ? nullptr : &beyond;
}

/// A line grazes an edge only if both of its ends see one face from the front and the other from behind. No fold is
/// too slight for that, as a line that has slipped over it is free to move far away.
bool Patches::maySlipBetween(const DVec3& start, const DVec3& end, const DVec3& apex, const DVec3& otherApex) const {
  const DVec3 normal = glm::cross(end - start, apex - start);
  const DVec3 otherNormal = glm::cross(otherApex - start, end - start);
  const double rounding = passage_.margin * kNoFold;
  const bool flat = glm::dot(normal, otherNormal) > 0 &&
                    std::abs(glm::dot(normal, otherApex - start)) <= rounding * glm::length(normal) &&
                    std::abs(glm::dot(otherNormal, apex - start)) <= rounding * glm::length(otherNormal);
  return !flat && !seesBothAlike(passage_.from.polygon, start, normal, otherNormal) &&
         !seesBothAlike(passage_.to.polygon, start, normal, otherNormal);
}

}  // namespace sightline::exact

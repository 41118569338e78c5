#include "core/incremental/overlays.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace sightline::incremental {
namespace {

constexpr std::size_t kMostPlanesOfAKind = 6;
constexpr std::size_t kMostFlashes = 12;

/// Walls go on below the scene, which would only confuse.
Vec3 aboveFloor(const DVec3& point, const OverlayInput& input) {
  return {point.x, std::max<double>(point.y, input.floorLevel), point.z};
}

void addSegment(Trace& trace, const DVec3& from, const DVec3& to, Role role, const OverlayInput& input) {
  if (std::max(from.y, to.y) > input.floorLevel)
    trace.segments.push_back({aboveFloor(from, input), aboveFloor(to, input), role});
}

Trace silhouettes(const OverlayInput& input) {
  Trace trace;
  std::set<std::uint64_t> seen;
  for (const Occlusion* occlusion : input.occlusions)
    for (const Silhouette::Edge& edge : occlusion->silhouette().edges())
      if (edge.weight != 0 && seen.insert(edge.ends.key()).second)
        addSegment(trace, edge.from, edge.to, Role::Occluder, input);
  trace.caption = fmt::format("Silhouette edges: {}, of {} occluders", seen.size(), input.occlusions.size());
  return trace;
}

Trace outlines(const OverlayInput& input) {
  Trace trace;
  for (const Occlusion* occlusion : input.occlusions)
    for (const auto& [from, to] : occlusion->outline(input.eye)) addSegment(trace, from, to, Role::Active, input);
  trace.caption = fmt::format("Pieces of outline, each clipped to a face behind it: {}", trace.segments.size());
  return trace;
}

Trace belts(const OverlayInput& input) {
  Trace trace;
  int onBelt = 0;
  for (const Occlusion* occlusion : input.occlusions) {
    const Occludee& occludee = occlusion->occludee();
    onBelt += std::popcount(occlusion->belt());
    forEachFace(occlusion->belt(), [&](std::size_t index) {
      const Occludee::Face& face = occludee.faces()[index];
      const auto corner = [&](std::size_t i) { return Vec3(occludee.vertex(face.corner(i))); };
      for (std::size_t i = 0; i < face.size; ++i) trace.segments.push_back({corner(i), corner(i + 1), Role::Culled});
      if (!occludee.isBox()) trace.faces.push_back({{corner(0), corner(1), corner(2)}, Role::Culled});
    });
  }
  trace.caption = fmt::format("Faces that an outline overlaps: {}", onBelt);
  return trace;
}

Role roleOf(PlaneKind kind) {
  constexpr std::array kRoles{Role::Splitting, Role::Sliding, Role::Covering, Role::Piercing, Role::Touch};
  return kRoles.at(static_cast<std::size_t>(kind));
}

/// The nearest planes of each kind as open triangles, and those just crossed as filled ones.
Trace planes(const OverlayInput& input) {
  std::vector<RelevantPlane> all;
  for (const Occlusion* occlusion : input.occlusions) occlusion->appendRelevantPlanes(all);
  const auto rank = [&](const RelevantPlane& plane) {
    return std::pair(plane.kind, std::abs(plane.heightOf(input.eye)));
  };
  std::ranges::sort(all, {}, rank);
  all.erase(std::ranges::unique(all, {}, rank).begin(), all.end());

  Trace trace;
  std::array<std::size_t, kPlaneKindNames.size()> counts{};
  for (const auto& [kind, points] : all) {
    if (counts.at(static_cast<std::size_t>(kind))++ >= kMostPlanesOfAKind) continue;
    for (std::size_t i = 0; i < 3; ++i) addSegment(trace, points[i], points[(i + 1) % 3], roleOf(kind), input);
  }
  for (const auto& [kind, points] : std::span(input.lately).last(std::min(input.lately.size(), kMostFlashes)))
    trace.faces.push_back(
        {{aboveFloor(points[0], input), aboveFloor(points[1], input), aboveFloor(points[2], input)}, roleOf(kind)});
  trace.caption =
      fmt::format("Planes watched: {}. The nearest of each kind are outlined, and filled when crossed.", all.size());
  return trace;
}

}  // namespace

Trace traceOf(Overlay overlay, const OverlayInput& input) {
  switch (overlay) {
    case Overlay::Occluders:
    case Overlay::Silhouettes:
      return silhouettes(input);
    case Overlay::Outlines:
      return outlines(input);
    case Overlay::Belts:
      return belts(input);
    case Overlay::Planes:
      return planes(input);
    default:
      return {};
  }
}

}  // namespace sightline::incremental

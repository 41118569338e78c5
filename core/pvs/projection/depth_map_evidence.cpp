#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/culling/object_list.h"
#include "core/pvs/cell_visibility.h"
#include "core/pvs/projection/side_sweep.h"

namespace sightline {
namespace {

/// Takes slopes to a diagram that is upright and not mirrored, as seen from the cell.
struct Upright {
  explicit Upright(const CellSide& side) {
    const DTransform& axes = side.toScene();
    up = std::abs(axes[0].y) > std::abs(axes[1].y) ? DVec2(axes[0].y, 0) : DVec2(0, axes[1].y < 0 ? -1 : 1);
    const DVec3 toRight = glm::cross(axes[2], axes[0] * up.x + axes[1] * up.y);
    right = {glm::dot(toRight, axes[0]), glm::dot(toRight, axes[1])};
  }

  std::array<Vec2, 2> boundsOf(const SlopeRect& slopes) const {
    const Vec2 a(glm::dot(right, slopes.min), glm::dot(up, slopes.min));
    const Vec2 b(glm::dot(right, slopes.max), glm::dot(up, slopes.max));
    return {glm::min(a, b), glm::max(a, b)};
  }
  DVec2 slopeAt(const Vec2& point) const { return right * double{point.x} + up * double{point.y}; }

  DVec2 right, up;
};

double blockedShare(const DepthMap& map, const SlopeRect& slopes, float nearness) {
  const PixelRect rect = map.plane().pixelsOf(slopes);
  if (rect.empty()) return 1;
  const double pixelSlope = map.plane().pixelSlope();
  const DVec2 pixels = glm::ceil(slopes.max / pixelSlope) - glm::floor(slopes.min / pixelSlope);
  double open = 0;
  for (int y = rect.y0; y < rect.y1; ++y)
    for (int x = rect.x0; x < rect.x1; ++x) open += map.nearnessOf(x, y) <= nearness ? 1 : 0;
  return std::max(1 - open / (pixels.x * pixels.y), 0.0);
}

/// The boxes are in the side's frame. A plane's window leaves out the rays of `interest` that earlier planes closed.
Evidence evidenceOfPlane(const PlaneReport& report, const Box& subject, const Box& interest) {
  const ProjectionPlane& plane = report.map.plane();
  const SlopeRect projection = plane.viewsOf(subject).intersection(plane.fieldOfView());
  const SlopeRect known =
      plane.viewsOf(DepthRange{report.range.near, interest.max.z}.clip(interest)).intersection(plane.fieldOfView());
  if (projection.empty() || known.empty()) return {};
  const float nearness = nearnessAt(subject.min.z);
  const Upright upright(report.side);
  const auto [least, most] = upright.boundsOf(projection);
  const auto [leastKnown, mostKnown] = upright.boundsOf(known);

  Diagram diagram{.keys = {{Role::Occluder, "occluders"}, {Role::Selected, "its box"}},
                  .caption = "Projections on the cell's depth map"};
  diagram.frameRound(least, most, 0.5F);
  diagram.min = glm::max(diagram.min, leastKnown);
  diagram.max = glm::min(diagram.max, mostKnown);
  diagram.paint([&](const Vec2& point) {
    const DVec2 slope = upright.slopeAt(point);
    const PixelRect pixel = plane.pixelsOf({slope, slope});
    return pixel.empty() || !report.map.isOpen(pixel, nearness) ? std::optional(Role::Occluder) : std::nullopt;
  });
  diagram.outline(rectangleOf(least, most), Role::Selected);
  return {.facts = {{"Plane", fmt::format("{:.1f} m from the cell", plane.distance())},
                    {"Box's projection",
                     fmt::format("{:.0f}% blocked", std::floor(100 * blockedShare(report.map, projection, nearness)))}},
          .diagram = std::move(diagram)};
}

}  // namespace

Evidence depthMapEvidence(const World& world, const ViewCell& cell, std::uint32_t member) {
  SweepJob job = SweepJob::about(world.scene(), {&member, 1});
  const Box bounds = job.interest;
  const CellSide side = CellSide::facing(cell, bounds.center() - cell.center);
  const Box subject = side.reachablePart(side.boundsOf(bounds));
  if (subject.empty()) return {};
  job.interest = bounds.grown(largestComponent(bounds.size()));
  const Box interest = side.reachablePart(side.boundsOf(job.interest));

  // The plane that closes the member's projection, or else the last one before the member.
  Evidence evidence;
  bool settled = false;
  job.onPlane = [&](const PlaneReport& plane) {
    if (settled || plane.range.near > subject.min.z) return;
    evidence = evidenceOfPlane(plane, subject, interest);
    settled = !plane.map.mayShow(subject);
  };
  std::set<ObjectId> casters;
  job.onUmbra = [&](const JoinedSurface& joined, std::uint32_t panel) { casters.insert(joined.owners[panel]); };
  sweepSide(world, side, job);
  if (evidence.facts.empty()) evidence.facts.push_back({"Plane", "none lies before it"});
  if (!casters.empty()) {
    const std::vector<ObjectId> objects(casters.begin(), casters.end());
    evidence.facts.push_back(
        {job.found.empty() ? "The rest" : "Some of the rest", "is in the umbra of " + listOf(world.scene(), objects)});
  }
  return evidence;
}

}  // namespace sightline

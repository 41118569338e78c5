#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "core/pvs/cell_visibility.h"
#include "core/pvs/projection/side_sweep.h"

namespace sightline {
namespace {

constexpr std::size_t kMostOutlineSegments = 60'000;

Vec3 inScene(const CellSide& side, const DVec3& point) { return transformPoint(side.toScene(), point); }

void addRectangle(Trace& trace, const PlaneReport& plane, const SlopeRect& slopes, Role role) {
  if (slopes.empty()) return;
  const auto corner = [&](double x, double y) {
    return inScene(plane.side, DVec3(x, y, 1) * plane.map.plane().distance());
  };
  const std::array corners{corner(slopes.min.x, slopes.min.y), corner(slopes.max.x, slopes.min.y),
                           corner(slopes.max.x, slopes.max.y), corner(slopes.min.x, slopes.max.y)};
  for (std::size_t i = 0; i < 4; ++i) trace.segments.push_back({corners[i], corners[(i + 1) % 4], role});
}

/// Open pixels are nearly clear. Blocked ones run from light blue, at the plane or behind it, to dark blue near the
/// cell, which closed ones count as.
Rgba8 colorOf(float nearness, double planeDistance) {
  if (nearness <= 0) return {255, 255, 255, 30};
  const auto share = static_cast<float>(std::min(1 / (nearness * planeDistance), 1.0));
  const Vec3 color = glm::mix(Vec3(0, 25, 80), Vec3(70, 170, 255), share);
  return {static_cast<std::uint8_t>(color.r), static_cast<std::uint8_t>(color.g), static_cast<std::uint8_t>(color.b),
          215};
}

Trace traceOfPlane(const Scene& scene, const PlaneReport& report, std::optional<ObjectId> selected) {
  const ProjectionPlane& plane = report.map.plane();
  const PixelGrid& pixels = report.map.pixels();
  const SlopeRect window = plane.slopesOf(plane.window());
  const auto at = [&](double x, double y) { return inScene(report.side, DVec3(x, y, 1) * plane.distance()); };

  Trace trace;
  Trace::Picture& picture = trace.pictures.emplace_back();
  picture.origin = at(window.min.x, window.min.y);
  picture.across = at(window.max.x, window.min.y) - picture.origin;
  picture.down = at(window.min.x, window.max.y) - picture.origin;
  picture.image = {pixels.width(), pixels.height()};
  std::size_t blocked = 0;
  for (int y = 0; y < pixels.height(); ++y) {
    for (int x = 0; x < pixels.width(); ++x) {
      const float nearness = report.map.nearnessOf(x, y);
      const Rgba8 color = colorOf(nearness, plane.distance());
      picture.image.rgba.insert(picture.image.rgba.end(), color.begin(), color.end());
      blocked += nearness > 0 ? 1 : 0;
    }
  }
  addRectangle(trace, report, window, Role::Context);
  if (selected)
    addRectangle(trace, report,
                 plane.viewsOf(report.side.boundsOf(scene.object(*selected).bounds)).intersection(window),
                 Role::Selected);
  trace.caption =
      fmt::format("{} at {:.1f} m, {} x {} pixels, {}% blocked", report.sweeping ? "sweep plane" : "plane",
                  plane.distance(), pixels.width(), pixels.height(), blocked * 400 / picture.image.rgba.size());
  return trace;
}

/// The plane that tests the selected object, or else the one that draws the most panels.
Trace traceDepthMap(const World& world, const ViewCell& cell, const DVec3& ahead, const TraceRequest& request) {
  const CellSide side = CellSide::facing(cell, ahead);
  Trace shown{.caption = "No occluder lies in this direction."};
  int steps = 0;
  int shownStep = 0;
  std::size_t mostPanels = 0;
  const auto isBetter = [&](const PlaneReport& plane) {
    if (request.step) return steps <= std::max(*request.step, 0);
    if (request.selected)
      return steps == 0 || plane.range.near <= side.boundsOf(world.scene().object(*request.selected).bounds).min.z;
    return plane.panels.entries().size() > mostPanels;
  };
  SweepJob job = SweepJob::aboutAll(world.scene());
  job.onPlane = [&](const PlaneReport& plane) {
    if (isBetter(plane)) {
      shown = traceOfPlane(world.scene(), plane, request.selected);
      shownStep = steps;
      mostPanels = plane.panels.entries().size();
    }
    ++steps;
  };
  sweepSide(world, side, job);
  shown.stepCount = steps;
  if (steps > 0) shown.caption = fmt::format("Step {} of 0 to {}: {}", shownStep, steps - 1, shown.caption);
  shown.cuboids.push_back({cell.cuboid(), Role::Active});
  return shown;
}

Trace traceOccluders(const World& world, const ViewCell& cell) {
  std::vector<std::pair<std::array<float, 6>, ObjectId>> edges;
  SweepJob job = SweepJob::aboutAll(world.scene());
  const auto addEdge = [&](const Vec3& a, const Vec3& b, ObjectId object) {
    const float floor = world.scene().bounds.min.y;
    edges.push_back({{a.x, std::max(a.y, floor), a.z, b.x, std::max(b.y, floor), b.z}, object});
  };
  job.onPlane = [&](const PlaneReport& plane) {
    for (std::size_t i = 0; i < plane.panels.entries().size(); ++i) {
      const PlacedPanels::Entry& panel = plane.panels.entries()[i];
      if (!plane.painter.used(i)) continue;
      for (std::uint32_t edge = panel.firstEdge; edge < panel.firstEdge + panel.edgeCount; ++edge)
        addEdge(inScene(plane.side, plane.panels.from(edge)), inScene(plane.side, plane.panels.to(edge)), panel.object);
    }
  };
  std::unordered_set<const Panel*> casters;
  job.onUmbra = [&](const JoinedSurface& joined, std::uint32_t panel) {
    const Surface& surface = joined.surface;
    if (!casters.insert(&surface.panels[panel]).second) return;
    for (const Edge& edge : surface.edgesOf(surface.panels[panel]))
      addEdge(surface.vertices[edge.from], surface.vertices[edge.to], joined.owners[panel]);
  };
  sweepCell(world, cell, job);
  std::ranges::sort(edges);
  edges.erase(std::ranges::unique(edges).begin(), edges.end());

  Trace trace;
  std::vector<bool> isOccluder(world.scene().objects.size());
  for (const auto& [ends, object] : edges) {
    isOccluder[indexOf(object)] = true;
    trace.segments.push_back({{ends[0], ends[1], ends[2]}, {ends[3], ends[4], ends[5]}, Role::Occluder});
  }
  trace.caption = fmt::format("The panels of {} objects occlude for this cell", std::ranges::count(isOccluder, true));
  if (trace.segments.size() > kMostOutlineSegments) {
    std::ranges::nth_element(trace.segments, trace.segments.begin() + kMostOutlineSegments, {},
                             [&](const Trace::Segment& segment) { return glm::distance(segment.from, cell.center); });
    trace.segments.resize(kMostOutlineSegments);
    trace.caption += "; the nearest are shown";
  }
  return trace;
}

}  // namespace

Trace traceCell(const World& world, const ViewCell& cell, const DVec3& ahead, const TraceRequest& request) {
  if (request.overlay == Overlay::DepthMap) return traceDepthMap(world, cell, ahead, request);
  return request.overlay == Overlay::Occluders ? traceOccluders(world, cell) : Trace{};
}

}  // namespace sightline

#include "core/zone/overlays.h"

#include <fmt/core.h>

#include "core/zone/sighting.h"

namespace sightline::zone {
namespace {

constexpr std::size_t kMostSitesShown = 200;
constexpr double kLevelBelowEye = 1.4;  // metres: just clear of the ground for someone who walks
constexpr double kLiftOfRay = 0.1;      // metres: over the outlines that it repeats

using Quad = std::array<Vec3, 4>;

void addOutline(Trace& trace, const Quad& corners, Role role) {
  for (std::size_t i = 0; i < corners.size(); ++i)
    trace.segments.push_back({corners[i], corners[(i + 1) % corners.size()], role});
}

void addFace(Trace& trace, const Quad& corners, Role role) {
  trace.faces.push_back({{corners[0], corners[1], corners[2]}, role});
  trace.faces.push_back({{corners[0], corners[2], corners[3]}, role});
  addOutline(trace, corners, role);
}

/// Draws on one level, within a circle round the eye.
class PlanPen {
 public:
  PlanPen(Trace& trace, const DVec2& center, double radius, double level)
      : trace_(trace), center_(center), radius_(radius), level_(level) {}

  /// Returns whether any of it is within the circle.
  bool line(const DVec2& from, const DVec2& to, Role role) {
    const double length = glm::distance(from, to);
    if (length == 0) return false;
    const DVec2 way = (to - from) / length;
    const double closest = glm::dot(center_ - from, way);
    const double miss = glm::distance(from + way * closest, center_);
    if (miss >= radius_) return false;
    const double half = std::sqrt(radius_ * radius_ - miss * miss);
    const double enters = std::max(closest - half, 0.0);
    const double leaves = std::min(closest + half, length);
    if (enters >= leaves) return false;
    trace_.segments.push_back({lifted(from + way * enters), lifted(from + way * leaves), role});
    return true;
  }

  void outline(const PlanBox& box, Role role) { addOutline(trace_, cornersOf(box), role); }
  /// Fills the middle of a box.
  void mark(const PlanBox& box, Role role) {
    const DVec2 inset = (box.max - box.min) * 0.42;
    addFace(trace_, cornersOf({box.min + inset, box.max - inset}), role);
  }

 private:
  Vec3 lifted(const DVec2& point) const { return {point.x, level_, point.y}; }
  Quad cornersOf(const PlanBox& box) const {
    return {lifted(box.min), lifted({box.max.x, box.min.y}), lifted(box.max), lifted({box.min.x, box.max.y})};
  }

  Trace& trace_;
  DVec2 center_;
  double radius_;
  double level_;
};

/// At the depth that the sweep counts with, and without what lies above or below the scene.
void addCover(Trace& trace, const Sector& sector, const Span& span, const Box& sceneBounds) {
  const auto corner = [&](double bearing, const Line& rim) {
    DVec3 point = sector.toScene(DVec3(bearing, rim.at(bearing), 1) / span.nearness.at(bearing));
    point.y = std::clamp<double>(point.y, sceneBounds.min.y, sceneBounds.max.y);
    return Vec3(point);
  };
  addFace(trace,
          {corner(span.left, span.low), corner(span.right, span.low), corner(span.right, span.high),
           corner(span.left, span.high)},
          Role::Occluder);
}

double distanceTo(const PlanBox& box, const DVec2& point) { return glm::distance((box.min + box.max) / 2.0, point); }

/// The sites nearest the observer, reached or not, and the radius of a circle that holds them.
std::pair<std::vector<SiteId>, double> nearestSites(const Sites& sites, const DVec2& observer) {
  std::vector<std::pair<double, SiteId>> nearest;  // a heap, with the farthest on top
  for (std::size_t i = 0; i < sites.count(); ++i) {
    const double distance = distanceTo(sites.boxOf(idAt<SiteId>(i)), observer);
    if (nearest.size() == kMostSitesShown) {
      if (distance >= nearest.front().first) continue;
      std::ranges::pop_heap(nearest);
      nearest.pop_back();
    }
    nearest.emplace_back(distance, idAt<SiteId>(i));
    std::ranges::push_heap(nearest);
  }
  std::vector<SiteId> found;
  found.reserve(nearest.size());
  for (const auto& [distance, site] : nearest) found.push_back(site);
  return {found, nearest.empty() ? 0 : nearest.front().first};
}

/// Returns how many tangent segments lag.
std::size_t drawSites(PlanPen& pen, const ZoneView& view, std::span<const SiteId> sites) {
  std::size_t lagging = 0;
  for (const SiteId site : sites) {
    const std::span<const Sweep::ReachedSite> reached = view.sweep.reached();
    const auto found = std::ranges::find(reached, site, &Sweep::ReachedSite::site);
    pen.outline(view.layout.sites().boxOf(site), Role::Site);
    if (found != reached.end() && found->passed) pen.mark(view.layout.sites().boxOf(site), Role::Site);
    for (const VisibleZone::TangentSegment& tangent : view.zone.tangentsOf(site)) {
      const Role role = tangent.linedUp ? Role::Active : Role::Lagging;
      pen.line(tangent.back, tangent.touch, role);
      pen.line(tangent.touch, tangent.front, role);
      lagging += tangent.linedUp ? 0 : 1;
    }
  }
  return lagging;
}

/// With a line from the eye to the observer, which keeps outside the sites.
void drawPolygon(PlanPen& pen, const VisibleZone& zone, const DVec2& eye) {
  const std::vector<DVec2> corners = zone.visibilityPolygon();
  for (std::size_t i = 0; i < corners.size(); ++i)
    pen.line(corners[i], corners[(i + 1) % corners.size()], Role::Occluder);
  pen.line(eye, zone.observer(), Role::Occluder);
}

/// Returns how many sites are on it.
std::size_t drawRay(Trace& trace, const ZoneView& view, const Box& selected, double level) {
  const DVec2 target(selected.center().x, selected.center().z);
  const DVec2 observer = view.zone.observer();
  PlanPen pen(trace, observer, glm::distance(observer, target), level + kLiftOfRay);
  pen.line(observer, target, Role::Selected);
  if (!view.layout.sites().admits(target)) return 0;
  const std::vector<SiteId> sites = view.zone.sitesOnRay(target);
  for (const SiteId site : sites) pen.outline(view.layout.sites().boxOf(site), Role::Selected);
  return sites.size();
}

}  // namespace

Trace traceCovers(const Sweep& sweep, const Box& sceneBounds, const std::optional<Box>& selected) {
  Trace trace;
  std::size_t count = 0;
  const auto add = [&](const Sector& sector, const Cover& cover) {
    addCover(trace, sector, cover.span, sceneBounds);
    ++count;
  };
  if (selected) {
    for (const auto& [sector, cover] : coversBefore(sweep.occlusion(), *selected)) add(*sector, cover);
  } else {
    for (const Horizon& horizon : sweep.occlusion().horizons())
      for (const Cover& cover : horizon.covers()) add(horizon.sector(), cover);
  }
  trace.caption = fmt::format("{} covered spans{}.", count, selected ? " in front of the selection" : "");
  return trace;
}

Trace traceZone(const ZoneView& view) {
  Trace trace = view.selected ? traceCovers(view.sweep, view.sceneBounds, view.selected) : Trace{};
  const DVec3 eye = view.sweep.sectors().front().eye;
  const double level = std::clamp<double>(eye.y - kLevelBelowEye, view.sceneBounds.min.y, view.sceneBounds.max.y);
  const auto [shown, radius] = nearestSites(view.layout.sites(), view.zone.observer());
  PlanPen pen(trace, view.zone.observer(), radius + view.layout.reach(), level);
  const std::size_t lagging = drawSites(pen, view, shown);
  drawPolygon(pen, view.zone, {eye.x, eye.z});
  const auto steps = std::ranges::count_if(view.zone.recentSteps(), [&](const VisibleZone::Step& step) {
    return pen.line(step.from, step.to, Role::Culled);
  });

  std::string caption = fmt::format(
      "Nearest sites: {}, marked where the sweep passed. Tangent segments: {} lined up (green), {} lagging (pink). "
      "Blue is the visibility polygon, and orange {} recent steps.",
      shown.size(), 2 * shown.size() - lagging, lagging, steps);
  if (view.selected)
    caption += fmt::format(" {} sites on the ray, and {}", drawRay(trace, view, *view.selected, level), trace.caption);
  trace.caption = std::move(caption);
  return trace;
}

}  // namespace sightline::zone

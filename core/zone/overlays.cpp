#include "core/zone/overlays.h"

#include <fmt/core.h>

#include "core/zone/explain.h"

namespace sightline::zone {
namespace {

constexpr std::size_t kMostSitesShown = 200;
constexpr double kLevelBelowEye = 1.4;  // metres: just clear of the ground for someone who walks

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

  void rectangle(const PlanBox& box, Role role) {
    const std::array corners{lifted(box.min), lifted({box.max.x, box.min.y}), lifted(box.max),
                             lifted({box.min.x, box.max.y})};
    addQuad(trace_, corners, role);
  }

  static void addQuad(Trace& trace, const std::array<Vec3, 4>& corners, Role role) {
    trace.faces.push_back({{corners[0], corners[1], corners[2]}, role});
    trace.faces.push_back({{corners[0], corners[2], corners[3]}, role});
    for (std::size_t i = 0; i < corners.size(); ++i)
      trace.segments.push_back({corners[i], corners[(i + 1) % corners.size()], role});
  }

 private:
  Vec3 lifted(const DVec2& point) const { return {point.x, level_, point.y}; }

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
  PlanPen::addQuad(trace,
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
    pen.rectangle(view.layout.sites().boxOf(site),
                  found != reached.end() && found->passed ? Role::Active : Role::Context);
    for (const VisibleZone::TangentSegment& tangent : view.zone.tangentsOf(site)) {
      pen.line(tangent.back, tangent.touch, tangent.linedUp ? Role::Active : Role::Context);
      pen.line(tangent.touch, tangent.front, tangent.linedUp ? Role::Active : Role::Context);
      lagging += tangent.linedUp ? 0 : 1;
    }
  }
  return lagging;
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
  const Sites& sites = view.layout.sites();
  const DVec2 observer = view.zone.observer();
  const double level = std::clamp<double>(view.sweep.sectors().front().eye.y - kLevelBelowEye, view.sceneBounds.min.y,
                                          view.sceneBounds.max.y);
  const auto [shown, radius] = nearestSites(sites, observer);
  PlanPen pen(trace, observer, radius + view.layout.reach(), level);
  const std::size_t lagging = drawSites(pen, view, shown);

  const std::vector<DVec2> polygon = view.zone.visibilityPolygon();
  for (std::size_t i = 0; i < polygon.size(); ++i)
    pen.line(polygon[i], polygon[(i + 1) % polygon.size()], Role::Occluder);
  std::size_t steps = 0;
  for (const VisibleZone::Step& step : view.zone.recentSteps())
    steps += pen.line(step.from, step.to, Role::Culled) ? 1 : 0;
  std::string caption = fmt::format(
      "The {} nearest sites, green where the sweep passed. Tangent segments: {} lined up (green), {} lagging (white). "
      "Blue is the visibility polygon, and orange {} recent steps.",
      shown.size(), 2 * shown.size() - lagging, lagging, steps);

  if (view.selected) {
    const DVec2 target(view.selected->center().x, view.selected->center().z);
    PlanPen rayPen(trace, observer, glm::distance(observer, target), level);
    rayPen.line(observer, target, Role::Selected);
    const std::vector<SiteId> onRay = sites.admits(target) ? view.zone.sitesOnRay(target) : std::vector<SiteId>{};
    for (const SiteId site : onRay) rayPen.rectangle(sites.boxOf(site), Role::Selected);
    caption += fmt::format(" {} sites on the ray, and {}", onRay.size(), trace.caption);
  }
  trace.caption = std::move(caption);
  return trace;
}

}  // namespace sightline::zone

#include "core/zone/plan/outlines.h"

namespace sightline::zone {
namespace {

constexpr double kDrawnLength = 1000.0 * Sites::kMostHalfWidth;

DVec2 endOn(const Subdivision& subdivision, const PlanLine& line, SiteId site) {
  if (site == kAtObserver) return subdivision.observer();
  if (site != kAtInfinity)
    if (const std::optional<Entry> entry = entryOf(line, subdivision.boxOf(site)))
      return entry->pointOn(subdivision.boxOf(site));
  return DVec2(line.point) + glm::normalize(DVec2(line.direction)) * kDrawnLength;
}

}  // namespace

DVec2 backEndOf(const Subdivision& subdivision, TangentId tangent) {
  return endOn(subdivision, subdivision.lineOf(tangent).reversed(), subdivision[tangent].back);
}

DVec2 frontEndOf(const Subdivision& subdivision, TangentId tangent) {
  return endOn(subdivision, subdivision.lineOf(tangent), subdivision[tangent].front);
}

std::vector<DVec2> visibilityPolygonOf(const Subdivision& subdivision) {
  std::vector<TangentId> ring;
  subdivision.listSegmentsAtObserver(ring);
  std::vector<DVec2> corners;
  for (const TangentId tangent : ring) {
    const Flank flank = Flank::atEnd(tangent, Hand::Left, Part::Back);
    const SiteId seen = subdivision.frontOf(flank);
    const PlanLine right = subdivision.lineOf(tangent);
    const PlanLine left = subdivision.lineOf(subdivision.across(flank).tangent());
    corners.push_back(endOn(subdivision, right, seen));
    if (seen != kAtInfinity) {
      const LatticePoint nearest = subdivision.boxOf(seen).nearestTo(subdivision.observer());
      const Direction towards = nearest - subdivision.observer();
      if (crossOf(right.direction, towards) > 0 && crossOf(towards, left.direction) > 0) corners.emplace_back(nearest);
    }
    corners.push_back(endOn(subdivision, left, seen));
  }
  return corners;
}

}  // namespace sightline::zone

#include "core/zone/plan/route.h"

#include <algorithm>

namespace sightline::zone {
namespace {

/// A path at this distance from one site is clear of all others.
constexpr int kClearance = Sites::kGap / 4;

LatticePoint steppedOutOf(const LatticeBox& box, const LatticePoint& inside) {
  const Direction offset = inside - box.center();
  const LatticePoint depth = glm::min(inside - box.min, box.max - inside);
  const int axis = depth.x < depth.y ? 0 : 1;
  LatticePoint outside = inside;
  outside[axis] = offset[axis] > 0 ? box.max[axis] + kClearance : box.min[axis] - kClearance;
  return outside;
}

/// If sites lie on a leg, the observer sees the first. Any that it sees will do for a detour, and a near one does best.
const LatticeBox* firstInTheWay(const Subdivision& subdivision, std::span<const TangentId> ring,
                                const LatticePoint& to) {
  const LatticePoint& from = subdivision.observer();
  const LatticeBox* first = nullptr;
  for (const TangentId tangent : ring) {
    const SiteId site = subdivision.frontOf(Flank::atEnd(tangent, Hand::Left, Part::Back));
    if (site == kAtInfinity || !touches(from, to, subdivision.boxOf(site))) continue;
    const LatticeBox& box = subdivision.boxOf(site);
    if (first == nullptr || dotOf(box.center() - first->center(), to - from) < 0) first = &box;
  }
  return first;
}

/// Up to the site, and from there along its sides, one corner at a time.
LatticePoint detourAround(const LatticeBox& box, const LatticePoint& from, const LatticePoint& to) {
  const LatticeBox around = box.grown(kClearance);
  if (!around.contains(from)) {
    const std::optional<Entry> entry = entryOf({from, to - from}, around);
    return entry ? LatticePoint(glm::round(entry->pointOn(around))) : around.nearestTo(from);
  }
  const Hand side = crossOf(to - from, box.center() - from) > 0 ? Hand::Right : Hand::Left;
  const LatticePoint corner = tangentFrom(from, box, side).point;
  return corner + glm::sign(corner - box.center()) * kClearance;
}

}  // namespace

LatticePoint clearOfSites(std::span<const LatticeBox> boxes, const LatticePoint& point) {
  const auto holder = std::ranges::find_if(boxes, [&](const LatticeBox& box) { return box.contains(point); });
  return holder == boxes.end() ? point : steppedOutOf(*holder, point);
}

std::optional<LatticePoint> Route::nextLeg(const Subdivision& subdivision, std::span<const TangentId> ring) {
  const LatticePoint& from = subdivision.observer();
  while (!waypoints_.empty()) {
    const LatticePoint to = waypoints_.back();
    if (to == from) {
      waypoints_.pop_back();
      continue;
    }
    const LatticeBox* obstacle = firstInTheWay(subdivision, ring, to);
    if (obstacle == nullptr) return to;
    if (obstacle->contains(to))
      waypoints_.back() = steppedOutOf(*obstacle, to);
    else
      waypoints_.push_back(detourAround(*obstacle, from, to));
  }
  return std::nullopt;
}

}  // namespace sightline::zone

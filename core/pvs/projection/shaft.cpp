#include "core/pvs/projection/shaft.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sightline {
namespace {

/// How far a cube of half size 1 reaches along a direction.
double reachOfCube(const DVec3& direction) {
  return std::abs(direction.x) + std::abs(direction.y) + std::abs(direction.z);
}

}  // namespace

[[gnu::flatten]] Shaft::Shaft(const std::array<DVec3, 3>& halfAxes, std::span<const DVec3> corners, double slack)
    : halfAxes_(halfAxes),
      cellReach_(glm::abs(halfAxes[0]) + glm::abs(halfAxes[1]) + glm::abs(halfAxes[2]) + slack),
      corners_(corners),
      slack_(slack),
      low_(corners.front()),
      high_(corners.front()) {
  for (const DVec3& corner : corners) {
    low_ = glm::min(low_, corner - slack);
    high_ = glm::max(high_, corner + slack);
    middle_ += corner;
  }
  middle_ /= static_cast<double>(corners.size());

  // Any normal gives a side that holds the shaft. These are the slanting ones of the hull of the two ends' boxes.
  const auto lead = [&](int axis, double sign) { return (sign > 0 ? high_[axis] : -low_[axis]) - cellReach_[axis]; };
  for (int u = 0; u < 3; ++u) {
    const int v = (u + 1) % 3;
    for (const double alongU : {-1.0, 1.0}) {
      for (const double alongV : {-1.0, 1.0}) {
        if (lead(u, alongU) * lead(v, alongV) >= 0) continue;
        DVec3 normal(0);
        normal[u] = alongU * std::abs(lead(v, alongV));
        normal[v] = alongV * std::abs(lead(u, alongU));
        addSide(normal);
      }
    }
  }
  if (corners.size() < 3) return;
  const DVec3 across = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  addSide(glm::dot(across, middle_) < 0 ? -across : across);
}

double Shaft::reachOfCell(const DVec3& direction) const {
  double reach = slack_ * reachOfCube(direction);
  for (const DVec3& halfAxis : halfAxes_) reach += std::abs(glm::dot(direction, halfAxis));
  return reach;
}

double Shaft::reachOfTarget(const DVec3& direction) const {
  double reach = std::numeric_limits<double>::lowest();
  for (const DVec3& corner : corners_) reach = std::max(reach, glm::dot(direction, corner));
  return reach + slack_ * reachOfCube(direction);
}

void Shaft::addSide(const DVec3& normal) {
  sides_[sideCount_++] = {normal, std::max(reachOfCell(normal), reachOfTarget(normal))};
}

bool Shaft::endsAreClearOf(const Slab& slab, const DVec3& low, const DVec3& high) const {
  const auto missesBox = [&](const DVec3& ownLow, const DVec3& ownHigh) {
    return glm::any(glm::lessThan(ownHigh, low)) || glm::any(glm::greaterThan(ownLow, high));
  };
  const bool cellIsClear =
      missesBox(-cellReach_, cellReach_) || reachOfCell(slab.normal) < std::max(slab.low, -slab.high);
  return cellIsClear &&
         (missesBox(low_, high_) || reachOfTarget(slab.normal) < slab.low || -reachOfTarget(-slab.normal) > slab.high);
}

// The line from an eye v to a point q passes an edge of direction e and moment m on the side q.m + v.(q x e - m). That
// is linear in v and in q, so the corners of the two ends bound it.
[[gnu::flatten]] bool Shaft::linePassesBy(const DVec3& from, const DVec3& to, double margin) const {
  const DVec3 e = to - from;
  const DVec3 m = glm::cross(from, to);
  // Moving the edge is like moving both ends the other way.
  const double bySlack =
      (slack_ + margin) * (reachOfCube(m) + 2 * (largestComponent(cellReach_) + margin) * reachOfCube(e));
  const double side = glm::dot(middle_, m) < 0 ? -1 : 1;
  return std::ranges::all_of(corners_, [&](const DVec3& corner) {
    const DVec3 sway = glm::cross(corner, e) - m;
    return side * glm::dot(corner, m) > reachOfCell(sway) + margin * reachOfCube(sway) + bySlack;
  });
}

/// Whether clipping the segment to the sides leaves nothing.
[[gnu::flatten]] bool Shaft::isCutOff(const DVec3& from, const DVec3& to, double margin) const {
  if (glm::any(glm::lessThan(glm::max(from, to) + margin, glm::min(low_, -cellReach_))) ||
      glm::any(glm::greaterThan(glm::min(from, to) - margin, glm::max(high_, cellReach_))))
    return true;
  double enters = 0;
  double leaves = 1;
  for (const auto& [normal, reach] : std::span(sides_).first(sideCount_)) {
    const double limit = reach + margin * reachOfCube(normal);
    const double atStart = glm::dot(normal, from) - limit;
    const double atEnd = glm::dot(normal, to) - limit;
    if (atStart > 0 && atEnd > 0) return true;
    if (atStart > 0) enters = std::max(enters, atStart / (atStart - atEnd));
    if (atEnd > 0) leaves = std::min(leaves, atStart / (atStart - atEnd));
  }
  return enters > leaves;
}

}  // namespace sightline

#include "core/zone/screens/outline_cutter.h"

#include <cmath>

namespace sightline::zone {
namespace {

/// The elevation at which a floor under the eye, or a ceiling over it, is cut off.
constexpr double kSteepestCover = 1e3;
/// Metres. An edge this far below the floor belongs to a wall's continuation.
constexpr float kLeastFooting = 1;
/// Bearings that differ by less are the same one, computed twice.
constexpr double kSameBearing = 1e-12;

}  // namespace

bool OutlineCutter::paint(std::span<const ScreenEdge> edges, const Transform* placement, const Brush& brush) {
  findRims(edges, placement, brush);
  return paintRims(brush);
}

[[gnu::flatten]] void OutlineCutter::findRims(std::span<const ScreenEdge> edges, const Transform* placement,
                                              const Brush& brush) {
  const Sector& sector = brush.horizon.sector();
  const bool isEyeUnderFloor = sector.eye.y <= floorLevel_;
  const auto local = [&](DVec3 point) {
    if (placement != nullptr) return sector.toLocal(transformPoint(DTransform(*placement), point));
    if (isEyeUnderFloor) point.y = std::max<double>(point.y, floorLevel_);
    return sector.toLocal(point);
  };
  rims_.clear();
  for (const ScreenEdge& edge : edges) {
    const DVec3 from = local(edge.from);
    const DVec3 to = local(edge.to);
    const Sector::Stretch stretch = sector.stretchOf(from, to);
    if (stretch.left >= stretch.right) continue;
    const DVec3 normal = glm::cross(from, to);
    const bool isFooting =
        placement == nullptr && !isEyeUnderFloor && edge.from.y == edge.to.y && edge.to.y < floorLevel_ - kLeastFooting;
    if (stretch.nearest <= 0 || normal.y == 0) {
      if (stretch.right - stretch.left <= kSameBearing) continue;
      rims_.clear();  // the edge passes right over or under the eye, so the winding is in doubt
      return;
    }
    Line elevation{-normal.z / normal.y, -normal.x / normal.y};
    // A ray that passes under a wall's footing has left the scene, so the footing may be lowered, but never raised.
    // It must have left before the wall's plane, which a leaning wall can put across the eye's plumb line.
    if (isFooting && brush.plane.y * to.y < 1 &&
        std::min(elevation.at(stretch.left), elevation.at(stretch.right)) > -kSteepestCover)
      elevation = {-kSteepestCover};
    rims_.push_back({stretch.left, stretch.right, elevation, normal.y > 0 ? 1 : -1});
  }
}

bool OutlineCutter::paintRims(const Brush& brush) {
  if (rims_.size() == 2 && rims_[0].left == rims_[1].left && rims_[0].right == rims_[1].right &&
      rims_[0].winding != rims_[1].winding) {
    Span span{rims_[0].left, rims_[0].right, rims_[0].elevation, rims_[1].elevation};  // a plain wall
    const double middle = (span.left + span.right) / 2;
    if (span.low.at(middle) > span.high.at(middle)) std::swap(span.low, span.high);
    return paintSpan(brush, span);
  }
  bearings_.clear();
  for (const Rim& rim : rims_)
    for (const double bearing : {rim.left, rim.right})
      if (std::ranges::find(bearings_, bearing) == bearings_.end()) bearings_.push_back(bearing);
  std::ranges::sort(bearings_);
  bool adds = false;
  for (std::size_t i = 1; i < bearings_.size(); ++i) {
    // A sliver between two corners that are plumb but for rounding is left to the seam.
    const double nearness = std::max(brush.plane.z + brush.plane.x * bearings_[i], brush.leastNearness);
    if (bearings_[i] - bearings_[i - 1] <= std::max(brush.precision.seam * nearness, kSameBearing)) continue;
    adds = paintColumn(brush, bearings_[i - 1], bearings_[i]) || adds;
  }
  return adds;
}

/// No rim ends between the two bearings. Counts the winding from the zenith or the nadir, whichever looks away from the
/// screen and so has none.
bool OutlineCutter::paintColumn(const Brush& brush, double left, double right) {
  const double way = brush.plane.y >= 0 ? 1 : -1;
  crossings_.clear();
  for (const Rim& rim : rims_)
    if (rim.left <= left && rim.right >= right)
      crossings_.push_back({way * rim.elevation.at(left), way * rim.elevation.at(right), &rim});
  std::ranges::sort(crossings_, {}, [](const Crossing& crossing) { return crossing.atLeft + crossing.atRight; });

  const auto paintBetween = [&](const Line& first, const Line& last) {
    return paintSpan(brush, way > 0 ? Span{left, right, first, last} : Span{left, right, last, first});
  };
  // The rims of a screen with relief can cross in the picture, and then their order tells nothing.
  const double tolerance = brush.precision.seam * brush.leastNearness;
  const auto cross = [&](const Crossing& a, const Crossing& b) {
    return a.atLeft > b.atLeft + tolerance || a.atRight > b.atRight + tolerance;
  };
  if (std::ranges::adjacent_find(crossings_, cross) != crossings_.end()) return false;

  bool adds = false;
  int winding = 0;
  Line start;
  for (const Crossing& crossing : crossings_) {
    if (winding == 0) start = crossing.rim->elevation;
    winding += crossing.rim->winding;
    if (winding == 0) adds = paintBetween(start, crossing.rim->elevation) || adds;
  }
  if (winding != 0) adds = paintBetween(start, {way * kSteepestCover}) || adds;
  return adds;
}

bool OutlineCutter::paintSpan(const Brush& brush, Span span) {
  const Sector& sector = brush.horizon.sector();
  if (span.greatest(span.high) < sector.low || span.least(span.low) > sector.high) return false;
  if (span.greatest(span.low) <= sector.low) span.low = {sector.low};
  if (span.least(span.high) >= sector.high) span.high = {sector.high};

  // The screen is farthest along one of the two rims. Its box is the better bound when it is thick and seen edge on.
  const Line& farRim = brush.plane.y >= 0 ? span.low : span.high;
  span.nearness = {brush.plane.z + brush.plane.y * farRim.ahead, brush.plane.x + brush.plane.y * farRim.slope};
  if (span.least(span.nearness) <= 0 || span.nearness.at((span.left + span.right) / 2) < brush.leastNearness)
    span.nearness = {brush.leastNearness};
  return brush.horizon.add({span, brush.object}, brush.precision);
}

}  // namespace sightline::zone

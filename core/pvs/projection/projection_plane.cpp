#include "core/pvs/projection/projection_plane.h"

namespace sightline {
namespace {

/// Stands in for the endless magnification of a point that is level with an eye.
constexpr double kLargestMagnification = 1e12;
/// The relative error allowed for a ramp, which the rasteriser evaluates in floats.
constexpr double kRampError = 0x1p-20;

/// A linear function that is nowhere below the absolute value of `value`, within `reach` of `center`. Where that keeps
/// one sign it is exact; elsewhere it is the chord between the extremes.
inline Linear absoluteBound(const Linear& value, const DVec2& center, const DVec2& reach) {
  const double middle = value.at(center.x, center.y);
  const double swing = std::abs(value.a) * reach.x + std::abs(value.b) * reach.y;
  const double largest = std::max({swing, std::abs(middle), std::numeric_limits<double>::min()});
  const double share = middle / largest;
  return value * share + (largest - middle * share);
}

int floorWithin(double value, int limit) {
  return static_cast<int>(std::clamp(value, 0.0, static_cast<double>(limit)));
}

}  // namespace

void ProjectionPlane::setWindow(const SlopeRect& slopes, double pixelSlope) {
  pixelSlope_ = pixelSlope;
  origin_ = glm::floor(slopes.min / pixelSlope - margin_);
  const glm::ivec2 size = glm::ivec2(glm::floor(slopes.max / pixelSlope + margin_)) + 1 - origin_;
  width_ = size.x;
  height_ = size.y;
}

ProjectionPlane ProjectionPlane::widened(float metres) const {
  // The cell must stay short of the plane. What it cannot grow in depth it grows sideways, which takes in the same rays
  // of the side.
  const double deeper = std::min<double>(metres, (distance_ - halfSize_.z) / 2);
  const double aside = 2.0 * metres - deeper;
  ProjectionPlane wider = *this;
  wider.halfSize_ += DVec3(aside, aside, deeper);
  wider.margin_ += metres / (distance_ * pixelSlope_);
  return wider;
}

SlopeRect ProjectionPlane::slopesOf(const PixelRect& pixels) const {
  return {DVec2(origin_.x + pixels.x0, origin_.y + pixels.y0) * pixelSlope_,
          DVec2(origin_.x + pixels.x1, origin_.y + pixels.y1) * pixelSlope_};
}

PixelRect ProjectionPlane::pixelsOf(const SlopeRect& slopes) const {
  const double perSlope = 1 / pixelSlope_;
  const DVec2 low = slopes.min * perSlope - DVec2(origin_) - margin_;
  const DVec2 high = slopes.max * perSlope - DVec2(origin_) + (margin_ + 1);
  return {floorWithin(low.x, width_), floorWithin(low.y, height_), floorWithin(high.x, width_),
          floorWithin(high.y, height_)};
}

SlopeRect ProjectionPlane::fieldOfView() const {
  const DVec2 reach = 1.0 + (DVec2(halfSize_) + halfSize_.z) / distance_;
  return {-reach, reach};
}

SlopeRect ProjectionPlane::viewsOf(const Box& box) const {
  if (box.max.z <= -halfSize_.z) return {};
  // From an eye (a, c), a point (x, z) falls on a + (x - a) k, where the magnification k is (distance - c) / (z - c).
  // That is monotonic in every variable, so only the greatest and the least magnification matter.
  const auto magnification = [&](double z, double eye) {
    const double toPlane = distance_ - eye;
    return (z - eye) * kLargestMagnification > toPlane ? toPlane / (z - eye) : kLargestMagnification;
  };
  const double greatest = magnification(box.min.z, box.min.z < distance_ ? halfSize_.z : -halfSize_.z);
  const double least = magnification(box.max.z, box.max.z < distance_ ? -halfSize_.z : halfSize_.z);
  const DVec2 low(box.min);
  const DVec2 high(box.max);
  const DVec2 wideBlur = DVec2(halfSize_) * std::abs(greatest - 1);
  const DVec2 narrowBlur = DVec2(halfSize_) * std::abs(least - 1);
  const double perMetre = 1 / distance_;
  return {glm::min(low * greatest - wideBlur, low * least - narrowBlur) * perMetre,
          glm::max(high * greatest + wideBlur, high * least + narrowBlur) * perMetre};
}

SlopeRect ProjectionPlane::viewsOf(std::span<const Vec3> points) const {
  Box bounds;
  for (const Vec3& point : points) bounds.add(point);
  // A hull that comes level with the cell is not bounded by the views of its corners.
  if (bounds.min.z <= halfSize_.z * (1 + kRampError)) return viewsOf(bounds);
  SlopeRect views;
  for (const Vec3& point : points) views.add(viewsOf(Box{point, point}));
  return views;
}

SlopeRect ProjectionPlane::supportOf(const Box& box) const {
  assert(box.min.z > halfSize_.z && box.max.z <= distance_);
  // A point lies in the beam of each of its own views. So it is enough to reach up to the lowest view of every point,
  // and down to the highest. Eyes are kept on the cell's front face, which lets the two axes choose independently.
  const auto lowestView = [&](const DVec2& corner, double z) {
    const double k = (distance_ - halfSize_.z) / (z - halfSize_.z);
    return (corner * k - DVec2(halfSize_) * (k - 1)) / distance_;
  };
  const DVec2 upper = glm::max(lowestView(DVec2(box.max), box.min.z), lowestView(DVec2(box.max), box.max.z));
  const DVec2 lower = -glm::max(lowestView(-DVec2(box.min), box.min.z), lowestView(-DVec2(box.min), box.max.z));
  const DVec2 middle = (lower + upper) * 0.5;
  return {glm::min(lower, middle), glm::max(upper, middle)};
}

DVec2 ProjectionPlane::fromCenter(const DVec3& point) const {
  return DVec2(point) / (point.z * pixelSlope_) - DVec2(origin_) - 0.5;
}

Linear ProjectionPlane::coordinate(int axis) const {
  const double pixel = pixelSlope_ * distance_;
  return {axis == 0 ? pixel : 0, axis == 1 ? pixel : 0, (origin_[axis] + 0.5) * pixel};
}

Linear ProjectionPlane::heightAlong(const DVec3& normal) const {
  return coordinate(0) * normal.x + coordinate(1) * normal.y + distance_ * normal.z;
}

PixelRegion ProjectionPlane::crossSectionOf(const Slab& slab, const PixelRect& rect) const {
  const Linear height = heightAlong(slab.normal);
  const Slab touched = slab.grown(height.change(0.5 + margin_));
  PixelRegion region(rect);
  region.keepWhere(height + -touched.low);
  region.keepWhere(height * -1 + touched.high);
  return region;
}

ProjectionPlane::EdgeSides ProjectionPlane::sidesOf(const Vec3& from, const Vec3& to, const PixelRect& rect) const {
  // The ray from an eye v to a point u of the plane passes on the side u.m + v.(u x e - m), for the edge's direction e
  // and moment m. The eye's part is greatest at a corner of the cell.
  const DVec3 e = DVec3(to) - DVec3(from);
  const DVec3 m = glm::cross(DVec3(from), DVec3(to));
  const Linear x = coordinate(0);
  const Linear y = coordinate(1);
  const double reach = 0.5 + margin_;
  const DVec2 center = DVec2(rect.x0 + rect.x1 - 1, rect.y0 + rect.y1 - 1) * 0.5;
  const DVec2 extent = DVec2(rect.width(), rect.height()) * 0.5 + margin_;
  const Linear central = heightAlong(m);
  const Linear sway = absoluteBound(y * e.z + (-distance_ * e.y - m.x), center, extent) * halfSize_.x +
                      absoluteBound(x * -e.z + (distance_ * e.x - m.y), center, extent) * halfSize_.y +
                      absoluteBound(x * e.y + y * -e.x + -m.z, center, extent) * halfSize_.z;
  const Linear most = central + sway;
  const Linear least = central + sway * -1;
  return {central + central.change(reach), most + most.change(reach), least + -least.change(reach)};
}

DVec2 ProjectionPlane::steepestRays(const SlopeRect& slopes) const {
  return (glm::max(-slopes.min, slopes.max) * distance_ + DVec2(halfSize_)) / (distance_ - halfSize_.z);
}

double ProjectionPlane::spreadOf(const DVec3& normal, double offset, const PixelRect& rect) const {
  return glm::dot(glm::abs(DVec2(normal)), equivalentHalfSize(steepestRays(slopesOf(rect)))) / offset;
}

// From the centre, a plane's nearness leads that of the projection plane by a linear amount. From any other eye, the
// lead is divided by something between 1 - spread and 1 + spread. `sign` is 1 for the upper bound and -1 for the lower.
NearnessRamp ProjectionPlane::rampOf(const DVec3& normal, double offset, double spread, double sign) const {
  const double own = 1 / distance_;
  Linear lead = heightAlong(normal) * (own / offset) + -own;
  lead.c += sign * (lead.change(0.5 + margin_) + kRampError * (std::abs(lead.c) + own));
  const auto scale = [](double divisor) { return static_cast<float>(1 / std::max(divisor, kRampError * kRampError)); };
  return {.base = static_cast<float>(own * (1 + sign * kRampError)),
          .perColumn = static_cast<float>(lead.a),
          .perRow = static_cast<float>(lead.b),
          .lead = static_cast<float>(lead.c),
          .scaleInFront = scale(1 - sign * spread),
          .scaleBehind = scale(1 + sign * spread)};
}

NearnessRamp ProjectionPlane::leastNearness(const Slab& slab, float farthest, const PixelRect& rect) const {
  // Nothing counts as nearer than this, so that a blocked pixel differs from the `kNearest` of an occludee.
  const auto nearestZ = static_cast<float>(halfSize_.z * kRampError);
  NearnessRamp ramp;
  if (slab.high > glm::dot(glm::abs(slab.normal), halfSize_))
    ramp = rampOf(slab.normal, slab.high, spreadOf(slab.normal, slab.high, rect), -1);
  ramp.least = nearnessAt(std::max(farthest, nearestZ));
  ramp.most = nearnessAt(nearestZ);
  return ramp;
}

NearnessRamp ProjectionPlane::greatestNearness(const Slab& slab, float nearest, const PixelRect& rect) const {
  const double spread = isClearOf(slab) ? spreadOf(slab.normal, slab.low, rect) : 1;
  if (spread >= 1 || nearest <= 0) return NearnessRamp::constant(nearnessAt(nearest));
  NearnessRamp ramp = rampOf(slab.normal, slab.low, spread, 1);
  ramp.most = nearnessAt(nearest);
  return ramp;
}

}  // namespace sightline

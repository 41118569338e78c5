#include "core/pvs/projection/projection_plane.h"

#include "core/geometry/lanes.h"

namespace sightline {
namespace {

/// Stands in for the endless magnification of a point that is level with an eye.
constexpr double kLargestMagnification = 1e12;
/// The relative error allowed for a ramp, which the rasteriser evaluates in floats.
constexpr double kRampError = 0x1p-20;

using Pair = DoubleLanes;

Pair both(double value) { return Pair{value, value}; }
Pair pairOf(const DVec2& value) { return Pair{value.x, value.y}; }
DVec2 vectorOf(Pair value) { return {value[0], value[1]}; }
// These compile without branches, which here would be hard to predict.
Pair lowerOf(Pair a, Pair b) { return a < b ? a : b; }
Pair higherOf(Pair a, Pair b) { return a > b ? a : b; }

/// The views of a rectangle across z, at two magnifications. From an eye (a, c), a point (x, z) falls on a + (x - a) k,
/// where the magnification k is (distance - c) / (z - c). That is monotonic in every variable, so only the greatest
/// and the least k matter.
struct Views {
  Pair low, high;

  Views(Pair least, Pair most, Pair magnifications, Pair halfSize) {
    const Pair blurs = higherOf(magnifications - 1, 1 - magnifications);
    low = lowerOf(least * magnifications[0] - halfSize * blurs[0], least * magnifications[1] - halfSize * blurs[1]);
    high = higherOf(most * magnifications[0] + halfSize * blurs[0], most * magnifications[1] + halfSize * blurs[1]);
  }
};

Box boundsOf(std::span<const Vec3> points) {
  Box bounds;
  for (const Vec3& point : points) bounds.add(point);
  return bounds;
}

}  // namespace

void ProjectionPlane::setWindow(const SlopeRect& slopes, double pixelSlope) {
  pixelSlope_ = pixelSlope;
  perSlope_ = 1 / pixelSlope;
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
  wider.margin_ += metres * nearness_ * perSlope_;
  return wider;
}

SlopeRect ProjectionPlane::slopesOf(const PixelRect& pixels) const {
  return {DVec2(origin_.x + pixels.x0, origin_.y + pixels.y0) * pixelSlope_,
          DVec2(origin_.x + pixels.x1, origin_.y + pixels.y1) * pixelSlope_};
}

PixelRect ProjectionPlane::pixelsOf(const SlopeRect& slopes) const {
  const Pair origin = pairOf(origin_);
  const Pair size = pairOf({width_, height_});
  const Pair low = lowerOf(higherOf(pairOf(slopes.min) * perSlope_ - origin - margin_, both(0)), size);
  const Pair high = lowerOf(higherOf(pairOf(slopes.max) * perSlope_ - origin + (margin_ + 1), both(0)), size);
  return {static_cast<int>(low[0]), static_cast<int>(low[1]), static_cast<int>(high[0]), static_cast<int>(high[1])};
}

SlopeRect ProjectionPlane::fieldOfView() const {
  const DVec2 reach = 1.0 + (DVec2(halfSize_) + halfSize_.z) / distance_;
  return {-reach, reach};
}

SlopeRect ProjectionPlane::viewsOf(const Box& box) const {
  if (box.max.z <= -halfSize_.z) return {};
  const Pair z{box.min.z, box.max.z};
  const Pair towards{halfSize_.z, -halfSize_.z};
  const Pair eye = z < distance_ ? towards : -towards;
  const Pair toPlane = distance_ - eye;
  const Pair magnifications = toPlane / higherOf(z - eye, toPlane * (1 / kLargestMagnification));
  const Views views(pairOf(box.min), pairOf(box.max), magnifications, pairOf(halfSize_));
  return {vectorOf(views.low * nearness_), vectorOf(views.high * nearness_)};
}

SlopeRect ProjectionPlane::viewsOf(std::span<const Vec3> points) const {
  const Pair eye{halfSize_.z, -halfSize_.z};
  Pair low = both(std::numeric_limits<double>::infinity());
  Pair high = -low;
  for (const Vec3& point : points) {
    // A hull that comes level with the cell is not bounded by the views of its corners.
    if (point.z <= halfSize_.z * (1 + kRampError)) return viewsOf(boundsOf(points));
    const Views views(pairOf(point), pairOf(point), (distance_ - eye) / (double{point.z} - eye), pairOf(halfSize_));
    low = lowerOf(low, views.low);
    high = higherOf(high, views.high);
  }
  return {vectorOf(low * nearness_), vectorOf(high * nearness_)};
}

[[gnu::flatten]] PixelRect ProjectionPlane::pixelsViewing(const Box& box) const { return pixelsOf(viewsOf(box)); }

[[gnu::flatten]] PixelRect ProjectionPlane::pixelsViewing(std::span<const Vec3> points) const {
  return pixelsOf(viewsOf(points));
}

SlopeRect ProjectionPlane::commonViewsOf(std::span<const Vec3> points) const {
  const Vec2 corner(halfSize_);
  const Lanes eyes{corner.x, corner.y, -corner.x, -corner.y};
  Lanes low = allLanes(kNearest);
  Lanes high = -low;
  for (const Vec3& point : points) {
    const Lanes views = (Lanes{point.x, point.y, point.x, point.y} - eyes) * (1 / point.z);
    low = lesser(low, views);
    high = greater(high, views);
  }
  low += eyes * static_cast<float>(nearness_);
  high += eyes * static_cast<float>(nearness_);
  return {{std::max(low[0], low[2]), std::max(low[1], low[3])},
          {std::min(high[0], high[2]), std::min(high[1], high[3])}};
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

DVec2 ProjectionPlane::steepestRays(const SlopeRect& slopes) const {
  return (glm::max(-slopes.min, slopes.max) * distance_ + DVec2(halfSize_)) / (distance_ - halfSize_.z);
}

double ProjectionPlane::spreadOf(const DVec3& normal, double offset, const PixelRect& rect) const {
  return glm::dot(glm::abs(DVec2(normal)), equivalentHalfSize(steepestRays(slopesOf(rect)))) / offset;
}

// From the centre, a plane's nearness leads that of the projection plane by a linear amount. From any other eye, the
// lead is divided by something between 1 - spread and 1 + spread. `sign` is 1 for the upper bound and -1 for the lower.
NearnessRamp ProjectionPlane::rampOf(const DVec3& normal, double offset, double spread, double sign) const {
  const double own = nearness_;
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

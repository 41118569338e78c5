#include "core/incremental/plane_watch.h"

#include <algorithm>
#include <bit>

#include "core/incremental/sight.h"

namespace sightline::incremental {
namespace {

/// Bounds the error of a height in floats, within reach of the anchor.
constexpr double kFloatError = PlaneWatch::kReach * 0x1p-20;
constexpr std::size_t kUsualPlanes = 64;

}  // namespace

HalfSpace HalfSpace::through(const DVec3& vertex, const DVec3& from, const DVec3& to, const DVec3& eye) {
  const DVec3 normal = glm::cross(from - vertex, to - from);
  const double squaredLength = glm::dot(normal, normal);
  if (squaredLength == 0) return {};
  const double value = glm::dot(normal, eye - vertex);
  // The plane of three points that are nearly in line is that much less certain.
  const double blur =
      Sight::kRounding * Sight::sizeOf(from - vertex) * Sight::sizeOf(to - from) * Sight::sizeOf(eye - vertex);
  const double perLength = 1 / std::sqrt(squaredLength);
  return {normal * std::copysign(perLength, value), (std::abs(value) - blur) * perLength};
}

void PlaneWatch::anchorAt(const DVec3& eye) {
  anchor_ = eye;
  blocks_.clear();
  planes_.clear();
  dropped_ = 0;
}

void PlaneWatch::set(std::size_t plane, const Vec3& normal, float height) {
  Block& block = blocks_[plane / kLanes];
  const std::size_t lane = plane % kLanes;
  block.x[lane] = normal.x;
  block.y[lane] = normal.y;
  block.z[lane] = normal.z;
  block.height[lane] = height;
}

void PlaneWatch::add(const WatchedPlane& plane, const HalfSpace& side, const DVec3& eye) {
  const double anchorHeight = side.height + glm::dot(side.normal, anchor_ - eye) - kFloatError;
  if (anchorHeight > kReach) return;
  if (planes_.empty()) {
    planes_.reserve(kUsualPlanes);
    blocks_.reserve(kUsualPlanes / kLanes);
  }
  if (planes_.size() % kLanes == 0) blocks_.emplace_back();
  set(planes_.size(), side.normal, static_cast<float>(anchorHeight));
  planes_.push_back(plane);
}

double PlaneWatch::clearanceOf(const DVec3& eye) const {
  const Vec3 offset(eye - anchor_);
  Lanes least = Lanes{} + kDropped;
  for (const Block& block : blocks_) least = lowest(least, block.heightsAt(offset));
  return std::min<double>(std::min({least[0], least[1], least[2], least[3]}), kReach - glm::distance(eye, anchor_));
}

bool PlaneWatch::holdsFor(const Fact& fact, const DVec3& eye) const {
  const Vec3 offset(eye - anchor_);
  for (std::size_t i = planes_.size(); i-- > 0 && planes_[i].fact == fact;)
    if (blocks_[i / kLanes].heightsAt(offset)[i % kLanes] <= 0) return false;
  return true;
}

std::vector<WatchedPlane> PlaneWatch::takeCrossed(const DVec3& eye) {
  if (3 * dropped_ > planes_.size()) closeGaps();
  const Vec3 offset(eye - anchor_);
  std::vector<WatchedPlane> crossed;
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    while (const unsigned lanes = bitsOf(blocks_[block].heightsAt(offset) <= 0)) {
      std::size_t plane = block * kLanes + std::countr_zero(lanes);
      const Fact fact = crossed.emplace_back(planes_[plane]).fact;
      while (plane > 0 && planes_[plane - 1].fact == fact) --plane;
      for (; plane < planes_.size() && planes_[plane].fact == fact; ++plane) drop(plane);
    }
  }
  return crossed;
}

void PlaneWatch::closeGaps() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < planes_.size(); ++i) {
    if (!isLive(i)) continue;
    const Block& block = blocks_[i / kLanes];
    const std::size_t lane = i % kLanes;
    set(kept, {block.x[lane], block.y[lane], block.z[lane]}, block.height[lane]);
    planes_[kept++] = planes_[i];
  }
  planes_.resize(kept);
  blocks_.resize((kept + kLanes - 1) / kLanes);
  for (; kept % kLanes != 0; ++kept) drop(kept);
  dropped_ = 0;
}

}  // namespace sightline::incremental

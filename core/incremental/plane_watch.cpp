#include "core/incremental/plane_watch.h"

#include <algorithm>
#include <bit>

namespace sightline::incremental {
namespace {

constexpr std::size_t kUsualPlanes = 64;

}  // namespace

void PlaneWatch::anchorAt(const DVec3& eye) {
  anchor_ = eye;
  blocks_.clear();
  planes_.clear();
  dropped_ = 0;
}

void PlaneWatch::addBlock() {
  if (blocks_.empty()) {
    planes_.reserve(kUsualPlanes);
    blocks_.reserve(kUsualPlanes / kLanes);
  }
  blocks_.emplace_back();
}

double PlaneWatch::clearanceOf(const DVec3& eye) const {
  const Vec3 offset(eye - anchor_);
  Lanes least = allLanes(kDropped);
  for (const Block& block : blocks_) least = lesser(least, block.heightsAt(offset));
  const float lowestHeight = std::min({least[0], least[1], least[2], least[3]});
  return std::min<double>(lowestHeight, kReach - glm::distance(eye, anchor_));
}

bool PlaneWatch::holdsFor(const Fact& fact, const DVec3& eye) const {
  const Vec3 offset(eye - anchor_);
  std::size_t first = planes_.size();
  while (first > 0 && planes_[first - 1].fact == fact) --first;
  for (std::size_t i = first; i < planes_.size(); ++i)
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

#include "core/pvs/projection/cell_side.h"

#include <algorithm>

namespace sightline {

CellSide::CellSide(const ViewCell& cell, int index) : cell_(cell), slack_(tolerance::slack(cell.bounds().magnitude())) {
  const int ahead = index / 2;
  const int up = ahead == 1 ? 2 : 1;
  const DTransform frame = cell.frame();
  const DVec3 z = index % 2 == 0 ? frame[ahead] : -frame[ahead];
  const DVec3 y = frame[up];
  const DVec3 x = glm::cross(y, z);
  halfSize_ = Vec3(cell.halfSize[3 - ahead - up], cell.halfSize[up], cell.halfSize[ahead]) + slack_;
  toScene_ = {x, y, z, frame[3]};
  fromScene_ = {DVec3(x.x, y.x, z.x), DVec3(x.y, y.y, z.y), DVec3(x.z, y.z, z.z), DVec3(0)};
  rotation_ = {Vec3(fromScene_[0]), Vec3(fromScene_[1]), Vec3(fromScene_[2])};
  stretch_ = {glm::abs(rotation_[0]), glm::abs(rotation_[1]), glm::abs(rotation_[2])};
  fromScene_[3] = -transformPoint(fromScene_, frame[3]);
}

CellSide CellSide::facing(const ViewCell& cell, const DVec3& direction) {
  const auto alignment = [&](int side) { return glm::dot(CellSide(cell, side).toScene()[2], direction); };
  return {cell, std::ranges::max({0, 1, 2, 3, 4, 5}, {}, alignment)};
}

DTransform CellSide::fromObject(const Transform& placement) const {
  const auto turned = [&](int axis) { return fromScene_ * glm::dvec4(placement[axis], 0); };
  return {turned(0), turned(1), turned(2), transformPoint(fromScene_, DVec3(placement[3]))};
}

}  // namespace sightline

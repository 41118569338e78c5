#include "core/pvs/projection/cell_side.h"

#include <algorithm>

#include "core/geometry/tolerance.h"

namespace sightline {

CellSide::CellSide(const ViewCell& cell, int index)
    : center_(cell.center), slack_(tolerance::slack(cell.bounds().magnitude())) {
  const int ahead = index / 2;
  const int up = ahead == 1 ? 2 : 1;
  const DTransform frame = cell.frame();
  const DVec3 z = index % 2 == 0 ? frame[ahead] : -frame[ahead];
  const DVec3 y = frame[up];
  const DVec3 x = glm::cross(y, z);
  halfSize_ = Vec3(cell.halfSize[3 - ahead - up], cell.halfSize[up], cell.halfSize[ahead]) + slack_;
  toScene_ = {x, y, z, frame[3]};
  fromScene_ = {DVec3(x.x, y.x, z.x), DVec3(x.y, y.y, z.y), DVec3(x.z, y.z, z.z), DVec3(0)};
  rotation_ = Transform(fromScene_);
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

Box CellSide::boundsOf(const Box& inScene) const {
  const Box relative{inScene.min - center_, inScene.max - center_};
  return relative.transformed(rotation_).grown(slack_ + tolerance::slack(inScene.magnitude()));
}

Box CellSide::reachablePart(const Box& box) const {
  const Vec3 aside = glm::max(box.min, -box.max) - halfSize_;
  const float nearest = glm::max(glm::max(aside.x, aside.y), 0.0F) - halfSize_.z;
  const Vec3 widest = halfSize_ + (box.max.z + halfSize_.z);
  return box.intersection({Vec3(-widest.x, -widest.y, nearest), Vec3(widest.x, widest.y, box.max.z)});
}

}  // namespace sightline

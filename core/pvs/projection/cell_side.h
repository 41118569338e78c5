#pragma once

#include <glm/mat3x3.hpp>

#include "core/geometry/tolerance.h"
#include "core/pvs/view_cell.h"

namespace sightline {

/// The space between two values of z in a side's frame.
struct DepthRange {
  float near = 0;
  float far = 0;

  Box clip(Box box) const {
    box.min.z = glm::max(box.min.z, near);
    box.max.z = glm::min(box.max.z, far);
    return box;
  }
};

/// One of a cell's six sides, as a frame at the cell's centre whose +z leaves through that side. The side answers for
/// the rays from the cell whose x and y change by no more than their z. Every ray belongs to some side.
class CellSide {
 public:
  static constexpr int kCount = 6;

  CellSide(const ViewCell& cell, int index);
  /// The side that answers for rays in this direction.
  static CellSide facing(const ViewCell& cell, const DVec3& direction);

  const ViewCell& cell() const { return cell_; }
  /// Of the cell, in this frame, with its slack added.
  const Vec3& halfSize() const { return halfSize_; }
  float slack() const { return slack_; }
  const DTransform& fromScene() const { return fromScene_; }
  const DTransform& toScene() const { return toScene_; }
  DTransform fromObject(const Transform& placement) const;

  /// Bounds a box of the scene in this frame, with room for rounding.
  Box boundsOf(const Box& inScene) const {
    const Vec3 low = inScene.min - cell_.center;
    const Vec3 high = inScene.max - cell_.center;
    const Vec3 middle = rotation_ * ((low + high) * 0.5F);
    const float magnitude = largestComponent(glm::max(-inScene.min, inScene.max));
    const Vec3 reach = stretch_ * ((high - low) * 0.5F) + (slack_ + tolerance::slack(magnitude));
    return {middle - reach, middle + reach};
  }
  /// Cuts a box of this frame down to the part that this side's rays can reach, which may be empty.
  Box reachablePart(const Box& box) const {
    const Vec3 aside = glm::max(box.min, -box.max) - halfSize_;
    const float nearest = glm::max(glm::max(aside.x, aside.y), 0.0F) - halfSize_.z;
    const Vec3 widest = halfSize_ + (box.max.z + halfSize_.z);
    return box.intersection({Vec3(-widest.x, -widest.y, nearest), Vec3(widest.x, widest.y, box.max.z)});
  }

 private:
  DTransform toScene_;
  DTransform fromScene_;
  glm::mat3 rotation_;
  glm::mat3 stretch_;  ///< the absolute values of `rotation_`
  ViewCell cell_;
  Vec3 halfSize_;
  float slack_;
};

}  // namespace sightline

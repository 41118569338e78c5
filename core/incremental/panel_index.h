#pragma once

#include <array>
#include <bit>

#include "core/geometry/lanes.h"
#include "core/incremental/occluder_face.h"
#include "core/occluders/occluders.h"

namespace sightline::incremental {

/// The panels that may occlude, in a tree that finds those along a ray that look large.
class PanelIndex {
 public:
  PanelIndex(const Scene& scene, const Occluders& occluders);

  /// Calls `visit(face, near, far)`, roughly nearest first, for each panel whose box the ray is in from `near` to `far`
  /// metres, short of `reach`. `visit` returns the solid angle that later panels must be able to exceed.
  template <class Visit>
  void search(const Vec3& origin, const Vec3& direction, float reach, const Visit& visit) const;

 private:
  static constexpr std::uint32_t kIsPanel = 1U << 31U;

  struct Node {
    std::array<std::array<Lanes, 2>, 3> bounds;  ///< by axis: low and high
    Lanes largestArea;                           ///< 0 for an unused lane
    std::array<std::uint32_t, kLanes> children;  ///< a node, or kIsPanel and an entry
  };
  struct Entry {
    const Panel* panel;
    ObjectId object;
    float slack;
  };
  struct Branch {
    std::uint32_t child;
    float near, far, solidAngle;
  };

  class Builder;

  const Surface* surface_ = nullptr;
  std::vector<Entry> entries_;
  std::vector<Node> nodes_;
  mutable std::vector<Branch> pending_;
};

template <class Visit>
void PanelIndex::search(const Vec3& origin, const Vec3& direction, float reach, const Visit& visit) const {
  const Vec3 inverse = 1.0F / (direction + 1e-20F);
  const std::array<int, 3> nearSide{inverse.x < 0, inverse.y < 0, inverse.z < 0};
  float toExceed = 0;
  Branch* const bottom = pending_.data();
  Branch* top = bottom;
  if (!nodes_.empty()) *top++ = {0, 0, reach, 1};
  while (top != bottom) {
    const Branch branch = *--top;
    if (branch.solidAngle <= toExceed) continue;
    if (branch.child >= kIsPanel) {
      const Entry& entry = entries_[branch.child - kIsPanel];
      toExceed = visit(OccluderFace{surface_, entry.panel, entry.object, entry.slack}, branch.near, branch.far);
      continue;
    }
    const Node& node = nodes_[branch.child];
    Lanes near{};
    Lanes far = allLanes(reach);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      near = greater(near, (node.bounds[axis][nearSide[axis]] - origin[axis]) * inverse[axis]);
      far = lesser(far, (node.bounds[axis][1 - nearSide[axis]] - origin[axis]) * inverse[axis]);
    }
    const Lanes solidAngle = node.largestArea / (near * near + node.largestArea);
    Branch* const first = top;
    for (unsigned hits = bitsOf((near <= far) & (solidAngle > toExceed)); hits != 0; hits &= hits - 1) {
      const int lane = std::countr_zero(hits);
      Branch* place = top++;
      for (; place != first && place[-1].near < near[lane]; --place) *place = place[-1];
      *place = {node.children[lane], near[lane], far[lane], solidAngle[lane]};
    }
  }
}

}  // namespace sightline::incremental

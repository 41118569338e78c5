#pragma once

#include <span>
#include <vector>

#include "core/zone/plan/lattice.h"

namespace sightline {

enum class SiteId : std::uint32_t {};

/// A rectangle on the ground plan, in metres. Its axes are the scene's x and z.
struct PlanBox {
  DVec2 min, max;
};

/// Small, disjoint stand-ins for whatever stands on the ground. They only find and order things, and hide nothing.
class Sites {
 public:
  /// Gives one site to the anchors in each square of side `spacing`. The site lies inside that square, near them.
  Sites(std::span<const Vec2> anchors, double spacing);

  std::size_t count() const { return boxes_.size(); }
  SiteId siteOf(std::size_t anchor) const { return siteOfAnchor_[anchor]; }
  PlanBox boxOf(SiteId site) const {
    const LatticeBox& box = boxes_[static_cast<std::size_t>(site)];
    return {toPlan(box.min), toPlan(box.max)};
  }
  /// Whether a zone over these sites can have its observer there. That holds up to several times their extent away.
  bool admits(const DVec2& point) const;

  std::span<const LatticeBox> latticeBoxes() const { return boxes_; }
  LatticePoint toLattice(const DVec2& point) const;
  DVec2 toPlan(const DVec2& point) const { return origin_ + point * unit_; }

 private:
  DVec2 origin_{0};
  double unit_ = 1;  ///< metres between lattice points
  std::vector<LatticeBox> boxes_;
  std::vector<SiteId> siteOfAnchor_;
};

}  // namespace sightline

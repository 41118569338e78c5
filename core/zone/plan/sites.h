#pragma once

#include <span>
#include <vector>

#include "core/zone/plan/lattice.h"

namespace sightline::zone {

enum class SiteId : std::uint32_t {};

/// A rectangle on the ground plan, in metres. Its axes are the scene's x and z.
struct PlanBox {
  DVec2 min, max;
};

/// Disjoint stand-ins for whatever stands on the ground. They only find and order things, and hide nothing. Each fills
/// the room about it, because the lazy update spreads the further, the longer the tangent segments are.
class Sites {
 public:
  /// In lattice units. Their ratio keeps neighbouring tangent segments well under half a turn apart.
  static constexpr int kMostHalfWidth = 704;
  static constexpr int kGap = 64;

  /// Puts sites on some of the anchors, about `spacing` apart, and gives each anchor the nearest. The spacing grows
  /// where the anchors spread over more than some 8,000 times it.
  Sites(std::span<const Vec2> anchors, double spacing);

  std::size_t count() const { return count_; }
  SiteId siteOf(std::size_t anchor) const { return siteOfAnchor_[anchor]; }
  PlanBox boxOf(SiteId site) const {
    const LatticeBox& box = boxes_[static_cast<std::size_t>(site)];
    return {toPlan(box.min), toPlan(box.max)};
  }
  /// Whether a zone over these sites can have its observer there. That holds up to several times their extent away.
  bool admits(const DVec2& point) const;

  /// The sites, then a ring of eight posts beyond every admitted point. No empty wedge is then wider than a quarter
  /// turn.
  std::span<const LatticeBox> latticeBoxes() const { return boxes_; }
  LatticePoint toLattice(const DVec2& point) const { return glm::round((point - origin_) / unit_); }
  DVec2 toPlan(const DVec2& point) const { return origin_ + point * unit_; }

 private:
  DVec2 origin_{0};
  double unit_ = 1;  ///< metres between lattice points
  std::size_t count_ = 0;
  std::vector<LatticeBox> boxes_;
  std::vector<SiteId> siteOfAnchor_;
};

}  // namespace sightline::zone

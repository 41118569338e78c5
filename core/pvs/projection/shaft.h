#pragma once

#include <array>
#include <span>

#include "core/geometry/slab.h"

namespace sightline {

/// All the segments from a cell to a target, which is the convex hull of a few points. Coordinates are the scene's,
/// less the cell's centre. Both ends count as grown by `slack` along each axis.
class Shaft {
 public:
  /// The cell is given by the vectors from its centre to three of its faces. The corners must outlive the shaft.
  Shaft(const std::array<DVec3, 3>& halfAxes, std::span<const DVec3> corners, double slack);

  /// A point of the target. The segment to it from the origin is the shaft's *axis*.
  const DVec3& middle() const { return middle_; }
  /// Whether both ends are clear of all that lies in both the slab and the box.
  bool endsAreClearOf(const Slab& slab, const DVec3& low, const DVec3& high) const;
  /// False only for a segment that stays outside, even if its points move by `margin` along each axis.
  bool mayMeet(const DVec3& from, const DVec3& to, double margin) const {
    return !isCutOff(from, to, margin) && !linePassesBy(from, to, margin);
  }

 private:
  /// The shaft lies where dot(normal, point) <= reach.
  struct Side {
    DVec3 normal;
    double reach;
  };

  double reachOfCell(const DVec3& direction) const;
  double reachOfTarget(const DVec3& direction) const;
  void addSide(const DVec3& normal);
  bool linePassesBy(const DVec3& from, const DVec3& to, double margin) const;
  bool isCutOff(const DVec3& from, const DVec3& to, double margin) const;

  std::array<DVec3, 3> halfAxes_;  ///< of the cell
  DVec3 cellReach_;                ///< along the scene's axes
  std::span<const DVec3> corners_;
  double slack_;
  DVec3 low_, high_;  ///< of the target
  DVec3 middle_{0};
  std::array<Side, 13> sides_;
  std::size_t sideCount_ = 0;
};

}  // namespace sightline

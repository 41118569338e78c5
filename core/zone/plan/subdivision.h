#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "core/scene/ids.h"
#include "core/zone/plan/sites.h"
#include "core/zone/plan/tangent_lines.h"

namespace sightline::zone {

/// What a tangent segment may start or end on, other than a site.
inline constexpr SiteId kAtObserver{0xFFFFFFFE};
inline constexpr SiteId kAtInfinity{0xFFFFFFFF};

/// A site has two tangent segments, one on each hand.
enum class TangentId : std::uint32_t {};

constexpr TangentId tangentOf(SiteId site, Hand hand) {
  return TangentId{2 * indexOf(site) + static_cast<std::uint32_t>(hand == Hand::Left)};
}
constexpr SiteId siteOf(TangentId tangent) { return SiteId{indexOf(tangent) / 2}; }
constexpr Hand handOf(TangentId tangent) { return indexOf(tangent) % 2 == 1 ? Hand::Left : Hand::Right; }

/// A tangent segment borders three cells: one along all of its outer side, and on its site's side one behind the site
/// and one ahead of it.
enum class Part : std::uint8_t { Outer, Back, Front };

/// One side of a cell.
class Flank {
 public:
  Flank() = default;
  constexpr Flank(TangentId tangent, Part part) : bits_(4 * indexOf(tangent) + static_cast<std::uint32_t>(part)) {}
  /// The flank on one side of a tangent segment that reaches its back end, or its front end.
  static constexpr Flank atEnd(TangentId tangent, Hand side, Part end) {
    return {tangent, handOf(tangent) == side ? Part::Outer : end};
  }

  constexpr TangentId tangent() const { return TangentId{bits_ / 4}; }
  constexpr Part part() const { return static_cast<Part>(bits_ % 4); }
  /// The side of the segment on which the cell lies.
  constexpr Hand facing() const { return part() == Part::Outer ? handOf(tangent()) : opposite(handOf(tangent())); }
  bool operator==(const Flank&) const = default;

 private:
  std::uint32_t bits_ = 0;
};

/// The free plan, cut into cells by straight tangent segments that do not cross. A cell runs from one site, or the
/// observer, to another, or infinity. With every segment lined up with the observer, this is the radial subdivision.
class Subdivision {
 public:
  struct Tangent {
    Direction direction;  ///< from the back end to the front end
    SiteId back, front;
    std::array<Flank, 3> across;  ///< for each `Part`, the other side of that cell
  };

  /// The radial subdivision about an observer outside all boxes, by one sweep. The boxes must outlive it.
  Subdivision(std::span<const LatticeBox> boxes, const LatticePoint& observer);

  std::size_t tangentCount() const { return tangents_.size(); }
  const Tangent& operator[](TangentId tangent) const { return tangents_[indexOf(tangent)]; }
  const LatticeBox& boxOf(SiteId site) const { return boxes_[indexOf(site)]; }
  Flank across(Flank flank) const { return (*this)[flank.tangent()].across[static_cast<std::size_t>(flank.part())]; }
  SiteId backOf(Flank flank) const {
    return flank.part() == Part::Front ? siteOf(flank.tangent()) : (*this)[flank.tangent()].back;
  }
  SiteId frontOf(Flank flank) const {
    return flank.part() == Part::Back ? siteOf(flank.tangent()) : (*this)[flank.tangent()].front;
  }

  PlanLine lineAlong(TangentId tangent, const Direction& direction) const {
    return tangentAlong(boxOf(siteOf(tangent)), handOf(tangent), direction);
  }
  PlanLine lineOf(TangentId tangent) const { return lineAlong(tangent, (*this)[tangent].direction); }
  Direction linedUpDirection(TangentId tangent) const {
    return tangentFrom(observer_, boxOf(siteOf(tangent)), handOf(tangent)).direction;
  }
  bool isLinedUp(TangentId tangent) const { return sameWay((*this)[tangent].direction, linedUpDirection(tangent)); }
  PlanLine bitangent(TangentId near, TangentId far) const {
    return bitangentOf(boxOf(siteOf(near)), handOf(near), boxOf(siteOf(far)), handOf(far));
  }

  const LatticePoint& observer() const { return observer_; }
  /// The segments that start at the observer, in leftward order.
  void listSegmentsAtObserver(std::vector<TangentId>& ring) const;

  /// These two leave it to the caller to keep the segments from crossing.
  void setObserver(const LatticePoint& observer) { observer_ = observer; }
  void setDirection(TangentId tangent, const Direction& direction) {
    tangents_[indexOf(tangent)].direction = direction;
  }

  /// Whether the cell can shrink to nothing by a turn of its segments towards the side that `near` faces. The flank's
  /// own site is then the nearer of the two that their bitangent touches.
  bool canClose(Flank near) const { return near.part() != Part::Back && across(near).part() != Part::Front; }
  /// The elementary step: the two sides of a cell that has closed change places, and a new cell opens between them.
  void step(Flank near);

  /// Called after each step, with the two segments that took it.
  std::function<void(TangentId near, TangentId far)> onStep;

 private:
  class Sweep;
  void join(Flank a, Flank b);

  std::span<const LatticeBox> boxes_;
  LatticePoint observer_;
  std::vector<Tangent> tangents_;
  TangentId atObserver_{};  ///< any one segment that starts there
};

}  // namespace sightline::zone

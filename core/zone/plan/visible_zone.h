#pragma once

#include <array>
#include <functional>
#include <memory>

#include "core/zone/plan/sites.h"

namespace sightline::zone {

class Subdivision;

struct ZoneUpkeep {
  /// Takes every step as it comes, as the plain radial subdivision does. The answers are the same.
  bool eager = false;
  /// Sets up afresh once a frame has cost about as much as that would, as after a long jump.
  bool mayRebuild = true;
  std::function<void(const Subdivision&)> afterStep;
};

/// A radial subdivision of the plan that is kept up lazily: only the tangent segments that the observer's view or a
/// query needs are lined up with the observer, and the rest lag behind.
class VisibleZone {
 public:
  /// Sets up by a sweep. The sites must outlive the zone, and admit every eye that it is given.
  VisibleZone(const Sites& sites, const DVec2& eye, ZoneUpkeep upkeep = {});
  ~VisibleZone();

  /// The eye may be anywhere, however far from the last one.
  void moveTo(const DVec2& eye);
  /// Where rays start: the eye, up to rounding, or a point just outside the site that the eye is in.
  DVec2 observer() const;

  /// Follows all rays from the observer at once, and calls `passes` once for each site that they reach, nearest first
  /// as far as the order along rays allows. Rays go on through a site for which it returns true. So a site is reached
  /// if there is a wedge of rays to it on which all earlier sites were passed.
  void sweep(const std::function<bool(SiteId)>& passes);
  /// The sites on the way from the observer to a point that the sites admit, in order.
  std::vector<SiteId> sitesOnRay(const DVec2& target);

  /// Elementary steps taken, and sweeps made, since the first set-up.
  std::uint64_t stepCount() const;
  std::uint64_t rebuildCount() const;

  struct TangentSegment {
    DVec2 back, touch, front;  ///< where it starts, touches its site and ends; an endless one ends far away
    bool linedUp = false;
  };
  /// The segment on which two tangent segments met for an elementary step, between the sites that they touch.
  struct Step {
    DVec2 from, to;
  };
  std::array<TangentSegment, 2> tangentsOf(SiteId site) const;
  /// The corners of what the observer sees of the plan if sites are solid, in order.
  std::vector<DVec2> visibilityPolygon() const;
  /// The last few hundred steps at most, the newest last.
  std::vector<Step> recentSteps() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sightline::zone

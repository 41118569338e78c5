#pragma once

#include "core/zone/plan/subdivision.h"

namespace sightline::zone {

/// The point itself, or the nearest that is just clear of the site that it lies in.
LatticePoint clearOfSites(std::span<const LatticeBox> boxes, const LatticePoint& point);

/// The way of the observer to a point, round the sites in between. It looks only at what the observer sees.
class Route {
 public:
  explicit Route(const LatticePoint& destination) : waypoints_{destination} {}

  /// The end of the next straight leg, which touches no site, or nothing once the observer has arrived: at the
  /// destination, or beside the site that it lies in. `ring` lists the segments that start at the observer.
  std::optional<LatticePoint> nextLeg(const Subdivision& subdivision, std::span<const TangentId> ring);

 private:
  std::vector<LatticePoint> waypoints_;  ///< the next one last
};

}  // namespace sightline::zone

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/scene/box_tree.h"
#include "core/scene/ids.h"

namespace sightline {

/// A closed polyline, without repeated points, that objects follow at one speed. A mesh's +X points ahead and its +Y
/// up.
struct Route {
  std::vector<Vec3> points;
  float speed = 0;  ///< metres a second
};

struct Mover {
  ObjectId object{};
  std::uint32_t route = 0;
  float start = 0;  ///< metres along the route at time 0
  Box meshBounds;
};

/// The moving objects. Routes are cut into regions: fixed boxes that hold a mover whole while it is on that stretch. A
/// culler decides about regions, and then asks who is in them. Times are in seconds.
class Traffic {
 public:
  Traffic() = default;
  Traffic(std::vector<Route> routes, std::vector<Mover> movers);

  std::span<const Mover> movers() const { return movers_; }  ///< in order of object id
  std::span<const Box> regions() const { return regionBounds_; }
  const BoxTree& regionTree() const { return regionTree_; }

  /// The mover that is this object, or null.
  const Mover* find(ObjectId object) const;
  Transform pose(const Mover& mover, double time) const;
  RegionId regionOf(const Mover& mover, double time) const;
  /// Appends the objects for which `regionOf` gives this region.
  void appendObjectsIn(RegionId region, double time, std::vector<ObjectId>& objects) const;

 private:
  struct Track {
    Route route;
    std::vector<double> distances;  ///< from the first point to each point, and round to the first again
    std::vector<std::uint32_t> movers;
    std::uint32_t firstRegion = 0;
    std::uint32_t regionCount = 0;

    double length() const { return distances.back(); }
    Vec3 pointAt(double distance) const;
  };

  double distanceOf(const Mover& mover, double time) const;
  void addRegions(std::uint32_t trackIndex);

  std::vector<Track> tracks_;
  std::vector<Mover> movers_;
  std::vector<Box> regionBounds_;
  std::vector<std::uint32_t> regionTracks_;
  BoxTree regionTree_;
};

}  // namespace sightline

#pragma once

#include <vector>

#include "core/exact/query/convex_polygon.h"

namespace sightline::exact {

/// The sides of the convex hull of two polygons, which holds every segment between them.
class Shaft {
 public:
  Shaft(const ConvexPolygon& from, const ConvexPolygon& to);

  /// False only for a segment that stays more than `margin` outside.
  bool mayMeet(const DVec3& a, const DVec3& b, double margin) const;

 private:
  void addSidesOn(const ConvexPolygon& base, const ConvexPolygon& other);

  std::vector<HalfSpace> sides_;
};

}  // namespace sightline::exact

#pragma once

#include <optional>
#include <vector>

#include "core/exact/query/convex_polygon.h"
#include "core/exact/turned_box.h"

/// From two boxes to pairs of polygons.
namespace sightline::exact {

std::optional<DVec3> pointInBoth(const TurnedBox& a, const TurnedBox& b);

/// The faces through which a line from the box may leave for the other, those that face it most first.
std::vector<Portal> facesTowards(const TurnedBox& box, const TurnedBox& other);

/// Two parallel rectangles between the boxes, which every line from one to the other goes through. Nothing where the
/// boxes are too close for that.
std::optional<std::array<Portal, 2>> portalsBetween(const TurnedBox& from, const TurnedBox& to);

/// The part between the boxes of the line through two points, if it meets both, in that order.
std::optional<std::array<DVec3, 2>> partBetween(const TurnedBox& from, const TurnedBox& to, const DVec3& a,
                                                const DVec3& b);

}  // namespace sightline::exact

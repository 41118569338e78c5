#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/incremental/sight.h"

namespace sightline::incremental {

enum class PlaneKind : std::uint8_t {
  Splitting,  ///< of a face: crossing it changes a silhouette
  Sliding,    ///< a silhouette edge passes a silhouette vertex
  Covering,   ///< a silhouette edge passes an inner vertex of the occludee
  Piercing,   ///< a silhouette vertex passes an inner edge of the occludee
  Touch,      ///< an edge begins or ceases to overlap the occludee, or another edge
};

inline constexpr std::array<std::string_view, 5> kPlaneKindNames{"splitting", "sliding", "covering", "piercing",
                                                                 "touch"};

/// A plane at which something that is maintained can change, given by three of its points.
struct RelevantPlane {
  PlaneKind kind = PlaneKind::Splitting;
  std::array<DVec3, 3> points;

  /// The signed distance of a point; endless where the three points are in line.
  double heightOf(const DVec3& point) const {
    const DVec3 normal = glm::cross(points[1] - points[0], points[2] - points[0]);
    return normal == DVec3(0) ? kNever : glm::dot(normal, point - points[0]) / glm::length(normal);
  }
};

using Crossings = std::vector<RelevantPlane>;

}  // namespace sightline::incremental

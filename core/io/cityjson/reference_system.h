#pragma once

#include <functional>
#include <glm/mat3x3.hpp>
#include <optional>
#include <span>
#include <string>

#include "core/geometry/vector.h"

namespace sightline::cityjson {

/// Turns a file's coordinates into metres with +Z up.
struct Conversion {
  std::function<DVec3(const DVec3&)> ofPoint = [](const DVec3& point) { return point; };
  glm::dmat3 ofTemplate{1};  ///< for offsets from a reference point
  std::string warning;       ///< says what was assumed, if anything
};

/// `system` is an OGC URL or URN, or empty. Degrees and geocentric coordinates are told by the vertices themselves.
Conversion conversionFor(std::string_view system, std::span<const DVec3> vertices);

/// The length in metres of a projected EPSG system's unit, if that is a foot.
std::optional<double> footOf(int epsgCode);

}  // namespace sightline::cityjson

#include "core/io/osm/projection.h"

#include <cmath>
#include <glm/trigonometric.hpp>

namespace sightline::osm {
namespace {

constexpr double kEquatorRadius = 6'378'137;
constexpr double kFlattening = 1 / 298.257223563;
constexpr double kEccentricitySquared = kFlattening * (2 - kFlattening);
/// Rounding this finely hides the last bits of sines, in which libraries differ, from a scene's hash.
constexpr double kStepsPerMetre = 1024;

DVec3 upAt(const DVec2& place) {
  const DVec2 angle = glm::radians(place);
  return {std::cos(angle.y) * std::cos(angle.x), std::cos(angle.y) * std::sin(angle.x), std::sin(angle.y)};
}

DVec3 fromEarthCentre(const DVec2& place) {
  const DVec3 up = upAt(place);
  return DVec3(up.x, up.y, up.z * (1 - kEccentricitySquared)) * kEquatorRadius /
         std::sqrt(1 - kEccentricitySquared * up.z * up.z);
}

}  // namespace

Projection::Projection(const DVec2& origin)
    : origin_(fromEarthCentre(origin)), east_(upAt({origin.x + 90, 0})), south_(glm::cross(east_, upAt(origin))) {}

std::optional<Vec2> Projection::operator()(const DVec2& place) const {
  const DVec3 offset = fromEarthCentre(place) - origin_;
  if (glm::length(offset) > kReach) return std::nullopt;
  const DVec2 exact(glm::dot(offset, east_), glm::dot(offset, south_));
  return Vec2(glm::round(exact * kStepsPerMetre) / kStepsPerMetre + 0.0);  // adding 0 turns -0 into 0
}

}  // namespace sightline::osm

#include "core/geometry/camera.h"

#include <cmath>
#include <numbers>

namespace sightline {

Camera::Axes Camera::axes() const {
  const DVec3 ahead = glm::normalize(target - eye);
  const DVec3 upHint = std::abs(ahead.y) > 0.9999 ? DVec3(0, 0, -1) : DVec3(0, 1, 0);
  const DVec3 right = glm::normalize(glm::cross(ahead, upHint));
  return {right, glm::cross(right, ahead), ahead};
}

double Camera::tanHalfFov() const { return std::tan(fovDegrees * std::numbers::pi / 360); }

DVec3 Camera::rayThrough(double x, double y) const {
  const auto [right, up, ahead] = axes();
  return glm::normalize(ahead + (right * (x * aspect) + up * y) * tanHalfFov());
}

}  // namespace sightline

#include "render/observer.h"

#include <algorithm>

namespace sightline {

Camera cameraAbove(const Scene& scene, const View& view, std::span<const ObjectId> objects) {
  // An object counts by its nearest point, so that a ground plane does not make every picture one of the whole scene.
  const Vec3 eye(view.camera.eye);
  Box subject{eye, eye};
  for (const ObjectId object : objects) {
    const Box bounds = scene.boundsAt(object, view.time);
    subject.add(glm::clamp(eye, bounds.min, bounds.max));
  }

  Camera above{.fovDegrees = 30, .aspect = view.camera.aspect};
  const auto heightToShow = [&](const Box& box) {
    const DVec3 half = box.size() * 0.5F;
    return std::max(half.x / above.aspect, half.z) / above.tanHalfFov();
  };
  constexpr double kMostHeightForContext = 400;  // metres: from higher up, what is round the eye is too small to read
  const double forContext = std::min(0.25 * heightToShow(scene.bounds), kMostHeightForContext);
  const double height = std::max({1.3 * heightToShow(subject), forContext, 1.0});
  above.target = subject.center();
  above.eye = {above.target.x, std::max(subject.max.y + height, scene.bounds.max.y + 0.1 * height), above.target.z};
  return above;
}

}  // namespace sightline

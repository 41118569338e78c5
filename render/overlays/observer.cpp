#include "render/overlays/observer.h"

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

  // Some of the surroundings show too, but not so much that the subject is too small to read.
  const float margin = std::min(0.05F * glm::length(scene.bounds.size()), 15.0F);
  return cameraAbove(scene, Box{subject.min - Vec3(margin, 0, margin), subject.max + Vec3(margin, 0, margin)},
                     view.camera.aspect);
}

Camera cameraAbove(const Scene& scene, const Box& subject, double aspect) {
  Camera above{.fovDegrees = 30, .aspect = aspect};
  const DVec3 half = subject.size() * 0.5F;
  const double height = std::max(1.15 * std::max(half.x / aspect, half.z) / above.tanHalfFov(), 1.0);
  above.target = subject.center();
  above.eye = {above.target.x, std::max(subject.max.y + height, scene.bounds.max.y + 0.1 * height), above.target.z};
  return above;
}

Camera cameraBehind(const Scene& scene, const View& view, std::span<const ObjectId> objects) {
  // A mean of logarithms, so that the picture does not leap when a long street comes into view.
  constexpr std::size_t kMostSamples = 2000;
  const double least = std::min(20.0, 0.1 * glm::length(scene.bounds.size())) + 0.01;
  double sum = std::log(least);
  double count = 1;
  for (std::size_t i = 0; i < objects.size(); i += objects.size() / kMostSamples + 1, ++count)
    sum += std::log(least + scene.boundsAt(objects[i], view.time).distanceTo(view.camera.eye));
  const double reach = std::exp(sum / count);

  const DVec3 up(0, 1, 0);
  const DVec3 ahead = glm::normalize(glm::cross(up, view.camera.axes().right));
  return {view.camera.eye + (up * 1.3 - ahead * 0.55) * reach, view.camera.eye + ahead * (0.5 * reach), 50,
          view.camera.aspect};
}

}  // namespace sightline

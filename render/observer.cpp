#include "render/observer.h"

#include <algorithm>

namespace sightline {

Camera cameraAbove(const Scene& scene, const View& view, std::span<const ObjectId> objects) {
  // Centres stand for the objects, so that a ground plane does not turn every picture into one of the whole scene.
  Box subject;
  subject.add(Vec3(view.camera.eye));
  for (const ObjectId object : objects) subject.add(scene.boundsAt(object, view.time).center());

  Camera above{.fovDegrees = 30, .aspect = view.camera.aspect};
  const auto heightToShow = [&](const Box& box) {
    const DVec3 half = box.size() * 0.5F;
    return std::max(half.x / above.aspect, half.z) / above.tanHalfFov();
  };
  const double height = std::max({1.3 * heightToShow(subject), 0.25 * heightToShow(scene.bounds), 1.0});
  above.target = subject.center();
  above.eye = {above.target.x, std::max(subject.max.y + height, scene.bounds.max.y + 0.1 * height), above.target.z};
  return above;
}

}  // namespace sightline

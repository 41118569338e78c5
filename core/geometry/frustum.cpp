#include "core/geometry/frustum.h"

#include "core/geometry/tolerance.h"

namespace sightline {

Frustum::Frustum(const Camera& camera) : eye_(camera.eye) {
  const auto [right, up, ahead] = camera.axes();
  const DVec3 vertical = ahead * camera.tanHalfFov();
  const DVec3 horizontal = vertical * camera.aspect;
  normals_ = {glm::normalize(horizontal + right), glm::normalize(horizontal - right), glm::normalize(vertical + up),
              glm::normalize(vertical - up), ahead};
}

Containment Frustum::classify(const Box& box) const {
  const DVec3 center = (DVec3(box.min) + DVec3(box.max)) * 0.5 - eye_;
  const DVec3 half = (DVec3(box.max) - DVec3(box.min)) * 0.5 + double{tolerance::slack(box.magnitude())};
  Containment result = Containment::Inside;
  for (const DVec3& normal : normals_) {
    const double distance = glm::dot(normal, center);
    const double reach = glm::dot(glm::abs(normal), half);
    if (distance < -reach) return Containment::Outside;
    if (distance < reach) result = Containment::Partly;
  }
  return result;
}

}  // namespace sightline

#include "core/io/file_cameras.h"

#include <fmt/core.h>

#include <algorithm>
#include <glm/trigonometric.hpp>

#include "core/scene/origin.h"

namespace sightline {
namespace {

/// The pinhole's picture is as high as the orthographic one at the depth of the scene's middle. It stays where it is,
/// unless that would take a wider lens than the usual one.
Camera pinholeFor(const FileCamera& orthographic, const Box& sceneBounds) {
  const DVec3 ahead = orthographic.camera.axes().ahead;
  const double depth = glm::dot(DVec3(sceneBounds.center()) - orthographic.camera.eye, ahead);
  const double distance = std::max(depth, orthographic.halfHeight / Camera{}.tanHalfFov());
  const DVec3 eye = orthographic.camera.eye - ahead * (distance - depth);
  return {eye, eye + ahead, 2 * glm::degrees(std::atan(orthographic.halfHeight / distance))};
}

bool makesPicture(const Camera& camera) {
  constexpr double kNarrowestDegrees = 0.01;
  return isUsablePoint(camera.eye) && isUsablePoint(camera.target) && camera.eye != camera.target &&
         camera.fovDegrees > kNarrowestDegrees && camera.fovDegrees < 180;
}

}  // namespace

Camera cameraAtNode(const DTransform& node, const DVec3& ahead, double fovDegrees) {
  return {node[3], node[3] + glm::normalize(node * glm::dvec4(ahead, 0)), fovDegrees};
}

void transformCameras(std::vector<FileCamera>& cameras, const DTransform& map) {
  for (FileCamera& own : cameras) {
    Camera& camera = own.camera;
    const DVec3 ahead = glm::normalize(map * glm::dvec4(camera.target - camera.eye, 0));
    camera.eye = transformPoint(map, camera.eye);
    camera.target = camera.eye + ahead;
    own.halfHeight *= glm::length(map[0]);
  }
}

void settleCameras(SceneNotes& notes, const Box& sceneBounds) {
  for (FileCamera& own : notes.cameras)
    if (own.halfHeight > 0) own.camera = pinholeFor(own, sceneBounds);
  const std::size_t lost =
      std::erase_if(notes.cameras, [](const FileCamera& own) { return !makesPicture(own.camera); });
  if (lost > 0)
    notes.warnings.push_back(
        fmt::format("left out {} camera{} with no usable place or lens", lost, lost > 1 ? "s" : ""));
}

}  // namespace sightline

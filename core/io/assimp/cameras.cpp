#include "core/io/assimp/cameras.h"

#include <assimp/scene.h>

#include <cmath>
#include <glm/trigonometric.hpp>
#include <span>

#include "core/io/file_cameras.h"
#include "core/support/text.h"

namespace sightline {
namespace {

/// For these two formats Assimp's angle is the whole width, and not the half that its manual says.
double verticalDegreesOf(const aiCamera& lens) {
  const double width = lens.mHorizontalFOV;
  if (const bool opens = width > 0 && width < glm::radians(180.0); !opens) return 0;
  const double aspect = lens.mAspect > 0 ? lens.mAspect : Camera{}.aspect;
  return 2 * glm::degrees(std::atan(std::tan(width / 2) / aspect));
}

/// Assimp gives one degree to an FBX camera that states only its focal length.
bool lacksAngle(const aiCamera& lens) { return std::abs(glm::degrees(lens.mHorizontalFOV) - 1) < 1e-4F; }

}  // namespace

CameraNodes::CameraNodes(const aiScene& scene, const std::string& extension) : isFbx_(extension == "fbx") {
  if (!isFbx_ && extension != "dae") return;
  for (const aiCamera* camera : std::span(scene.mCameras, scene.mNumCameras))
    named_.emplace(camera->mName.C_Str(), camera);
}

std::optional<FileCamera> CameraNodes::at(const aiNode& node, const DTransform& transform) const {
  const auto found = named_.find(node.mName.C_Str());
  if (found == named_.end()) return std::nullopt;
  const aiCamera& lens = *found->second;
  const DVec3 ahead = isFbx_ ? DVec3(1, 0, 0) : DVec3(0, 0, -1);
  FileCamera own{toUtf8(found->first), cameraAtNode(transform, ahead, verticalDegreesOf(lens))};
  if (isFbx_ && lacksAngle(lens)) own.camera.fovDegrees = Camera{}.fovDegrees;
  if (!isFbx_ && lens.mAspect == kOrthographicMark)
    own.halfHeight = std::abs(glm::degrees(double{lens.mHorizontalFOV})) * glm::length(transform[1]);
  return own;
}

}  // namespace sightline

#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "core/scene/scene.h"

struct aiCamera;  // NOLINT(readability-identifier-naming)
struct aiNode;    // NOLINT(readability-identifier-naming)
struct aiScene;   // NOLINT(readability-identifier-naming)

namespace sightline {

/// Assimp has no orthographic cameras for Collada. One with this aspect ratio has half its height in place of its
/// angle.
inline constexpr float kOrthographicMark = -1;

/// The cameras of an FBX or Collada file. In other formats, such as 3DS, Assimp gets their place or their lens wrong.
class CameraNodes {
 public:
  CameraNodes(const aiScene& scene, const std::string& extension);

  /// The camera that the node carries, if any.
  std::optional<FileCamera> at(const aiNode& node, const DTransform& transform) const;

 private:
  std::map<std::string_view, const aiCamera*> named_;  ///< Assimp has checked that each name is one node's
  bool isFbx_;
};

}  // namespace sightline

#pragma once

#include <gmock/gmock.h>

#include "core/io/load_scene.h"
#include "tests/support/scratch_folder.h"

namespace sightline::test {

/// A fixture that loads files written into its own folder.
class Loading : public testing::Test {
 protected:
  Scene load(std::string_view name, std::string_view content) const { return loadScene({folder.write(name, content)}); }

  /// The cause for which the file is refused, after checking that the message starts with its name.
  std::string refusal(std::string_view name, std::string_view content) const {
    try {
      load(name, content);
    } catch (const InputError& error) {
      const std::string message = error.what();
      EXPECT_THAT(message, testing::StartsWith(folder.path(name) + ": "));
      return message.substr(folder.path(name).size());
    }
    return "(accepted)";
  }

  ScratchFolder folder;
};

inline std::vector<std::string> labelsOf(const Scene& scene) {
  std::vector<std::string> labels;
  labels.reserve(scene.objects.size());
  for (const Object& object : scene.objects) labels.push_back(object.label());
  return labels;
}

inline double areaOf(const Scene& scene) {
  double area = 0;
  for (const Object& object : scene.objects) {
    const Mesh& mesh = scene.meshes[indexOf(object.mesh)];
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
      const auto [a, b, c] = mesh.corners(i);
      area += glm::length(glm::cross(object.transform * Vec4(b - a, 0), object.transform * Vec4(c - a, 0))) / 2;
    }
  }
  return area;
}

inline const Material& firstMaterialOf(const Scene& scene) {
  return scene.material(scene.meshOf(ObjectId{0}).parts.front().material);
}

}  // namespace sightline::test

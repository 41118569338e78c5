#include "core/io/gltf/cameras.h"

#include <fmt/core.h>

#include <glm/trigonometric.hpp>

#include "core/io/file_cameras.h"
#include "core/io/format_error.h"

namespace sightline::gltf {
namespace {

/// The lens looks along the node's -Z, and the node's scale does not change it.
FileCamera cameraOfNode(const Document& document, const Json& node, const DTransform& transform) {
  const Json lens = document.entry("cameras", node["camera"]);
  FileCamera own{node["name"].name(), cameraAtNode(transform, {0, 0, -1}, 0)};
  if (own.name.empty()) own.name = lens["name"].name();
  if (lens["type"].text() == "orthographic")
    own.halfHeight = std::abs(lens["orthographic"]["ymag"].number());
  else
    own.camera.fovDegrees = glm::degrees(lens["perspective"]["yfov"].number());
  return own;
}

}  // namespace

void readCameras(const Document& document, const Hierarchy& hierarchy, SceneNotes& notes) {
  for (const std::size_t index : hierarchy.order) {
    const Json node = document.root()["nodes"].at(index);
    if (!node["camera"]) continue;
    try {
      FileCamera own = cameraOfNode(document, node, hierarchy.transforms[index]);
      if (own.name.empty() && hierarchy.namesakes[index]) own.name = nameOf(document, hierarchy, index);
      if (own.name.empty()) own.name = fmt::format("Camera {}", notes.cameras.size() + 1);
      notes.cameras.push_back(std::move(own));
    } catch (const FormatError&) {
      notes.cameras.push_back({.camera = {.fovDegrees = 0}});
    }
  }
}

}  // namespace sightline::gltf

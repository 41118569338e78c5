#pragma once

#include "core/scene/scene.h"
#include "core/support/progress.h"

namespace sightline {

/// Object ids follow from the rules that cut large objects, so stored files record this number.
inline constexpr std::uint32_t kCuttingRulesVersion = 1;

/// Where on which route an instance is at time 0.
struct RoutePlace {
  std::uint32_t route = 0;
  float start = 0;
};

struct Instance {
  std::string name;
  MeshId mesh{};
  DTransform transform{1};           ///< ignored for an instance on a route
  std::optional<RoutePlace> motion;  ///< a moving instance is never cut
  bool isDoor = false;
};

/// A scene as a reader or a generator leaves it: in metres with +Y up, but uncut and perhaps far from the origin.
struct SceneDraft {
  SceneNotes notes;
  std::vector<Image> textures;
  std::vector<Material> materials;
  std::vector<Mesh> meshes;
  std::vector<Instance> instances;
  std::vector<Route> routes;
};

/// Moves a far-away draft to the origin, cuts large meshes into pieces and builds the box tree. Objects keep the order
/// of their instances.
Scene buildScene(SceneDraft draft, const Progress& progress = {});

}  // namespace sightline

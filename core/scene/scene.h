#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/camera.h"
#include "core/scene/box_tree.h"
#include "core/scene/material.h"
#include "core/scene/mesh.h"
#include "core/scene/traffic.h"

namespace sightline {

class InferredGround;

/// What is drawn or culled as one: a placed mesh with at least one triangle.
struct Object {
  std::string name;                    ///< UTF-8, as in the file
  std::optional<std::uint32_t> piece;  ///< set when a larger object of this name was cut up
  MeshId mesh{};
  Transform transform{1};  ///< at time 0
  Box bounds;              ///< at time 0
  bool moves = false;
  bool isDoor = false;  ///< a walker passes through it; it hides things like any other object

  /// "NAME", or "NAME#PIECE".
  std::string label() const { return piece ? name + '#' + std::to_string(*piece) : name; }
};

/// A camera that the scene's file brings.
struct FileCamera {
  std::string name;  ///< UTF-8
  Camera camera;
  /// Half the height of an orthographic picture, or 0. `camera` is then a pinhole that shows about as much.
  double halfHeight = 0;
};

/// What is known about a scene besides its geometry.
struct SceneNotes {
  std::string name;           ///< the file's name without its folder, or "demo:city"
  std::string credit;         ///< the file's copyright line, if any
  char sourceUp = 'y';        ///< the axis of the file that became +Y
  std::uint32_t version = 0;  ///< of the generator, for a demo
  std::vector<std::string> warnings;
  std::vector<Camera> tour;  ///< a generated scene may bring its own; see `tourOf`
  std::vector<FileCamera> cameras;
  std::vector<double> storeys;  ///< the heights of a building's levels, where the file states them
};

/// Metres, +Y up. Made by `buildScene`, and never changed afterwards.
struct Scene {
  SceneNotes notes;
  DVec3 origin{0};  ///< add it to scene coordinates to undo the shift of a far-away file
  std::vector<Image> textures;
  std::vector<Material> materials;
  std::vector<Mesh> meshes;
  std::vector<Object> objects;
  Traffic traffic;
  BoxTree tree;                     ///< of the objects that stand still; an item is an object's index
  Box bounds;                       ///< holds everything at all times
  std::uint64_t triangleCount = 0;  ///< instances counted
  /// Of each object. Every frame adds them up for what it keeps, and the objects themselves would not fit in the cache.
  std::vector<std::uint32_t> triangleCounts;
  /// What lies between the buildings of a town that has no ground, or null. It is no object, and hides nothing.
  std::shared_ptr<const InferredGround> inferredGround;

  const Object& object(ObjectId id) const { return objects[indexOf(id)]; }
  const Material& material(MaterialId id) const { return materials[indexOf(id)]; }
  const Mesh& meshOf(ObjectId id) const { return meshes[indexOf(object(id).mesh)]; }
  std::size_t trianglesOf(ObjectId id) const { return triangleCounts[indexOf(id)]; }

  Transform transformAt(ObjectId id, double time) const {
    return object(id).moves ? traffic.pose(*traffic.find(id), time) : object(id).transform;
  }
  Box boundsAt(ObjectId id, double time) const {
    return object(id).moves ? traffic.find(id)->meshBounds.transformed(transformAt(id, time)) : object(id).bounds;
  }
};

}  // namespace sightline

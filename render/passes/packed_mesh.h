#pragma once

#include <optional>
#include <vector>

#include "render/passes/paint.h"

namespace sightline {

/// What is left of a material once its colour has gone into the vertices. Triangles of one finish can share a draw.
struct Finish {
  AlphaMode alphaMode = AlphaMode::Opaque;
  std::optional<TextureId> texture;
  float alphaCutoff = 0;
  float opacity = 1;  ///< below 1 for a material that transmits light
  bool smooth = false;
  bool ruled = false;  ///< with faint lines, in a plain scene
  bool blocksSight = true;
  bool closed = false;  ///< the triangles belong to shells, and are wound anticlockwise from outside

  auto operator<=>(const Finish&) const = default;
};

struct PackedVertex {
  Vec3 position;
  std::array<std::int8_t, 4> normal;
  Rgba8 color;      ///< gamma-encoded
  ObjectId object;  ///< unused in a mesh that instances share
};

/// A mesh in the form in which it is drawn.
struct PackedMesh {
  struct Section {
    Finish finish;
    std::uint32_t indexCount = 0;
  };

  std::vector<PackedVertex> vertices;
  std::vector<Vec2> uvs;  ///< one a vertex, or none when no section is textured
  std::vector<std::uint32_t> indices;
  std::vector<Section> sections;  ///< one for each finish; they cover the indices, in order
  bool instanced = false;         ///< it is in its own coordinates, not the scene's
};

/// If the paint has an owner, the mesh is moved to its place in the scene; otherwise it keeps its own coordinates.
/// Flat triangles get their face's normal, and the normals of smooth ones lie on their front.
PackedMesh packMesh(const Scene& scene, const Mesh& mesh, const Paint& paint);

}  // namespace sightline

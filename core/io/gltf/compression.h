#pragma once

#include <memory>

#include "core/io/gltf/accessor.h"

namespace draco {
class Mesh;
}

/// The two ways in which glTF compresses geometry. Damaged data throws `FormatError`.
namespace sightline::gltf {

/// A buffer view's bytes. `settings` is its EXT_meshopt_compression object.
std::string decodeMeshopt(std::string_view bytes, const Json& settings);

/// The number of triangles that Draco data announces, without decoding it.
std::size_t dracoTriangleCount(std::string_view bytes);

/// A primitive that uses KHR_draco_mesh_compression.
class DracoPrimitive {
 public:
  explicit DracoPrimitive(std::string_view bytes);

  Accessor indices() const;
  /// `id` comes from the extension's list of attributes, and `accessor` is the primitive's own description.
  Accessor attribute(std::size_t id, const Json& accessor) const;

 private:
  std::shared_ptr<const draco::Mesh> mesh_;
};

}  // namespace sightline::gltf

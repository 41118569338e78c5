#pragma once

#include <span>

#include "core/io/cityjson/palette.h"
#include "core/scene/mesh.h"

namespace sightline::cityjson {

/// What the indices in a geometry refer to.
struct Sources {
  std::span<const DVec3> vertices;
  Json materials;
  std::string_view theme;  ///< of the materials to prefer

  /// Throws `FormatError` if there is no such vertex.
  const DVec3& vertex(const Json& index) const;
};

/// What could not be read as the file meant it.
struct Flaws {
  std::size_t facesLeftOut = 0;
  std::size_t badLabels = 0;  ///< indices of semantics or materials that lead nowhere
  bool hasTextures = false;
};

/// The surfaces and solids among these geometries, as one mesh with a part for each material.
Mesh meshOf(std::span<const Json> geometries, std::string_view objectType, const Sources& sources, Palette& palette,
            Flaws& flaws);

}  // namespace sightline::cityjson

#pragma once

#include <vector>

#include "core/scene/scene.h"

namespace sightline {

/// Covers the mesh's shape and all of its looks.
std::uint64_t hashOfLooks(const Mesh& mesh);

/// An object that has the very shape, looks and place of another. Only one of a family needs drawing.
struct Copy {
  ObjectId object{};
  std::uint32_t family = 0;
};

/// All members of such families, in the order of their ids. What moves, or is blended and so adds up, is left out.
std::vector<Copy> findCopies(const Scene& scene);

}  // namespace sightline

#pragma once

#include <span>
#include <vector>

#include "core/scene/mesh.h"

namespace sightline {

/// Appends n - 2 triangles for a face of n vertices, less those that repeat a point. They cover just the face, even if
/// it is concave or reaches its holes by bridges. A face that crosses itself has no right answer, and gets some answer.
void triangulate(std::span<const std::uint32_t> face, std::span<const Vec3> positions,
                 std::vector<Triangle>& triangles);

}  // namespace sightline

#pragma once

#include <span>
#include <vector>

#include "core/scene/mesh.h"

namespace sightline {

/// Appends n - 2 triangles for a face of n vertices, less those that repeat a point. They cover just the face, even if
/// it is concave or reaches its holes by bridges. A face that crosses itself has no right answer, and gets some answer.
/// One that is both huge and hopelessly tangled throws `FormatError`.
void triangulate(std::span<const std::uint32_t> face, std::span<const Vec3> positions,
                 std::vector<Triangle>& triangles);

/// Appends triangles that cover what is inside the first ring and inside none of the others, which are its holes. The
/// rings hold indices into `positions`, and lie roughly in one plane. They may wind either way, repeat points, and
/// touch or cross themselves and each other; each crossing appends a position. Takes O(n log n) time. Returns false,
/// and adds nothing, if a point is not finite or the rings are hopelessly tangled.
[[nodiscard]] bool triangulateWithHoles(std::span<const std::vector<std::uint32_t>> rings, std::vector<Vec3>& positions,
                                        std::vector<Triangle>& triangles);

}  // namespace sightline

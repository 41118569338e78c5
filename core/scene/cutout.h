#pragma once

#include "core/scene/scene.h"

namespace sightline {

/// Whether an alpha-tested material keeps a point of a triangle. `weights` are those of its second and third corner.
bool passesAlphaTest(const Scene& scene, const Material& material, const Mesh& mesh, std::size_t triangle,
                     const Vec2& weights);

}  // namespace sightline

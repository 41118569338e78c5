#pragma once

#include "core/scene/scene.h"

/// City models often hold buildings and nothing between them. These functions make sense of such a scene.
namespace sightline {

/// Whether the scene consists mostly of whole buildings, of which there are several, with no ground under them.
bool isTownWithoutGround(const Scene& scene);

/// The height at which the ground would lie at this point of the plan, going by what stands near it.
std::optional<float> impliedGroundLevel(const Scene& scene, const Vec2& place);

/// The box around the most detailed group of neighbouring objects.
Box busiestQuarter(const Scene& scene);

}  // namespace sightline

#pragma once

#include "core/scene/world.h"
#include "ui/session/viewer_state.h"

namespace sightline {

/// The object on top at a point of the plan, or a moving one within `slack` of it.
std::optional<ObjectId> objectOnMap(const World& world, double time, const DVec2& point, double slack);

/// The camera, moved to a point of the plan: a walker onto the lowest floor there, and a flyer at the same height.
/// A walker who is outdoors stays so, beside the building at that point. There is none where a walker would have
/// nothing to stand on.
std::optional<Camera> cameraMovedTo(const World& world, const ViewerState& state, const DVec2& point);

}  // namespace sightline

#pragma once

#include "ui/scene_view.h"

namespace sightline {

/// Fills `size` in the current window with an observer's view of what the culler kept, and of its frustum.
void showInset(Session& session, SceneView& view, Vec2 size);

}  // namespace sightline

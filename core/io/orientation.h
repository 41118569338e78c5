#pragma once

#include "core/scene/scene_builder.h"

namespace sightline {

/// `outer` applied after `inner`.
DTransform compose(const DTransform& outer, const DTransform& inner);

/// Whether the geometry leaves no real doubt that +Z is up. `scale` turns the draft's units into metres.
bool isClearlyZUp(const SceneDraft& draft, double scale);

/// Turns the axis `up` to +Y, and scales. A tour is dropped, since it is no longer at eye height. Moving objects can
/// only drive upright, so turning the scene parks them, as does an extreme scale.
void orient(SceneDraft& draft, char up, double scale);

}  // namespace sightline

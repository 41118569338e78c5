#pragma once

#include "core/scene/scene_builder.h"

namespace sightline {

/// Drops triangles and instances with unusable coordinates, and instances without triangles, and warns of each kind.
/// Afterwards every vertex belongs to a triangle, and all normals and texture coordinates are finite.
void cleanDraft(SceneDraft& draft);

}  // namespace sightline

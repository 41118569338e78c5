#pragma once

#include <string>
#include <utility>

#include "core/demo/kit/outline.h"
#include "core/scene/scene_builder.h"

namespace sightline::demo {

inline MeshId addMesh(SceneDraft& draft, Mesh mesh) {
  draft.meshes.push_back(std::move(mesh));
  return idAt<MeshId>(draft.meshes.size() - 1);
}

/// Adds an object that was modelled where it stands.
inline void addObject(SceneDraft& draft, std::string name, Mesh mesh) {
  draft.instances.push_back({.name = std::move(name), .mesh = addMesh(draft, std::move(mesh))});
}

/// Stands a model at `position`, with its +X along the unit vector `heading`.
inline DTransform standingAt(const Vec3& position, const Vec2& heading, float scale = 1) {
  return {DVec3(lifted(heading) * scale), DVec3(0, scale, 0), DVec3(lifted(inwardOf(heading)) * scale),
          DVec3(position)};
}

}  // namespace sightline::demo

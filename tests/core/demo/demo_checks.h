#pragma once

#include <gtest/gtest.h>

#include "core/demo/kit/outline.h"
#include "core/scene/ray_caster.h"
#include "core/scene/scene_builder.h"
#include "core/walking/tour.h"

namespace sightline::test {

inline const Mesh& meshOf(const SceneDraft& draft, const Instance& instance) {
  return draft.meshes[indexOf(instance.mesh)];
}

/// The tour lasts a minute, keeps to eye height, moves and turns smoothly, and has elbow room.
inline void expectPleasantWalk(const Scene& scene) {
  const RayCaster rays(scene);
  const std::vector<Camera>& tour = scene.notes.tour;
  ASSERT_GE(tour.size(), 3600U);
  for (std::size_t frame = 1; frame < tour.size(); ++frame) {
    const Vec3 eye(tour[frame].eye);
    const double speed = glm::distance(tour[frame].eye, tour[frame - 1].eye) * kFramesPerSecond;
    ASSERT_NEAR(speed, 1.7, 0.7) << "frame " << frame;
    const double turn = glm::distance(tour[frame].axes().ahead, tour[frame - 1].axes().ahead) * kFramesPerSecond;
    ASSERT_LT(turn, 1.2) << "radians a second, frame " << frame;
    const auto ground = rays.firstHit({eye - Vec3(0, 1.3F, 0), {0, -1, 0}});
    ASSERT_NEAR(ground.value_or(RayHit{}).distance + 1.3F, kEyeHeight, 0.15F) << "frame " << frame;
    for (int i = 0; i < 16; ++i)
      for (const float drop : {0.0F, 0.8F}) {
        const Vec3 direction = demo::lifted(demo::headingOf(demo::kFullTurn * demo::ratio(i, 16)));
        const auto hit = rays.firstHit({eye - Vec3(0, drop, 0), direction, 0.5F});
        ASSERT_FALSE(hit) << "frame " << frame << " brushes " << scene.object(hit.value_or(RayHit{}).object).name;
      }
  }
}

}  // namespace sightline::test

#include "core/demo/demos.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace sightline {
namespace {

bool sameMesh(const Mesh& a, const Mesh& b) {
  return a.positions == b.positions && a.colors == b.colors && a.uvs == b.uvs && a.triangles == b.triangles;
}

bool sameInstance(const Instance& a, const Instance& b) {
  const RoutePlace first = a.motion.value_or(RoutePlace{});
  const RoutePlace second = b.motion.value_or(RoutePlace{});
  return a.name == b.name && a.mesh == b.mesh && a.transform == b.transform && first.route == second.route &&
         first.start == second.start;
}

TEST(Demos, ComeOutTheSameEveryTime) {
  ASSERT_GE(demos().size(), 2U);
  for (const Demo& demo : demos()) {
    const SceneDraft first = demo.generate();
    const SceneDraft second = demo.generate();
    EXPECT_EQ(first.notes.name, demo.name);
    EXPECT_GT(first.notes.version, 0U) << demo.name;
    EXPECT_TRUE(std::ranges::equal(first.meshes, second.meshes, sameMesh)) << demo.name;
    EXPECT_TRUE(std::ranges::equal(first.instances, second.instances, sameInstance)) << demo.name;
    EXPECT_TRUE(first.notes.tour == second.notes.tour) << demo.name;
  }
}

TEST(Demos, HaveNoDegenerateTriangles) {
  for (const Demo& demo : demos()) {
    const SceneDraft draft = demo.generate();
    for (std::size_t mesh = 0; mesh < draft.meshes.size(); ++mesh)
      for (std::size_t i = 0; i < draft.meshes[mesh].triangles.size(); ++i) {
        const auto [a, b, c] = draft.meshes[mesh].corners(i);
        ASSERT_GT(glm::length(glm::cross(b - a, c - a)), 1e-5F) << demo.name << ", mesh " << mesh << ", triangle " << i;
      }
  }
}

}  // namespace
}  // namespace sightline

#include "core/incremental/panel_index.h"

#include <gmock/gmock.h>

#include <set>

#include "core/scene/world.h"
#include "tests/support/random_scenes.h"

namespace sightline::incremental {
namespace {

/// The plain panels whose boxes hold one of many points along a ray.
std::set<const Panel*> panelsAlong(const World& world, const Vec3& origin, const Vec3& direction, float reach) {
  std::set<const Panel*> panels;
  for (std::size_t object = 0; object < world.scene().objects.size(); ++object) {
    const ObjectPanels& source = world.occluders().of(idAt<ObjectId>(object));
    for (const Panel& panel : source.panels) {
      if (!source.joined || panel.area < 2 || panel.edgeCount > 20) continue;
      for (int step = 0; step < 200; ++step)
        if (panel.bounds.contains(origin + direction * (reach * static_cast<float>(step) / 200))) panels.insert(&panel);
    }
  }
  return panels;
}

TEST(PanelIndex, ASearchVisitsEveryPanelAlongTheRay) {
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < test::seedCount(8); ++seed) {
    const World world(test::randomScene(seed));
    const PanelIndex index(world.scene(), world.occluders());
    Random random(seed);
    for (int ray = 0; ray < 20; ++ray) {
      const auto anyCenter = [&] {
        return world.scene().objects[random.below(world.scene().objects.size())].bounds.center();
      };
      const Vec3 origin = anyCenter() + 0.37F;
      const Vec3 direction = glm::normalize(anyCenter() - origin);
      std::set<const Panel*> visited;
      index.search(origin, direction, 60, [&](const OccluderFace& face, float /*near*/, float /*far*/) {
        EXPECT_TRUE(visited.insert(face.panel).second);
        return 0.0F;
      });
      const std::set<const Panel*> expected = panelsAlong(world, origin, direction, 60);
      EXPECT_TRUE(std::ranges::includes(visited, expected)) << "seed " << seed << ", ray " << ray;
      found += expected.size();
    }
  }
  EXPECT_GT(found, 100U);
}

}  // namespace
}  // namespace sightline::incremental

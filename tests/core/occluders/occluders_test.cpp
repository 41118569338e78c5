#include "core/occluders/occluders.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "core/occluders/lazy_occluders.h"
#include "core/support/parallel.h"
#include "core/support/random.h"
#include "tests/support/random_scenes.h"

namespace sightline::test {
namespace {

Soup sheet(float x0, float x1, float y0, float y1) { return quad({x0, y0, 0}, {x1, y0, 0}, {x1, y1, 0}, {x0, y1, 0}); }

MeshPanels panelsOf(const Soup& soup) {
  const Scene scene = SceneMaker().add("mesh", soup).build();
  return panelsOfMesh(scene, scene.meshes[0], 1, DTransform(1));
}

/// The length of the edges that the first two objects share.
float sharedLength(const Scene& scene) {
  const Occluders occluders(scene);
  std::array<std::set<std::uint64_t>, 2> keys;
  double length = 0;
  for (const std::uint32_t object : {0U, 1U}) {
    const ObjectPanels& source = occluders.of(ObjectId{object});
    for (const Panel& panel : source.panels)
      for (const Edge& edge : source.surface->edgesOf(panel))
        if (keys.at(object).insert(edge.key()).second && object == 1 && keys[0].contains(edge.key()))
          length += glm::distance(source.surface->vertices[edge.from], source.surface->vertices[edge.to]);
  }
  return static_cast<float>(length);
}

TEST(Occluders, AnUntidyBoxGivesTheSamePanelsAsACleanOne) {
  Soup soup = box({0, 0, 0}, {4, 3, 2});
  std::swap(soup[0], soup[1]);
  std::swap(soup[15], soup[17]);
  const MeshPanels mesh = panelsOf(soup + Soup{soup[6], soup[8], soup[7]} + Soup{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}});
  EXPECT_EQ(mesh.surface.panels.size(), 6U);
  EXPECT_EQ(mesh.surface.edges.size(), 24U);
  EXPECT_FLOAT_EQ(mesh.surface.panels[0].sheetArea, 52);
  EXPECT_EQ(mesh.solids.size(), 1U);
}

TEST(Occluders, QuadsThatMeetInTJunctionsBecomeOnePolygonWithAHole) {
  const MeshPanels mesh = panelsOf(sheet(0, 4, 0, 6) + sheet(6, 10, 0, 6) + sheet(4, 6, 0, 2) + sheet(4, 6, 4, 6));
  ASSERT_EQ(mesh.surface.panels.size(), 1U);
  EXPECT_FLOAT_EQ(mesh.surface.panels[0].area, 56);
  EXPECT_FALSE(mesh.surface.panels[0].convex);
  EXPECT_TRUE(mesh.solids.empty());
}

TEST(Occluders, AFacadeAbsorbsItsRecessesButNotTheFarSideOfAThinWall) {
  const MeshPanels mesh = panelsOf(facade(12, 9, 0, 4, 3));
  ASSERT_EQ(mesh.surface.panels.size(), 1U);
  EXPECT_NEAR(mesh.surface.panels[0].area, 108, 1e-3);
  EXPECT_NEAR(mesh.surface.panels[0].slab.thickness(), 0.2, 1e-5);

  const MeshPanels wall = panelsOf(box({0, 0, 0}, {12, 9, 0.1F}) + cube({30, 0, 0}));
  EXPECT_EQ(std::ranges::count_if(wall.surface.panels, [](const Panel& panel) { return panel.area > 100; }), 2);
}

TEST(Occluders, ObjectsJoinAcrossRoundingButNotAcrossAGap) {
  const auto pair = [](float start) {
    return SceneMaker()
        .add("low", sheet(90, 100, 1, 4))
        .add("high", sheet(start, 110, 1, 9))
        .add("lowest", cube(Vec3(0)))
        .build();
  };
  EXPECT_FLOAT_EQ(sharedLength(pair(100)), 3);
  EXPECT_FLOAT_EQ(sharedLength(pair(std::nextafter(100.0F, 101.0F))), 3);
  EXPECT_FLOAT_EQ(sharedLength(pair(100.0005F)), 0);
}

TEST(Occluders, OnlyAWallOnTheLowestLevelGoesOnBelowIt) {
  const Scene scene = SceneMaker().add("standing", sheet(0, 5, 0, 3)).add("hanging", sheet(10, 15, 0.01F, 3)).build();
  const Occluders occluders(scene);
  const auto lowestOf = [&](std::uint32_t object) {
    const ObjectPanels& source = occluders.of(ObjectId{object});
    EXPECT_EQ(source.panels[0].edgeCount, 4U);
    Box bounds;
    for (const Edge& edge : source.surface->edgesOf(source.panels[0])) bounds.add(source.surface->vertices[edge.from]);
    return bounds.min.y;
  };
  EXPECT_LT(lowestOf(0), -10);
  EXPECT_EQ(lowestOf(1), 0.01F);
}

TEST(Occluders, OnlyAShellKnowsItsOutside) {
  Soup house = box({0, 0, 0}, {4, 3, 2});
  std::swap(house[0], house[1]);
  const Scene scene = SceneMaker()
                          .add("house", house)
                          .add("crate", cube({10, 5, 0}))
                          .add("fence", sheet(20, 25, 0, 3) + quad({20, 0, 0}, {20, 0, 5}, {20, 3, 5}, {20, 3, 0}))
                          .build();
  const Occluders occluders(scene);
  for (const ObjectId shell : {ObjectId{0}, ObjectId{1}}) {
    for (const Panel& panel : occluders.of(shell).panels) {
      const DVec3 outwards(panel.bounds.center() - scene.object(shell).bounds.center());
      if (panel.bounds.max.y == 0) continue;
      EXPECT_GT(glm::dot(panel.slab.normal, outwards) * panel.outside, 0);
    }
  }
  for (const Panel& panel : occluders.of(ObjectId{2}).panels) EXPECT_EQ(panel.outside, 0);
}

/// Everything about an object's panels but the numbers of their vertices.
std::vector<float> figuresOf(const ObjectPanels& source) {
  std::vector<float> figures{source.slack, source.area, source.looseArea};
  for (const Panel& panel : source.panels) {
    figures.push_back(panel.sheetArea);
    for (const Edge& edge : source.surface->edgesOf(panel))
      for (int axis = 0; axis < 3; ++axis) figures.push_back(Vec3(source.surface->vertices[edge.from])[axis]);
  }
  return figures;
}

TEST(Occluders, LazyOnesAreTheSameInWhateverOrderThreadsAsk) {
  for (std::uint64_t seed = 0; seed < seedCount(10); ++seed) {
    const Scene scene = randomScene(seed);
    const Occluders all(scene);
    const LazyOccluders lazy(scene);
    parallelFor(4 * scene.objects.size(), [&](std::size_t turn) {
      const auto object = idAt<ObjectId>(Random(turn).below(scene.objects.size()));
      EXPECT_EQ(figuresOf(lazy.of(object)), figuresOf(all.of(object))) << "seed " << seed;
    });
  }
}

TEST(Occluders, EveryOutlineIsClosedAndLiesInItsSlab) {
  for (std::uint64_t seed = 0; seed < seedCount(20); ++seed) {
    const Scene scene = randomScene(seed);
    const Occluders occluders(scene);
    for (std::uint32_t object = 0; object < scene.objects.size(); ++object) {
      const ObjectPanels& source = occluders.of(ObjectId{object});
      for (const Panel& panel : source.panels) {
        std::multiset<std::uint32_t> starts;
        std::multiset<std::uint32_t> ends;
        Slab extent = panel.slab;
        for (const Edge& edge : source.surface->edgesOf(panel)) {
          starts.insert(edge.from);
          ends.insert(edge.to);
          extent.add(source.surface->vertices[edge.from]);
        }
        ASSERT_EQ(starts, ends) << "seed " << seed << ", object " << object;
        ASSERT_LE(extent.thickness(), panel.slab.thickness() + source.slack)
            << "seed " << seed << ", object " << object;
      }
    }
  }
}

}  // namespace
}  // namespace sightline::test

#include "core/incremental/occlusion.h"

#include <gmock/gmock.h>

#include <set>

#include "core/occluders/occluders.h"
#include "core/scene/world.h"
#include "tests/support/test_scenes.h"

namespace sightline::incremental {
namespace {

using test::Soup;
using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;

Soup sheet(float x0, float x1, float y0, float y1, float z) {
  return test::quad({x0, y0, z}, {x1, y0, z}, {x1, y1, z}, {x0, y1, z});
}

/// Some occluders, all of which serve one occludee beyond z = 19.
class Stage {
 public:
  Stage(const std::vector<Soup>& occluders, const Soup& occludee, const DVec3& eye)
      : world_(sceneOf(occluders, occludee)),
        occlusion_(Occludee::ofTriangles(world_.scene(), ObjectId{0}).front()),
        walk_{eye} {
    occlusion_.unbox(eye);
    for (std::size_t i = 2; i < world_.scene().objects.size(); ++i) {
      const ObjectPanels& source = world_.occluders().of(idAt<ObjectId>(i));
      for (const Panel& panel : source.panels)
        occlusion_.add({source.surface, &panel, idAt<ObjectId>(i), source.slack, {0, 0, 1}, 19}, eye);
    }
    Crossings none;
    occlusion_.update(walk_, none);
  }

  /// Walks there in equal steps, and returns the kinds of plane crossed.
  std::set<PlaneKind> walkTo(const DVec3& goal, int steps = 97) {
    const DVec3 start = walk_.eye;
    Crossings crossings;
    for (int step = 1; step <= steps; ++step) {
      walk_.moveTo(glm::mix(start, goal, static_cast<double>(step) / steps));
      const std::size_t before = crossings.size();
      occlusion_.update(walk_, crossings);
      for (const RelevantPlane& plane : std::span(crossings).subspan(before))
        EXPECT_LE(std::abs(plane.heightOf(walk_.eye)), glm::distance(start, goal) / steps + 1e-3)
            << "a reported plane was not crossed";
    }
    std::set<PlaneKind> kinds;
    for (const RelevantPlane& plane : crossings) kinds.insert(plane.kind);
    return kinds;
  }

  const Occlusion* operator->() const { return &occlusion_; }

 private:
  static Scene sceneOf(const std::vector<Soup>& occluders, const Soup& occludee) {
    test::SceneMaker maker;
    maker.add("occludee", occludee).add("lowest point", test::cube({0, -100, 0}));
    for (const Soup& occluder : occluders) maker.add("occluder", occluder);
    return maker.build();
  }

  World world_;
  Occlusion occlusion_;
  Walk walk_;
};

const Soup kTriangle{{-1, -1, 20}, {1, -0.9F, 20}, {0.1F, 1, 20}};
/// Four triangles round the point (0, 0, 20).
const Soup kFan{{0, 0, 20}, {-2, -2, 20}, {2, -2, 20}, {0, 0, 20}, {2, -2, 20}, {2, 2, 20},
                {0, 0, 20}, {2, 2, 20},   {-2, 2, 20}, {0, 0, 20}, {-2, 2, 20}, {-2, -2, 20}};

TEST(Occlusion, ATouchPlanePutsAHiddenFaceOnTheBeltAndTakesItOffAgain) {
  Stage stage({sheet(-9, 2, -9, 9, 10)}, kTriangle, {0, 0, 0});
  EXPECT_TRUE(stage->isHidden());
  EXPECT_THAT(stage.walkTo({2.9, 0, 0}), IsEmpty());
  EXPECT_THAT(stage.walkTo({3.3, 0, 0}), ElementsAre(PlaneKind::Touch));
  EXPECT_EQ(stage->outlineEdgesOver(0), 1);
  EXPECT_FALSE(stage->isHidden());
  EXPECT_THAT(stage.walkTo({2.9, 0, 0}), ElementsAre(PlaneKind::Touch));
  EXPECT_TRUE(stage->isHidden());
}

TEST(Occlusion, AnEdgeSlidesOverASilhouetteVertex) {
  Stage stage({sheet(-9, 2, -9, 9, 10)}, kTriangle, {3.5, 0, 0});
  EXPECT_THAT(stage.walkTo({4.3, 0, 0}), ElementsAre(PlaneKind::Sliding));
}

TEST(Occlusion, AnEdgeCoversAnInnerVertex) {
  Stage stage({sheet(-9, 2, -9, 9, 10)}, kFan, {4.4, 0.1, 0});
  EXPECT_EQ(stage->coveredFaces(), 0U);
  EXPECT_THAT(stage.walkTo({3.6, 0.1, 0}), ElementsAre(PlaneKind::Covering));
  EXPECT_EQ(std::popcount(stage->coveredFaces()), 1);
  EXPECT_EQ(std::popcount(stage->belt()), 3);
}

TEST(Occlusion, ATipPiercesAnInnerEdge) {
  const Soup spike{{0.5F, 0, 10}, {9, -0.6F, 10}, {9, 0.6F, 10}};
  Stage stage({spike}, kFan, {0, 0.5, 0});
  EXPECT_EQ(std::popcount(stage->belt()), 1);
  EXPECT_THAT(stage.walkTo({0, 1.3, 0}), ElementsAre(PlaneKind::Piercing));
  EXPECT_EQ(std::popcount(stage->belt()), 2);
}

TEST(Occlusion, CrossingAFacesPlaneSplitsTheSilhouette) {
  const auto edgeCount = [](const Stage& stage) {
    return std::ranges::count_if(stage->silhouette().edges(), [](const auto& edge) { return edge.weight != 0; });
  };
  Stage stage({test::box({-4, -4, 9}, {4, 4, 11})}, kTriangle, {3.5, 0, 0});
  EXPECT_EQ(edgeCount(stage), 4);
  EXPECT_THAT(stage.walkTo({4.5, 4.5, 0}), ElementsAre(PlaneKind::Splitting));
  EXPECT_EQ(edgeCount(stage), 6);
  EXPECT_TRUE(stage->isHidden());
}

TEST(Occlusion, ObjectsFuseWhetherTheyTouchOrOverlap) {
  EXPECT_TRUE(Stage({sheet(-9, 0, -9, 9, 10), sheet(0, 9, -5, 7, 10)}, kTriangle, {0, 0, 0})->isHidden());
  EXPECT_TRUE(Stage({sheet(-9, 0.1F, -9, 9, 10), sheet(-0.1F, 9, -5, 7, 12)}, kTriangle, {0, 0, 0})->isHidden());
  EXPECT_FALSE(Stage({sheet(-9, 0, -9, 9, 10), sheet(0.001F, 9, -5, 7, 10)}, kTriangle, {0, 0, 0})->isHidden());
}

TEST(Occlusion, AHoleInTheOccluderCountsItsEdges) {
  const Stage stage({sheet(-9, -0.1F, -9, 9, 10), sheet(0.1F, 9, -9, 9, 10), sheet(-0.1F, 0.1F, -9, -0.1F, 10),
                     sheet(-0.1F, 0.1F, 0.1F, 9, 10)},
                    kTriangle, {0, 0, 0});
  EXPECT_EQ(stage->outlineEdgesOver(0), 4);
}

TEST(Occlusion, ThreeOverlappingEdgesAreOnTheOutlineBeforeAHoleOpensBetweenThem) {
  std::vector<Soup> planks;
  for (int k = 0; k < 3; ++k) {
    const Vec2 along(std::cos(2.094F * static_cast<float>(k)), std::sin(2.094F * static_cast<float>(k)));
    Soup& plank = planks.emplace_back(sheet(-9, 9, -0.05F, 9, 8 + 2 * static_cast<float>(k)));
    for (Vec3& p : plank) p = {along.x * p.x - along.y * p.y, along.y * p.x + along.x * p.y, p.z};
  }
  // The planks overlap in the middle, so nothing shows. Their edges cross in pairs, so that could change unannounced.
  const Stage stage(planks, sheet(-1.7F, 1.9F, -3, 1, 20), {0, 0, 0});
  EXPECT_FALSE(stage->isHidden());
  EXPECT_GE(stage->outlineEdgesOver(0) + stage->outlineEdgesOver(1), 3);

  planks.push_back(sheet(-5, 5, -5, 5, 15));
  EXPECT_TRUE(Stage(planks, sheet(-1.7F, 1.9F, -3, 1, 20), {0, 0, 0})->isHidden());
}

TEST(Occlusion, AnEdgeThatGoesRightAcrossInOneStepChangesTheLayersAtOtherEdges) {
  // The far sheet's top edge stays over the triangle, and is an outline only while the near sheet is not behind it.
  Stage stage({sheet(-9, 2, -9, 9, 10), sheet(-30, 30, -9, 0, 15)}, kTriangle, {0, 0, 0});
  EXPECT_TRUE(stage->isHidden());
  stage.walkTo({8, 0, 0}, 1);
  EXPECT_EQ(stage->outlineEdgesOver(0), 1);
  stage.walkTo({0, 0, 0}, 1);
  EXPECT_TRUE(stage->isHidden());
}

TEST(Occlusion, APlaneThatIsTooFarToBeKeptIsStillNotMissed) {
  Stage stage({sheet(-90, 40, -9, 9, 10)}, kTriangle, {0, 0, 0});
  stage.walkTo({78, 0, 0});
  EXPECT_TRUE(stage->isHidden());
  stage.walkTo({80, 0, 0});
  EXPECT_FALSE(stage->isHidden());
}

TEST(Occludee, TheHullOfABoxHoldsItsImageFromEverySide) {
  Occludee box = Occludee::ofBox({{-1, -2, -3}, {1, 2, 3}});
  for (int region = 0; region < 27; ++region) {
    const glm::ivec3 side = glm::ivec3(region % 3, region / 3 % 3, region / 9) - 1;
    Sight sight(DVec3(side) * 7.3 + 0.1);
    Crossings crossings;
    box.face(sight, crossings);
    const Occludee::Face& hull = box.hull();
    EXPECT_EQ(hull.size, (std::array{0, 4, 6, 6}.at(std::abs(side.x) + std::abs(side.y) + std::abs(side.z))));
    for (std::size_t i = 0; i < hull.size; ++i)
      box.forEachVertex([&](const DVec3& corner) {
        EXPECT_TRUE(sight.isInside(box.vertex(hull.corner(i)), box.vertex(hull.corner(i + 1)), corner * 0.999));
      });
  }
}

TEST(Occlusion, PassingThroughTheOccluderUncoversTheOccludee) {
  Stage stage({sheet(-9, 9, -9, 9, 10)}, kTriangle, {0, 0, 9});
  EXPECT_THAT(stage.walkTo({0, 0, 11}), Contains(PlaneKind::Splitting));
  EXPECT_FALSE(stage->isHidden());
}

}  // namespace
}  // namespace sightline::incremental

#include "core/explain/inspection.h"

#include <gmock/gmock.h>

#include "core/culling/cullers.h"
#include "core/culling/object_list.h"
#include "core/geometry/frustum.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::test {
namespace {

constexpr ObjectId kInspected{0};
const View kNorthwards{{{1, 1.5, 1}, {1, 1.5, -10}}};

Inspection inspectedBy(std::string_view name, const World& world) {
  const std::unique_ptr<Culler> culler = cullerNamed(name).make(world, {});
  culler->cull(kNorthwards);
  return inspect(world, *culler, kNorthwards, kInspected);
}

SceneMaker withTarget() { return SceneMaker().add("target", cube({1, 1.5, -30}, 0.5)); }
Soup screenOfWidth(float width) { return box({1 - width / 2, -1, -4}, {1 + width / 2, 9, -3.9}); }

TEST(Inspection, NamesWhatKeepsAnObjectDrawn) {
  const World open(withTarget().build());
  const World glazed(withTarget().add("pane", screenOfWidth(12), {.transmission = 1}).build());
  const World parked(
      withTarget().addMover("bus", cube({0, 1.5, 0}, 4), {{{1, 0, -10}, {9, 0, -10}, {9, 0, -12}}, 1}).build());
  for (const char* culler : {"pvs", "incremental", "zone"}) {
    EXPECT_EQ(inspectedBy(culler, open).reason, Reason::Seen) << culler;
    EXPECT_EQ(inspectedBy(culler, glazed).reason, Reason::SeenThroughGlass) << culler;
    EXPECT_EQ(inspectedBy(culler, parked).reason, Reason::BehindMover) << culler;
  }
  const World pillar(withTarget().add("pillar", screenOfWidth(0.5)).build());
  EXPECT_EQ(inspectedBy("pvs", pillar).reason, Reason::CellSize);
  EXPECT_EQ(inspectedBy("frustum", pillar).reason, Reason::FrustumOnly);
  EXPECT_EQ(inspectedBy("none", pillar).reason, Reason::CullingOff);
}

TEST(Inspection, EachCullerDrawsItsOccludersOverAHiddenObject) {
  const World world(withTarget().add("wall", screenOfWidth(12)).build());
  for (const char* culler : {"pvs", "incremental", "zone"}) {
    const Inspection inspection = inspectedBy(culler, world);
    EXPECT_EQ(inspection.summary, "Hidden by wall.") << culler;
    const Diagram& diagram = inspection.explanation.evidence.diagram;
    EXPECT_THAT(diagram.lines, testing::Contains(testing::Field(&Diagram::Line::role, Role::Selected))) << culler;
    EXPECT_THAT(diagram.patches, testing::Contains(testing::Field(&Diagram::Patch::role, Role::Occluder))) << culler;
  }
}

TEST(Witness, IsInTheViewAndFreeByBruteForce) {
  int found = 0;
  for (std::uint64_t seed = 0; seed < seedCount(2); ++seed) {
    const World world(randomScene(seed));
    const SightOracle oracle(world.scene());
    Random random(seed);
    const View view{{randomPointIn(world.scene().bounds, random), world.scene().bounds.center()}};
    for (std::size_t i = 0; i < world.scene().objects.size(); ++i) {
      const WitnessSearch search = findWitness(world, view, idAt<ObjectId>(i));
      if (!search.best || !search.found()) continue;
      ++found;
      const Box end = Box{search.best->to, search.best->to}.grown(0.01F);
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", object " << i);
      EXPECT_TRUE(end.overlaps(world.scene().objects[i].bounds));
      EXPECT_TRUE(Frustum(view.camera).mayShow(end));
      EXPECT_FALSE(oracle.isBlocked(view.camera.eye, glm::mix(view.camera.eye, search.best->to, 0.999)));
    }
  }
  EXPECT_GT(found, 10);
}

TEST(ObjectList, CopesWithUntidyNames) {
  SceneMaker maker;
  for (const std::string& name : std::vector<std::string>{"Pine", "Pine", "a\n%s", std::string(500, 'x'), "b", "c"})
    maker.add(name, cube({0, 0, 0}));
  const Scene scene = maker.build();
  EXPECT_EQ(listOf(scene, {ObjectId{0}, ObjectId{2}, ObjectId{1}}), "2 objects named Pine and a %s together");
  EXPECT_EQ(listOf(scene, {ObjectId{3}}), std::string(26, 'x') + "…" + std::string(13, 'x'));
  EXPECT_EQ(listOf(scene, {ObjectId{4}, ObjectId{5}, ObjectId{0}, ObjectId{2}, ObjectId{3}}),
            "b, c, Pine and 2 more together");
}

}  // namespace
}  // namespace sightline::test

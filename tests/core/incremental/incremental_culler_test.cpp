#include "core/incremental/incremental_culler.h"

#include <gmock/gmock.h>

#include <map>

#include "core/demo/gallery/gallery.h"
#include "core/incremental/focus.h"
#include "core/incremental/frontier.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

namespace sightline::incremental {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

/// Steps of all lengths, through walls. Half of the walks keep to round coordinates and run along the axes.
std::vector<DVec3> randomWalk(const Scene& scene, std::uint64_t seed, int steps) {
  Random random(seed);
  const Box start = scene.objects[0].bounds;
  DVec3 eye(glm::round(start.center() + Vec3{random.between(-9, 9), 0, random.between(-9, 9)}));
  eye.y = std::max(scene.bounds.min.y, start.min.y) + 2;
  const bool onGrid = seed % 4 < 2;
  std::vector<DVec3> eyes;
  for (DVec3 velocity(0); std::cmp_less(eyes.size(), steps); eyes.push_back(eye += velocity)) {
    if (eyes.size() % 12 != 0) continue;
    const DVec3 heading{random.between(-1, 1), random.between(-0.05F, 0.3F), random.between(-1, 1)};
    velocity =
        (onGrid ? glm::round(heading * 1.4) : heading) * std::array{0.03125, 0.125, 0.5, 1.0}.at(random.below(4));
  }
  return eyes;
}

/// All that an occlusion maintains, in a form that does not depend on its history.
auto stateOf(const Occlusion& occlusion) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::tuple<int, FaceSet, FaceSet, std::size_t>> edges;
  for (std::size_t i = 0; i < occlusion.silhouette().edges().size(); ++i)
    if (const Silhouette::Edge& edge = occlusion.silhouette().edges()[i]; edge.weight != 0)
      edges[{edge.ends.from, edge.ends.to}] = {edge.weight, edge.contact.faces, occlusion.facesOutlinedBy(i),
                                               edge.overlaps.count()};
  std::vector<int> counters(Occludee::kMostFaces);
  for (std::size_t face = 0; face < counters.size(); ++face) counters[face] = occlusion.outlineEdgesOver(face);
  return std::tuple(edges, counters, occlusion.belt(), occlusion.coveredFaces());
}

Occlusion recomputed(const Occlusion& occlusion, const DVec3& eye) {
  Occlusion fresh(occlusion.occludee());
  for (const OccluderFace& face : occlusion.silhouette().faces()) fresh.add(face, eye);
  Crossings none;
  fresh.update({eye}, none);
  return fresh;
}

/// A wide view that turns slowly, and now and then right round.
Frustum frustumAt(const DVec3& eye, std::size_t step) {
  const double yaw = 0.03 * static_cast<double>(step) + (step % 40 < 30 ? 0 : 3);
  return Frustum({eye, eye + DVec3(std::sin(yaw), 0, std::cos(yaw)), 140});
}

/// Calls `check(frontier, frustum, eye)` after each step, and returns the planes crossed.
template <class Check>
Crossings walkThrough(const World& world, std::uint64_t seed, int steps, const Check& check) {
  const OccluderSelector selector(world.scene(), world.occluders());
  Frontier frontier(world.scene().tree, selector, &world.scene());
  const std::vector<DVec3> eyes = randomWalk(world.scene(), seed, steps);
  Walk walk{eyes[0]};
  Crossings crossings;
  for (std::size_t step = 0; step < eyes.size() && !testing::Test::HasFailure(); ++step) {
    if (eyes[step].y < world.scene().bounds.min.y) break;
    SCOPED_TRACE(testing::Message() << "seed " << seed << ", step " << step);
    walk.moveTo(eyes[step]);
    const Frustum frustum = frustumAt(walk.eye, step);
    frontier.advance(walk, frustum, crossings);
    for (std::uint32_t object = 0; object < world.scene().objects.size(); ++object) {
      if (!frustum.mayShow(world.scene().objects[object].bounds)) continue;
      EXPECT_NE(frontier.nodeOf(object).status, Frontier::Status::Lapsed) << "object " << object;
    }
    check(frontier, frustum, walk.eye);
  }
  return crossings;
}

TEST(Incremental, TheMaintainedStateEqualsARecomputationAfterEveryStep) {
  std::map<PlaneKind, int> crossed;
  for (std::uint64_t seed = 0; seed < test::seedCount(24); ++seed) {
    const World world(test::randomScene(seed));
    const auto check = [](const Frontier& frontier, const Frustum& /*frustum*/, const DVec3& eye) {
      frontier.forEachNode([&](const Frontier::Node& node) {
        for (const Occlusion& part : node.cover.parts()) {
          const Occlusion fresh = recomputed(part, eye);
          if (part.inDoubt() || fresh.inDoubt()) continue;
          ASSERT_EQ(stateOf(part), stateOf(fresh));
        }
      });
    };
    for (const RelevantPlane& plane : walkThrough(world, seed, 100, check)) ++crossed[plane.kind];
  }
  EXPECT_EQ(crossed.size(), kPlaneKindNames.size()) << "the walks must cross planes of every kind";
}

TEST(Incremental, EverythingThatARayReachesIsKept) {
  std::size_t culled = 0;
  for (std::uint64_t seed = 0; seed < test::seedCount(12); ++seed) {
    const World world(test::randomScene(seed));
    const test::SightOracle oracle(world.scene());
    Random random(seed);
    walkThrough(world, seed, 60, [&](const Frontier& frontier, const Frustum& frustum, const DVec3& eye) {
      for (std::uint32_t object = 0; object < world.scene().objects.size(); ++object) {
        if (!frustum.mayShow(world.scene().objects[object].bounds) || std::ranges::count(frontier.shown(), object) > 0)
          continue;
        ++culled;
        for (int ray = 0; ray < 12; ++ray)
          ASSERT_TRUE(oracle.isBlocked(eye, oracle.randomPointOn(ObjectId{object}, random))) << "object " << object;
      }
    });
  }
  EXPECT_GT(culled, 10'000U) << "too little was culled for the rays to prove anything";
}

TEST(Incremental, TheNamedOccludersHideAnObjectOnTheirOwn) {
  int explained = 0;
  for (std::uint64_t seed = 0; seed < test::seedCount(8); ++seed) {
    const World world(test::randomScene(seed));
    const test::SightOracle oracle(world.scene());
    const auto culler = makeIncrementalCuller(world, {});
    const std::vector<DVec3> eyes = randomWalk(world.scene(), seed, 20);
    for (const DVec3& eye : eyes) culler->cull({{eye, eye + DVec3(1, 0, 0), 150}});
    Random random(seed);
    for (std::uint32_t object = 0; object < world.scene().objects.size(); ++object) {
      const Explanation explanation = culler->explain(ObjectId{object});
      if (explanation.verdict != Verdict::Occluded) continue;
      ++explained;
      for (int ray = 0; ray < 100; ++ray)
        ASSERT_TRUE(
            oracle.isBlocked(eyes.back(), oracle.randomPointOn(ObjectId{object}, random), explanation.occluders))
            << "seed " << seed << ", object " << object;
    }
  }
  EXPECT_GT(explained, 50);
}

TEST(Incremental, AnEyeExactlyInTheSideOfABoxMayLeaveItEitherWay) {
  const World world(test::SceneMaker()
                        .add("wall", test::quad({-4, 0, 10}, {9, 0, 10}, {9, 9, 10}, {-4, 9, 10}))
                        .add("train", test::box({0, 1, 20}, {2, 3, 40}))
                        .build());
  const auto culler = makeIncrementalCuller(world, {});
  const auto lookFrom = [&](double x) { return culler->cull({{{x, 2, 0}, {0, 2, 20}, 100}}).visible; };
  const ObjectId train{1};
  EXPECT_THAT(lookFrom(Occludee::ofBox(world.scene().object(train).bounds).bounds().min.x), ElementsAre(ObjectId{0}));
  // The wall still covers the train's front, but not its side.
  ASSERT_FALSE(test::SightOracle(world.scene()).isBlocked({-6, 2, 0}, {0, 2, 39}));
  EXPECT_THAT(lookFrom(-6), testing::Contains(train));
}

class IncrementalStreet : public testing::Test {
 protected:
  const CullResult& lookFrom(double x, double z = 0, double time = 0) {
    return culler_->cull({{{x, 1.7, z}, {0, 1.7, 20}, 100}, time});
  }
  Culler& culler() { return *culler_; }

  static constexpr ObjectId kWall{0};
  static constexpr ObjectId kStatue{1};
  static constexpr ObjectId kCar{2};

 private:
  World world_{test::SceneMaker()
                   .add("wall", test::box({-10, 0, 10}, {10, 6, 11}))
                   .add("statue", test::cube({0, 1.7F, 20}))
                   .addMover("car", test::cube({0, 0.5F, 0}), {{{0, 0, 22}, {34, 0, 22}}, 1})
                   .build()};
  std::unique_ptr<Culler> culler_ = makeIncrementalCuller(world_, {});
};

TEST_F(IncrementalStreet, StandingStillOrTurningCrossesNoPlane) {
  lookFrom(19);
  EXPECT_GT(lookFrom(22).events, 0U);
  for (int turn = 0; turn < 7; ++turn)
    EXPECT_EQ(culler().cull({{{22, 1.7, 0}, {22 + std::sin(turn), 1.7, std::cos(turn)}}}).events, 0U);
}

TEST_F(IncrementalStreet, JumpsAndWallsAndMovingObjectsAreFollowed) {
  EXPECT_THAT(lookFrom(0).visible, ElementsAre(kWall));
  EXPECT_THAT(lookFrom(0, 0, 30).visible, UnorderedElementsAre(kWall, kCar));
  EXPECT_THAT(lookFrom(40).visible, UnorderedElementsAre(kWall, kStatue, kCar));
  EXPECT_THAT(lookFrom(0, 9).visible, ElementsAre(kWall));
  EXPECT_THAT(lookFrom(0, 10.5).visible, ElementsAre(kWall));
  EXPECT_THAT(lookFrom(0, 12).visible, UnorderedElementsAre(kStatue, kCar));
  EXPECT_TRUE(culler().cull({{{0, -1, 0}, {0, 0, 20}}}).fallback);
}

TEST_F(IncrementalStreet, AnEyeThatIsNotANumberDoesNotFreezeTheWalk) {
  EXPECT_THAT(lookFrom(0).visible, ElementsAre(kWall));
  EXPECT_TRUE(lookFrom(std::nan("")).fallback);
  EXPECT_THAT(lookFrom(40).visible, testing::Contains(kStatue));
}

TEST_F(IncrementalStreet, AnExplanationNamesTheCrossingThatHidTheObject) {
  // The statue comes half into view and goes again.
  for (const double x : {20.7, 20.9, 21.1, 21.3}) lookFrom(x);
  ASSERT_EQ(culler().explain(kStatue).verdict, Verdict::Drawn);
  for (const double x : {21.2, 21.1, 20.9}) lookFrom(x);
  const Explanation explanation = culler().explain(kStatue);
  EXPECT_THAT(explanation.occluders, ElementsAre(kWall));
  EXPECT_THAT(explanation.text, HasSubstr("crossed a touch plane"));
}

TEST_F(IncrementalStreet, ACrossingThatWasMadeOutOfViewIsNotDatedToTheReturn) {
  for (const double x : {20.7, 20.9, 21.1, 21.3}) lookFrom(x);
  for (const double x : {21.0, 19.0, 17.0}) culler().cull({{{x, 1.7, 0}, {x, 1.7, -20}}});
  lookFrom(17);
  const Explanation explanation = culler().explain(kStatue);
  EXPECT_EQ(explanation.verdict, Verdict::Occluded);
  EXPECT_THAT(explanation.text, testing::Not(HasSubstr("when the eye crossed")));
}

TEST(Incremental, ABoxThatItsOccluderCoversIsNotShown) {
  for (std::uint64_t seed = 0; seed < test::seedCount(12); ++seed) {
    const auto check = [](const Frontier& frontier, const Frustum& /*frustum*/, const DVec3& /*eye*/) {
      frontier.forEachNode([](const Frontier::Node& node) {
        EXPECT_FALSE(node.status == Frontier::Status::Shown && !node.cover.isOfTriangles() && node.cover.isHidden());
      });
    };
    walkThrough(World(test::randomScene(seed)), seed, 100, check);
  }
}

TEST(Incremental, OnlyTheNearestPartOfAVeryDetailedSelectionIsWatched) {
  const World world(test::SceneMaker().add("carving", test::facade(2, 2, 0, 40, 40)).build());
  ASSERT_EQ(world.scene().objects.size(), 1U);
  const DVec3 eye(-3, 1, -1);
  const Focus focus(world.scene(), ObjectId{0}, OccluderSelector(world.scene(), world.occluders()), {eye});
  EXPECT_FALSE(focus.census().isWhole);
  EXPECT_GT(focus.census().triangles, 5000);
  for (const Occlusion& group : focus.groups()) ASSERT_LT(group.occludee().bounds().min.x, 0);
}

TEST(Incremental, TheGallerysOverlaysShowTheSelectedObjectsBelt) {
  const World world(buildScene(demo::generateGallery()));
  const auto culler = makeIncrementalCuller(world, {});
  const auto globe = std::ranges::find(world.scene().objects, "Globe behind the torus", &Object::name);
  const auto selected = idAt<ObjectId>(globe - world.scene().objects.begin());
  culler->cull({{{-7, 1.7, 9}, {-8.4, 2.1, 0}}});

  const Trace belts = culler->trace({.overlay = Overlay::Belts, .selected = selected});
  ASSERT_GT(belts.faces.size(), 20U);
  for (const Trace::Face& face : belts.faces) EXPECT_LT(globe->bounds.distanceTo(face.corners[0]), 1e-3);
  const Trace outlines = culler->trace({.overlay = Overlay::Outlines, .selected = selected});
  ASSERT_FALSE(outlines.segments.empty());
  for (const Trace::Segment& piece : outlines.segments) EXPECT_LT(std::abs(piece.from.z), 0.8) << "not on the torus";
  EXPECT_FALSE(culler->trace({.overlay = Overlay::Silhouettes}).segments.empty());
  EXPECT_THAT(culler->trace({.overlay = Overlay::Planes, .selected = selected}).segments,
              testing::Contains(testing::Field(&Trace::Segment::role, Role::Covering)));
}

}  // namespace
}  // namespace sightline::incremental

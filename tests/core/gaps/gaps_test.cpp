#include <gmock/gmock.h>

#include <cmath>

#include "core/culling/cullers.h"
#include "core/exact/exact_query.h"
#include "core/exact/shield_test.h"
#include "core/geometry/tolerance.h"
#include "tests/support/random_scenes.h"
#include "tests/support/sight_oracle.h"

/// The contract's limit, for every culler and both exact methods: only a gap that rounding could have made may close.
namespace sightline::test {
namespace {

constexpr ObjectId kBehindGap{0};

/// A wall in the plane z = 0, with a target behind it that is the first object. Sight runs along +z through `gap`.
struct GapScene {
  SceneMaker maker;
  DVec3 gap{0};
  float targetZ = 10;

  GapScene(const DVec3& place, float distance, float lowest) : gap(place), targetZ(distance) {
    const auto x = static_cast<float>(place.x);
    const float size = distance / 10;
    maker.add("target", box({x - size, lowest, distance}, {x + size, lowest + 3 * size, distance + size}));
  }
  explicit GapScene(const DVec3& place) : GapScene(place, 10, 0) {}

  /// As separate objects or as one mesh, in any order.
  void add(std::vector<Soup> parts, Random& random) {
    for (std::size_t i = parts.size(); i > 1; --i) std::swap(parts[i - 1], parts[random.below(i)]);
    Soup lump;
    for (const Soup& part : parts)
      if (random.chance(0.5F))
        maker.add("part", part);
      else
        lump = lump + part;
    if (!lump.empty()) maker.add("lump", lump);
  }

  void place(const DTransform& placement) {
    for (Instance& instance : maker.draft().instances) instance.transform = placement;
  }
};

Soup pane(float x0, float x1, float y0 = 0, float y1 = 6) {
  return quad({x0, y0, 0}, {x1, y0, 0}, {x1, y1, 0}, {x0, y1, 0});
}

float stepsBeyond(float value, std::uint32_t steps) {
  for (; steps > 0; --steps) value = std::nextafter(value, std::numeric_limits<float>::max());
  return value;
}

float spreadBetween(float low, float high, Random& random) { return low * std::pow(high / low, random.unit()); }

DTransform turnedBy(double yaw, double roll, const DVec3& shift = DVec3(0)) {
  const DVec3 across(std::cos(yaw), 0, -std::sin(yaw));
  const DVec3 up(0, 1, 0);
  return {across * std::cos(roll) + up * std::sin(roll), up * std::cos(roll) - across * std::sin(roll),
          DVec3(std::sin(yaw), 0, std::cos(yaw)), shift};
}

/// The methods that take the target for hidden. Rays in doubles must agree that it is, or is not.
std::vector<std::string> methodsThatHide(const GapScene& made, bool isOpen) {
  const World world(made.maker.build());
  const Scene& scene = world.scene();
  const DTransform placement(scene.object(kBehindGap).transform);
  const DVec3 eye = transformPoint(placement, made.gap - DVec3(0, 0, 3));
  const DVec3 end = transformPoint(placement, made.gap + DVec3(0, 0, made.targetZ * 0.99));
  EXPECT_NE(SightOracle(scene, isOpen ? 0 : 1e-3).isBlocked(eye, end), isOpen);

  std::vector<std::string> names;
  for (const CullerKind& kind : cullerKinds().subspan(kFirstOcclusionCuller))
    if (std::ranges::count(kind.make(world, {.cellSize = 0.5F})->cull({{eye, end}}).visible, kBehindGap) == 0)
      names.emplace_back(kind.name);
  const TurnedBox eyes{eye, DVec3(0.2)};
  const TurnedBox target{end, DVec3(0.2)};
  if (world.exactQuery().between(eyes, target).sight == Sight::Hidden) names.emplace_back("exact");
  if (world.shieldTest().between(eyes, target).sight == Sight::Hidden) names.emplace_back("shield");
  return names;
}

template <class Make>
void expectOpenGaps(const Make& make) {
  for (std::uint64_t seed = 0; seed < seedCount(24); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    EXPECT_THAT(methodsThatHide(make(random), true), testing::IsEmpty());
  }
}

/// The wall or the target is stored far away and brought back by its transform, where floats would misplace it.
TEST(Gaps, AMeshThatIsStoredFarAwayKeepsItsPlace) {
  for (std::uint64_t seed = 0; seed < seedCount(24); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    constexpr float kScale = 1.1F;
    constexpr float kShift = 70'000;
    const float stored = stepsBeyond(kShift / kScale, 2 + random.below(40));
    const double placed = double{kScale} * stored - kShift;
    const bool movesWall = seed % 2 == 0;
    const auto near = static_cast<float>(placed + (movesWall ? 4e-4 : -4e-4));
    const float tip = movesWall ? near : stored;
    const float rim = movesWall ? stored : near;
    SceneMaker maker;
    maker.add("target", quad({tip - 1, 1, 4}, {tip, 1, 4}, {tip, 2, 4}, {tip - 1, 2, 4}))
        .add("wall", pane(rim - 20, rim));
    maker.draft().instances[movesWall ? 1 : 0].transform = {{kScale, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-kShift, 0, 0}};
    for (const float z : {-0.6F * kShift, 0.6F * kShift}) maker.add("far", cube({0, 1, z}));

    const World world(maker.build());
    const DVec3 eye((placed + near) / 2, 1.5, -2);
    ASSERT_FALSE(SightOracle(world.scene(), 0).isBlocked(eye, eye + DVec3(0, 0, 5.9)));
    for (const CullerKind& kind : cullerKinds())
      EXPECT_THAT(kind.make(world, {.cellSize = 0.01F})->cull({{eye, eye + DVec3(0, 0, 1)}}).visible,
                  testing::Contains(kBehindGap))
          << kind.name;
  }
}

/// Fins stand edge on in the gap, each within a weld of the next.
TEST(Gaps, WeldsDoNotAddUp) {
  expectOpenGaps([](Random& random) {
    const float left = spreadBetween(30, 9000, random);
    const std::uint32_t steps = 5 + random.below(4);
    GapScene made({(double{stepsBeyond(left, 2)} + stepsBeyond(left, 3)) / 2, 1.7, 0});
    std::vector<Soup> parts{pane(left - 10, left), pane(stepsBeyond(left, steps), left + 10)};
    for (std::uint32_t step = 1; step < steps; ++step) {
      const float x = stepsBeyond(left, step);
      if (random.chance(0.8F)) parts.push_back(quad({x, 0, 0}, {x, 6, 0}, {x, 6, 0.05F}, {x, 0, 0.05F}));
    }
    made.add(parts, random);
    return made;
  });
}

TEST(Gaps, ASlitOfTwoFloatStepsStaysOpen) {
  expectOpenGaps([](Random& random) {
    const float left = spreadBetween(300, 9000, random);
    GapScene made({stepsBeyond(left, 1), 1.7, 0});
    made.add({pane(left - 10, left), pane(stepsBeyond(left, 2), left + 10)}, random);
    return made;
  });
}

TEST(Gaps, ALongWallsFarEndsDoNotCloseAGapNearTheOrigin) {
  expectOpenGaps([](Random& random) {
    const float end = spreadBetween(300, 4500, random);
    const float top = 1.7F + spreadBetween(0.1F, 0.9F, random) * tolerance::weld(end);
    const float upperEnd = random.chance(0.5F) ? 10 : end;
    GapScene made({0, (double{1.7F} + top) / 2, 0});
    made.add({pane(-end, end, 0, 1.7F), pane(-upperEnd, upperEnd, top, 6)}, random);
    if (random.chance(0.6F)) made.place(turnedBy(random.between(0, 7), random.below(2) * 0.4));
    return made;
  });
}

TEST(Gaps, AMeshsOwnCoordinatesDoNotCloseAGapThatIsPlacedNearTheOrigin) {
  expectOpenGaps([](Random& random) {
    const float middle = spreadBetween(300, 900, random);
    const float top = 1.7F + 0.5F * tolerance::weld(middle);
    GapScene made({middle, (double{1.7F} + top) / 2, 0});
    made.add({pane(middle - 10, middle + 10, 0, 1.7F), pane(middle - 10, middle + 10, top, 6)}, random);
    made.place(turnedBy(0, 0, {-middle, 0, 0}));
    return made;
  });
}

TEST(Gaps, ALongWallThatHoversOverTheLowestLevelIsNotContinuedBelow) {
  expectOpenGaps([](Random& random) {
    const float end = spreadBetween(300, 4500, random);
    const float foot = spreadBetween(0.3F, 0.9F, random) * tolerance::weld(end);
    GapScene made({0, foot / 2, 0});
    made.add({pane(-end, end, foot, 6)}, random);
    return made;
  });
}

TEST(Gaps, AFarTargetDoesNotCloseANearGap) {
  expectOpenGaps([](Random& random) {
    const float half = spreadBetween(1e-5F, 1e-3F, random);
    GapScene made({0, 1.7, 0}, spreadBetween(500, 8000, random), 0);
    made.add({pane(-30, -half, 0, 30), pane(half, 30, 0, 30)}, random);
    made.place(turnedBy(random.below(2) * 2.1, 0));
    return made;
  });
}

/// Copies on the other side keep the scene from being moved to the origin.
TEST(Gaps, AFarInstanceKeepsAGapThatFloatsCannotHoldThere) {
  expectOpenGaps([](Random& random) {
    const float half = spreadBetween(4e-4F, 6e-3F, random);
    const DVec3 shift(spreadBetween(2e4F, 4e5F, random), 0, 0);
    GapScene made({0, 1.7, 0});
    made.add({pane(-10, -half), pane(half, 10)}, random);
    made.place(turnedBy(random.below(2) * 0.7, 0, shift));
    std::vector<Instance>& instances = made.maker.draft().instances;
    for (Instance copy : std::vector(instances)) {
      copy.transform[3] = -shift;
      instances.push_back(copy);
    }
    return made;
  });
}

TEST(Gaps, ACrackOfOneFloatStepCloses) {
  for (std::uint64_t seed = 0; seed < seedCount(12); ++seed) {
    Random random(seed);
    // Floats are equally far apart all along the wall.
    const float left = std::ldexp(random.between(1.35F, 1.65F), 5 + static_cast<int>(seed % 6));
    GapScene made({left, 1.7, 0});
    made.add({pane(left - 10, left), pane(stepsBeyond(left, 1), left + 10)}, random);
    EXPECT_THAT(methodsThatHide(made, false),
                testing::UnorderedElementsAre("pvs", "incremental", "zone", "exact", "shield"))
        << "seed " << seed;
  }
}

TEST(Gaps, TheWeldAlongASegmentIsTheLeastOfItsPoints) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Box space{Vec3(-900), Vec3(900)};
    const DVec3 from(randomPointIn(space, random));
    const DVec3 to = DVec3(randomPointIn(space, random)) * 0.1 - from * double{random.unit()};
    float least = 1;
    for (int i = 0; i <= 4000; ++i)
      least = std::min(least, tolerance::weld(largestComponent(glm::abs(Vec3(glm::mix(from, to, i / 4000.0))))));
    EXPECT_THAT(tolerance::weldAlong(from, to), testing::AnyOf(least, least / 2));
  }
}

}  // namespace
}  // namespace sightline::test

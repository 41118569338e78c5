#include "core/zone/plan/visible_zone.h"

#include <gmock/gmock.h>
#include <pthread.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/support/random.h"
#include "core/zone/plan/validation.h"
#include "tests/support/random_scenes.h"

namespace sightline::zone {
namespace {

using SiteSet = std::set<SiteId>;
using Passes = std::function<bool(SiteId)>;

/// With a spacing of 1, these coordinates lie exactly on the lattice.
std::vector<Vec2> gridOfAnchors(int side, Random& random, float keptShare) {
  std::vector<Vec2> anchors;
  for (int row = 0; row < side; ++row)
    for (int column = 0; column < side; ++column)
      if (random.chance(keptShare)) anchors.emplace_back(column, row);
  return anchors;
}

std::vector<Vec2> scatteredAnchors(std::size_t count, float side, Random& random) {
  std::vector<Vec2> anchors(count);
  for (Vec2& anchor : anchors) anchor = {random.between(0, side), random.between(0, side)};
  return anchors;
}

/// The sites that a ray passes through, nearest first. One that it only grazes is left out.
std::vector<SiteId> sitesCrossed(const Sites& sites, const DVec2& from, const DVec2& way, double length = 1e30) {
  std::vector<std::pair<double, SiteId>> hits;
  for (std::size_t index = 0; index < sites.count(); ++index) {
    const PlanBox box = sites.boxOf(idAt<SiteId>(index));
    const DVec2 a = (box.min - from) / way;
    const DVec2 b = (box.max - from) / way;
    const double enter = std::max(std::min(a.x, b.x), std::min(a.y, b.y));
    const double leave = std::min(std::max(a.x, b.x), std::max(a.y, b.y));
    if (enter > 0 && enter < leave && enter < length) hits.emplace_back(enter, idAt<SiteId>(index));
  }
  std::ranges::sort(hits);
  std::vector<SiteId> crossed(hits.size());
  std::ranges::transform(hits, crossed.begin(), [](const auto& hit) { return hit.second; });
  return crossed;
}

/// One ray between every two neighbouring corners.
std::vector<std::vector<SiteId>> raysAllRound(const Sites& sites, const DVec2& observer) {
  std::vector<double> angles;
  for (std::size_t index = 0; index < sites.count(); ++index) {
    const PlanBox box = sites.boxOf(idAt<SiteId>(index));
    for (const double x : {box.min.x, box.max.x})
      for (const double y : {box.min.y, box.max.y}) angles.push_back(std::atan2(y - observer.y, x - observer.x));
  }
  std::ranges::sort(angles);
  std::vector<std::vector<SiteId>> rays;
  for (std::size_t at = 0; at < angles.size(); ++at) {
    const double next = at + 1 < angles.size() ? angles[at + 1] : angles[0] + 2 * M_PI;
    const double middle = (angles[at] + next) / 2;
    if (next - angles[at] > 1e-12) rays.push_back(sitesCrossed(sites, observer, {std::cos(middle), std::sin(middle)}));
  }
  return rays;
}

/// Rays go on through a site that is passed along all of its width.
SiteSet sweepByRays(const Sites& sites, const DVec2& observer, const Passes& passes) {
  const std::vector<std::vector<SiteId>> rays = raysAllRound(sites, observer);
  SiteSet reached;
  for (std::size_t before = SIZE_MAX; std::exchange(before, reached.size()) != reached.size();)
    for (const std::vector<SiteId>& ray : rays)
      for (std::size_t at = 0; at < ray.size(); ++at)
        if (at == 0 || (reached.contains(ray[at - 1]) && passes(ray[at - 1]))) reached.insert(ray[at]);
  return reached;
}

SiteSet swept(VisibleZone& zone, const Passes& passes) {
  SiteSet reached;
  zone.sweep([&](SiteId site) {
    EXPECT_TRUE(reached.insert(site).second);
    return passes(site);
  });
  return reached;
}

Passes nearerThan(const Sites& sites, const DVec2& eye, double radius) {
  return [&sites, eye, radius](SiteId site) { return glm::distance(sites.boxOf(site).min, eye) < radius; };
}

void expectSound(const Subdivision& subdivision) {
  ASSERT_EQ(faultInLinks(subdivision), std::nullopt);
  ASSERT_EQ(faultInShapes(subdivision), std::nullopt);
}

void expectLinked(const Subdivision& subdivision) { ASSERT_EQ(faultInLinks(subdivision), std::nullopt); }

/// Strolls, with now and then a circle or a jump. On a grid it keeps to points in line with the sites' sides.
class Stroller {
 public:
  Stroller(Random& random, float side, bool snapped) : random_(random), side_(side), snapped_(snapped) { jump(); }

  DVec2 next() {
    if (random_.chance(0.04F)) jump();
    if (random_.chance(0.1F)) bend_ = random_.chance(0.5F) ? 0 : random_.between(-0.6F, 0.6F);
    heading_ += bend_;
    at_ += DVec2(std::cos(heading_), std::sin(heading_)) * static_cast<double>(random_.between(0, 1));
    if (!snapped_) return at_;
    const auto inLine = [&] { return (static_cast<double>(random_.below(3)) - 1) * (1024 - Sites::kGap) / 2048; };
    return glm::round(at_ * 2.0) / 2.0 + DVec2{inLine(), inLine()};
  }

 private:
  void jump() { at_ = {random_.between(-3, side_ + 3), random_.between(-3, side_ + 3)}; }

  Random& random_;
  float side_;
  bool snapped_;
  DVec2 at_{0};
  double heading_ = 0;
  double bend_ = 0;
};

void compareAlongWalk(std::uint64_t seed, bool onGrid) {
  SCOPED_TRACE("seed " + std::to_string(seed));
  Random random(seed);
  const int side = 2 + static_cast<int>(random.below(7));
  const auto anchors = onGrid ? gridOfAnchors(side, random, random.chance(0.5F) ? 1 : 0.6F)
                              : scatteredAnchors(random.below(120), static_cast<float>(side), random);
  const Sites sites(anchors, 1);
  Stroller stroller(random, static_cast<float>(side), onGrid);
  const DVec2 start = stroller.next();
  VisibleZone lazy(sites, start, {.mayRebuild = false, .afterStep = expectSound});
  VisibleZone eager(sites, start, {.eager = true, .afterStep = expectLinked});
  for (int frame = 0; frame < 40 && !testing::Test::HasFailure(); ++frame) {
    const DVec2 eye = stroller.next();
    lazy.moveTo(eye);
    eager.moveTo(eye);
    ASSERT_EQ(lazy.observer(), eager.observer());
    ASSERT_LT(glm::distance(lazy.observer(), eye), 0.71);

    const Passes passes = nearerThan(sites, eye, random.chance(0.6F) ? 0 : random.between(0, 6));
    const SiteSet truth = sweepByRays(sites, lazy.observer(), passes);
    EXPECT_EQ(swept(lazy, passes), truth) << "frame " << frame;
    EXPECT_EQ(swept(eager, passes), truth) << "frame " << frame;
  }
  EXPECT_EQ(lazy.rebuildCount() + eager.rebuildCount(), 0U);
}

TEST(VisibleZone, AgreesWithTheEagerSubdivisionAndWithRays) {
  for (std::uint64_t seed = 0; seed < test::seedCount(12) && !HasFailure(); ++seed) compareAlongWalk(seed, false);
}

TEST(VisibleZone, AgreesOnExactGridsWhereManySitesShareATangent) {
  for (std::uint64_t seed = 0; seed < test::seedCount(12) && !HasFailure(); ++seed) compareAlongWalk(seed, true);
}

TEST(VisibleZone, ListsTheSitesOnARayInOrder) {
  Random random(5);
  const Sites sites(scatteredAnchors(900, 30, random), 1);
  Stroller stroller(random, 30, false);
  VisibleZone zone(sites, stroller.next(), {.mayRebuild = false});
  std::size_t listed = 0;
  for (int frame = 0; frame < 200; ++frame) {
    zone.moveTo(stroller.next());
    const DVec2 target = sites.toPlan(sites.toLattice({random.between(0, 30), random.between(0, 30)}));
    const std::vector<SiteId> found = zone.sitesOnRay(target);
    constexpr double kUpToAndWithTheEnd = 1 + 1e-9;
    EXPECT_EQ(found, sitesCrossed(sites, zone.observer(), target - zone.observer(), kUpToAndWithTheEnd))
        << "frame " << frame;
    listed += found.size();
  }
  EXPECT_GT(listed, 1000U);
  EXPECT_EQ(zone.rebuildCount(), 0U);
}

TEST(VisibleZone, PutsOffMostStepsAndTakesNoneStandingStill) {
  Random random(1);
  const Sites sites(scatteredAnchors(20000, 140, random), 1);
  VisibleZone lazy(sites, {60, 70}, {.mayRebuild = false});
  VisibleZone eager(sites, {60, 70}, {.eager = true});
  DVec2 eye{60, 70};
  for (int frame = 0; frame < 40; ++frame) {
    eye += DVec2(0.25, 0.03);
    lazy.moveTo(eye);
    eager.moveTo(eye);
    ASSERT_EQ(swept(lazy, nearerThan(sites, eye, 3)), swept(eager, nearerThan(sites, eye, 3)));
  }
  EXPECT_GT(lazy.stepCount(), 0U);
  EXPECT_LT(lazy.stepCount() * 5, eager.stepCount());

  const std::uint64_t before = lazy.stepCount();
  lazy.moveTo(eye);
  swept(lazy, nearerThan(sites, eye, 3));
  EXPECT_EQ(lazy.stepCount(), before);
}

TEST(VisibleZone, UnwindsWhatTheObserverHasWalkedAround) {
  Random random(2);
  const Sites sites(scatteredAnchors(2500, 50, random), 1);
  const auto onCircle = [](int at) {
    return DVec2(25, 25) + 17.0 * DVec2(std::cos(at * M_PI / 50), std::sin(at * M_PI / 50));
  };
  VisibleZone zone(sites, onCircle(0), {.mayRebuild = false});
  for (int at = 1; at <= 300; ++at) zone.moveTo(onCircle(at));
  EXPECT_EQ(swept(zone, [](SiteId) { return true; }).size(), sites.count());
  VisibleZone fresh(sites, onCircle(300));
  for (std::size_t index = 0; index < sites.count(); ++index)
    for (const int hand : {0, 1}) {
      const auto kept = zone.tangentsOf(idAt<SiteId>(index))[hand];
      ASSERT_TRUE(kept.linedUp);
      EXPECT_LT(glm::distance(kept.front, fresh.tangentsOf(idAt<SiteId>(index))[hand].front), 1e-3);
    }
  EXPECT_EQ(zone.rebuildCount(), 0U);
}

/// Too small for a thousand nested calls.
void runOnSmallStack(std::function<void()> work) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  ASSERT_EQ(pthread_attr_setstacksize(&attributes, 40 << 10), 0);
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, start, &work), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

TEST(VisibleZone, TakesAnUpdateDownALongRowOnASmallStack) {
  std::vector<Vec2> row(1500);
  for (std::size_t at = 0; at < row.size(); ++at) row[at] = {at, 0};
  const Sites sites(row, 1);
  VisibleZone zone(sites, {-2, 0}, {.mayRebuild = false});
  const Passes none = [](SiteId) { return false; };
  EXPECT_EQ(swept(zone, none).size(), 1U);
  runOnSmallStack([&] { zone.moveTo({-2, 1}); });
  EXPECT_EQ(swept(zone, none).size(), row.size());
  runOnSmallStack([&] { zone.moveTo({-2, 0}); });
  EXPECT_EQ(swept(zone, none).size(), 1U);
  EXPECT_EQ(zone.rebuildCount(), 0U);
}

TEST(VisibleZone, SetsUpAfreshWhereAJumpWouldCostMore) {
  Random random(3);
  const Sites sites(scatteredAnchors(400, 20, random), 1);
  VisibleZone zone(sites, {-40, 10});
  zone.moveTo({60, 11});
  const Passes passes = nearerThan(sites, {20, 11}, 8);
  EXPECT_EQ(swept(zone, passes), sweepByRays(sites, zone.observer(), passes));
  EXPECT_EQ(zone.rebuildCount(), 1U);
}

TEST(Sites, KeepTheirDistanceAndStayNearTheirAnchors) {
  Random random(4);
  const std::vector<Vec2> anchors = scatteredAnchors(3000, 100, random);
  const Sites sites(anchors, 4);
  for (std::size_t anchor = 0; anchor < anchors.size(); ++anchor) {
    const PlanBox box = sites.boxOf(sites.siteOf(anchor));
    EXPECT_LT(glm::distance(glm::clamp(DVec2(anchors[anchor]), box.min, box.max), DVec2(anchors[anchor])), 2.8);
  }
  const std::span<const LatticeBox> boxes = sites.latticeBoxes();
  for (std::size_t a = 0; a < boxes.size(); ++a)
    for (std::size_t b = 0; b < a; ++b) {
      const Direction gap = glm::max(boxes[a].min - boxes[b].max, boxes[b].min - boxes[a].max);
      ASSERT_GE(std::max(gap.x, gap.y), Sites::kGap);
    }
  EXPECT_TRUE(sites.admits({-400, 500}));
  EXPECT_FALSE(sites.admits({1e9, 0}));
  EXPECT_FALSE(sites.admits({NAN, 0}));
}

}  // namespace
}  // namespace sightline::zone

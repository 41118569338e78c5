#include "core/zone/horizon/horizon.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/support/random.h"
#include "core/zone/horizon/mesh_projector.h"
#include "tests/support/random_scenes.h"

namespace sightline::zone {
namespace {

Sector squareSector() { return {DVec3(0), DVec2(0, 1), Window::between(-1, 1, -1, 1, kBoundless)}; }

/// Wide or thin, standing on the sector's bottom or floating, and often ending where others do.
Span randomCover(Random& random, float largest) {
  const auto onGrid = [&](float value) { return random.chance(0.5F) ? std::round(value * 16) / 16 : value; };
  const double left = onGrid(random.between(-1, 0.9F));
  const double right = std::min(1.0, left + 0.001 + onGrid(random.between(0, largest)));
  const auto line = [&](double atLeft, float rise) {
    const double slope = random.between(-rise, rise) / (right - left);
    return Line{atLeft - slope * left, slope};
  };
  const double low = random.between(-0.8F, 0.5F);
  return {left, right, random.chance(0.5F) ? Line{-1} : line(low, 0.1F), line(low + random.between(0.2F, 0.6F), 0.1F),
          line(random.between(0.2F, 1), 0.15F)};
}

/// Whether one of the covers stops the ray.
bool isStopped(std::span<const Span> covers, const DVec3& ray) {
  return std::ranges::any_of(covers, [&](const Span& cover) {
    return cover.left <= ray.x && ray.x <= cover.right && cover.low.at(ray.x) <= ray.y &&
           ray.y <= cover.high.at(ray.x) && ray.z <= cover.nearness.at(ray.x);
  });
}

/// Rays as a bearing, an elevation and a nearness. Most lie on the window's rim.
bool areSampledRaysStopped(std::span<const Span> covers, const Window& window, Random& random) {
  const auto between = [&](float from, float to) {
    return std::lerp(from, to, std::clamp(random.between(-0.3F, 1.3F), 0.0F, 1.0F));
  };
  for (int ray = 0; ray < 60; ++ray)
    if (!isStopped(covers,
                   {between(window.left(), window.right()), between(window.low(), window.high()), window.nearness}))
      return false;
  return true;
}

TEST(ZoneHorizon, HidesOnlyWhereEveryRayIsStoppedAndNearlyAlwaysThere) {
  int hidden = 0;
  int stopped = 0;
  for (std::uint64_t seed = 0; seed < test::seedCount(12); ++seed) {
    Random random(seed);
    const bool isCrowded = seed % 4 == 3;  // past the limits at which columns and buckets change their ways
    Horizon horizon(squareSector());
    std::vector<Span> covers(isCrowded ? 900 : 40);
    for (Span& cover : covers) horizon.add({cover = randomCover(random, isCrowded ? 0.02F : 0.6F)}, {});
    for (int trial = 0; trial < 300; ++trial) {
      const Vec2 corner{random.between(-1, 0.8F), random.between(-1, 0.8F)};
      const Vec2 end = corner + Vec2{random.between(0, 0.2F), random.between(0, 0.2F)};
      const Window window = Window::between(corner.x, end.x, corner.y, end.y, random.between(0.01F, 0.6F));
      const bool seemsStopped = areSampledRaysStopped(covers, window, random);
      const bool hides = horizon.hides(window);
      ASSERT_TRUE(seemsStopped || !hides) << "seed " << seed << ", trial " << trial;
      ASSERT_TRUE(hides || !horizon.plainlyHides(window)) << "seed " << seed << ", trial " << trial;
      hidden += hides ? 1 : 0;
      stopped += seemsStopped ? 1 : 0;
    }
  }
  EXPECT_GT(hidden, 500);
  EXPECT_GT(hidden, 0.85 * stopped);
}

TEST(ZoneHorizon, CoversWhoseRimsCrossHideTogether) {
  Horizon horizon(squareSector());
  horizon.add({{-1, 1, {-1}, {0.2, 0.5}, {1}}}, {});
  horizon.add({{-1, 1, {-1}, {0.2, -0.5}, {1}}}, {});
  EXPECT_TRUE(horizon.hides(Window::between(-0.9, 0.9, -0.5, 0.199, 0.5)));
  EXPECT_FALSE(horizon.hides(Window::between(-0.9, 0.9, -0.5, 0.201, 0.5)));
}

/// True also for a point outside the sector.
bool windowHolds(const Sector& sector, const Window& window, const DVec3& point) {
  const DVec3 local = sector.toLocal(point);
  const DVec3 ray = DVec3(local.x, local.y, 1) / local.z;
  if (local.z <= 0 || std::abs(ray.x) > sector.halfWidth - 1e-3 || ray.y < sector.low + 1e-3 ||
      ray.y > sector.high - 1e-3)
    return true;
  const Window grown = window.grown(0);
  return !window.empty() && grown.left() <= ray.x && ray.x <= grown.right() && grown.low() <= ray.y &&
         ray.y <= grown.high() && ray.z <= grown.nearness;
}

TEST(ZoneSector, WindowsInFloatsHoldTheirBoxesAndTriangles) {
  for (std::uint64_t seed = 0; seed < test::seedCount(40); ++seed) {
    Random random(seed);
    const auto anySize = [&] { return std::pow(10.0F, random.between(-3, 3.5F)); };
    const auto anyOffset = [&] { return test::randomPointIn({Vec3(-1), Vec3(1)}, random) * anySize(); };
    const DVec3 eye = DVec3(anyOffset()) * 1.0001;
    const Camera camera{eye, eye + DVec3(anyOffset()), random.between(5, 150)};
    for (const Sector& sector : sectorsOf(camera)) {
      for (int trial = 0; trial < 100; ++trial) {
        const Vec3 near = Vec3(eye) + anyOffset();
        const std::array corners{near, near + anyOffset(), near + anyOffset()};
        Box box;
        for (const Vec3& corner : corners) box.add(corner);
        MeshProjector projector;
        projector.begin(sector, corners, Transform(1));
        const Window ofTriangle = projector.windowOf(std::vector<Triangle>{{0, 1, 2}});
        for (unsigned i = 0; i < 24; ++i) {
          const double share = i < 8 ? 0 : std::pow(random.unit(), 4);
          ASSERT_TRUE(windowHolds(sector, sector.windowOf(box),
                                  glm::mix(DVec3(box.corner(i % 8)), DVec3(box.corner(random.below(8))), share)))
              << "seed " << seed << ", trial " << trial;
          ASSERT_TRUE(
              windowHolds(sector, ofTriangle, glm::mix(DVec3(corners[i % 3]), DVec3(corners[(i + 1) % 3]), share)))
              << "seed " << seed << ", trial " << trial;
        }
      }
    }
  }
}

}  // namespace
}  // namespace sightline::zone

#include "core/scene/traffic.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/support/random.h"

namespace sightline::test {
namespace {

/// Whole numbers put movers exactly on the borders of regions, and on each other.
Traffic randomTraffic(Random& random) {
  const bool isWhole = random.chance(0.5F);
  const auto between = [&](float low, float high) {
    const float value = random.between(low, high);
    return isWhole ? std::round(value) : value;
  };
  std::vector<Route> routes(3);
  for (Route& route : routes) route = {{{0, 0, 0}, {between(1, 60), 0, 0}}, between(-9, 9)};
  std::vector<Mover> movers(40);
  for (std::size_t i = 0; i < movers.size(); ++i)
    movers[i] = {idAt<ObjectId>(i), random.below(routes.size()), between(-200, 200), {Vec3(-1), Vec3(1)}};
  return {routes, movers};
}

TEST(Traffic, ARegionListsJustTheMoversThatAreInIt) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Traffic traffic = randomTraffic(random);
    for (const double time : {0.0, -1e-17, 1 / 60.0, 2.0, -7.0, 86400.1, 1e15}) {
      std::vector<std::vector<ObjectId>> expected(traffic.regions().size());
      for (const Mover& mover : traffic.movers())
        expected[indexOf(traffic.regionOf(mover, time))].push_back(mover.object);
      for (std::size_t region = 0; region < expected.size(); ++region) {
        std::vector<ObjectId> listed;
        traffic.appendObjectsIn(idAt<RegionId>(region), time, listed);
        std::ranges::sort(listed);
        ASSERT_EQ(listed, expected[region]) << "seed " << seed << ", region " << region << " at " << time << " s";
      }
    }
  }
}

}  // namespace
}  // namespace sightline::test

#include "render/timing/benchmark.h"

#include <gtest/gtest.h>

namespace sightline::test {
namespace {

TEST(Benchmark, KeepsSetUpAndBakingOutOfTheFrameTimes) {
  std::vector<FrameCost> frames{{.objects = 205, .fallback = true, .cull = 900, .bake = 50, .draw = 70}};
  for (int i = 200; i >= 1; --i) frames.push_back({.objects = 4, .cull = static_cast<double>(i), .bake = 1, .draw = 2});
  const RunCost cost = summarize(frames);
  EXPECT_EQ(cost.objects, 5);
  EXPECT_EQ(cost.cull, 100.5);
  EXPECT_EQ(cost.cullP99, 198);
  EXPECT_EQ(cost.frame, 102.5);
  EXPECT_EQ(cost.frameP99, 200);
  EXPECT_EQ(cost.setup, 900);
  EXPECT_EQ(cost.bake, 250);
  EXPECT_EQ(cost.fallbacks, 1);
  EXPECT_EQ(summarize(std::span(frames).first(1)).frame, 970);
}

}  // namespace
}  // namespace sightline::test

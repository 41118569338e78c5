#include "core/support/parallel.h"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "core/support/errors.h"
#include "tests/support/eventually.h"

namespace sightline::test {
namespace {

using namespace std::chrono_literals;

// Occluders are derived inside the tasks of a bake, and outlive a bake that is cancelled.
TEST(Parallel, AnInnerLoopRunsInFullThoughTheOuterOneFails) {
  if (threadLimit() < 2) GTEST_SKIP() << "needs two threads";
  std::atomic<int> started = 0;
  std::atomic<int> ran = 0;
  const auto task = [&](std::size_t) {
    if (started++ == 0) {
      EXPECT_TRUE(eventually([&] { return started == 2; }));
      throw Cancelled();
    }
    std::this_thread::sleep_for(100ms);  // for the exception to reach the outer loop
    parallelFor(100, [&](std::size_t) { ++ran; });
  };
  EXPECT_THROW(parallelFor(2, task), Cancelled);
  EXPECT_EQ(ran, 100);
}

}  // namespace
}  // namespace sightline::test

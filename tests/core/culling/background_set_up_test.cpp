#include "core/culling/background_set_up.h"

#include <gmock/gmock.h>

#include <latch>

namespace sightline {
namespace {

std::optional<std::string> failureOf(const std::function<void()>& work) {
  std::latch ended(1);
  BackgroundSetUp setUp;
  setUp.start(work, [&] { ended.count_down(); });
  ended.wait();
  return setUp.failure();
}

TEST(BackgroundSetUp, ReportsWhatTheWorkThrowsInsteadOfEndingTheProgram) {
  EXPECT_EQ(failureOf([] {}), std::nullopt);
  EXPECT_EQ(failureOf([] { throw std::bad_alloc(); }), "there is not enough memory");
  EXPECT_EQ(failureOf([] { throw std::length_error("too many sites"); }), "too many sites");
}

TEST(BackgroundSetUp, StartsOnce) {
  int runs = 0;
  {
    BackgroundSetUp setUp;
    for (int frame = 0; frame < 3; ++frame) setUp.start([&] { ++runs; }, [] {});
  }
  EXPECT_EQ(runs, 1);
}

}  // namespace
}  // namespace sightline

#include "core/support/job_status.h"

#include <gtest/gtest.h>

namespace sightline::test {
namespace {

TEST(JobStatus, TheTimeLeftOfAResumedBakeGoesByTheWorkSinceItResumed) {
  JobStatus status;
  status.advance("Laying out cells", 0, 0);
  status.advance("Laying out cells", 0.5, 20);
  EXPECT_EQ(status.secondsLeft, 20);

  EXPECT_TRUE(status.advance("Baking cells", 0.5, 40));
  EXPECT_FALSE(status.advance("Baking cells", 0.51, 40.5));
  EXPECT_FALSE(status.secondsLeft) << "it is too early to tell";
  status.advance("Baking cells", 0.625, 50);
  EXPECT_EQ(status.secondsLeft, 30);
}

}  // namespace
}  // namespace sightline::test

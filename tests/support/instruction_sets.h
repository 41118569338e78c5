#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace sightline::test {

/// Expects `compute()` to give the same with each instruction set of this processor as with plain C++.
template <class Compute>
void expectSameOnEveryInstructionSet(const Compute& compute) {
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  // Highway puts the best first, and has two names for plain C++, depending on the compiler.
  ASSERT_TRUE(targets.back() == HWY_SCALAR || targets.back() == HWY_EMU128);
  hwy::SetSupportedTargetsForTest(targets.back());
  const auto expected = compute();
  for (std::size_t i = 0; i + 1 < targets.size(); ++i) {
    hwy::SetSupportedTargetsForTest(targets[i]);
    EXPECT_EQ(compute(), expected) << hwy::TargetName(targets[i]);
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace sightline::test

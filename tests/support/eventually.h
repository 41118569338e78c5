#pragma once

#include <thread>

#include "core/support/stopwatch.h"

namespace sightline::test {

/// Asks until the answer is yes. It gives up only after far longer than the most loaded machine should need.
template <class Condition>
bool eventually(const Condition& holds) {
  constexpr double kPatienceSeconds = 90;
  const Stopwatch stopwatch;
  while (!holds()) {
    if (stopwatch.seconds() > kPatienceSeconds) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

}  // namespace sightline::test

#pragma once

#include <cstdint>

namespace sightline {

/// Learns from the times of past frames how many triangles fit in a frame.
class TriangleBudget {
 public:
  /// Below this, a slow frame is slow for its pixels, and leaving objects out would not help.
  static constexpr std::uint64_t kFewestTriangles = 150'000;

  explicit TriangleBudget(std::uint64_t firstGuess) : allowance_(firstGuess) {}

  std::uint64_t allowance() const { return allowance_; }
  /// What is left of the allowance when this share of a frame's time has gone on other things.
  std::uint64_t allowanceAfter(double timeSpent) const;
  /// `timeUsed` is the time that the frame took, as a share of the time that it may take.
  void learn(std::uint64_t trianglesDrawn, double timeUsed);

 private:
  std::uint64_t allowance_;
};

}  // namespace sightline

#include "render/timing/triangle_budget.h"

#include <algorithm>
#include <cmath>

namespace sightline {

std::uint64_t TriangleBudget::allowanceAfter(double timeSpent) const {
  // In steps, so that the far edge of the picture does not flicker with the time that culling takes.
  constexpr double kSteps = 8;
  const double left = std::clamp(std::round((1 - timeSpent) * kSteps), 2.0, kSteps) / kSteps;
  return static_cast<std::uint64_t>(static_cast<double>(allowance_) * left);
}

void TriangleBudget::learn(std::uint64_t trianglesDrawn, double timeUsed) {
  // Close to the target the allowance stands still, so that the far edge of the picture does not flicker.
  if (timeUsed > 0.8 && timeUsed < 1.05) return;

  const auto current = static_cast<double>(allowance_);
  const double fitting = static_cast<double>(trianglesDrawn) / std::max(timeUsed, 0.25);
  // A quick frame never lowers the allowance, and one slow frame, which may be a hiccup, only goes part of the way.
  const double next = timeUsed < 1 ? std::max(current, fitting) : std::min(current, std::sqrt(fitting * current));
  allowance_ = std::max(static_cast<std::uint64_t>(next), kFewestTriangles);
}

}  // namespace sightline

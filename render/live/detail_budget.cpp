#include "render/live/detail_budget.h"

#include <algorithm>
#include <array>

namespace sightline {
namespace {

/// Each about halves the work of the one before.
constexpr std::array kErrorSteps{0.0, 1.0, 1.4, 2.0, 2.8, 4.0, 5.6, 8.0, 11.0, 16.0, 22.0, 32.0};

constexpr double kToleratedOverrun = 1.15;
constexpr double kShareForRefining = 0.8;
/// A plan that takes less than this much longer than a coarser one is worth its detail.
constexpr double kSmallGain = 1.3;
constexpr int kMostPatience = 64;

}  // namespace

double DetailBudget::error() const { return kErrorSteps[step_]; }

DrawPlan DetailBudget::choose(double milliseconds, const PlanWithError& planWith) {
  DrawPlan plan = planWith(error());
  framesSinceRefining_ = std::min(framesSinceRefining_ + 1, kMostPatience);
  if (plan.milliseconds > kToleratedOverrun * std::max(milliseconds, unavoidable_))
    coarsen(plan, milliseconds, planWith);
  else if (++framesSinceTry_ > patience_)
    refine(plan, milliseconds, planWith);
  unavoidable_ = std::min(unavoidable_, plan.milliseconds);
  return plan;
}

void DetailBudget::coarsen(DrawPlan& plan, double milliseconds, const PlanWithError& planWith) {
  const std::size_t first = step_;
  std::vector<DrawPlan> plans;
  plans.push_back(std::move(plan));
  while (plans.back().milliseconds > milliseconds && first + plans.size() < kErrorSteps.size())
    plans.push_back(planWith(kErrorSteps[first + plans.size()]));
  const double enough =
      plans.back().milliseconds > milliseconds ? kSmallGain * plans.back().milliseconds : milliseconds;
  const auto chosen = std::ranges::find_if(plans, [&](const DrawPlan& each) { return each.milliseconds <= enough; });
  step_ = first + (chosen - plans.begin());
  plan = std::move(*chosen);
  unavoidable_ = plan.milliseconds;
  patience_ = framesSinceRefining_ < 4 * kLeastPatience ? std::min(2 * patience_, kMostPatience) : kLeastPatience;
  framesSinceTry_ = 0;
}

void DetailBudget::refine(DrawPlan& plan, double milliseconds, const PlanWithError& planWith) {
  framesSinceTry_ = 0;
  const double affordable = std::max(kShareForRefining * milliseconds, plan.milliseconds);
  for (; step_ > 0; --step_) {
    DrawPlan finer = planWith(kErrorSteps[step_ - 1]);
    if (finer.milliseconds > affordable) return;
    plan = std::move(finer);
    framesSinceRefining_ = 0;
  }
}

}  // namespace sightline

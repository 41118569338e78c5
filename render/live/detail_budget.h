#pragma once

#include <functional>

#include "render/detail/planner.h"

namespace sightline {

/// Chooses the error of a moving view, so that its frames keep to their time. It gets coarser at once, and finer only
/// with room to spare, and ever more reluctantly where that has had to be taken back.
class DetailBudget {
 public:
  using PlanWithError = std::function<DrawPlan(double error)>;

  /// `milliseconds` is on the scale of the plans' estimates.
  DrawPlan choose(double milliseconds, const PlanWithError& planWith);
  /// The error that the latest plan was asked for.
  double error() const;

 private:
  static constexpr int kLeastPatience = 8;

  void coarsen(DrawPlan& plan, double milliseconds, const PlanWithError& planWith);
  void refine(DrawPlan& plan, double milliseconds, const PlanWithError& planWith);

  std::size_t step_ = 3;
  double unavoidable_ = 0;         ///< an estimate over the budget that no coarser plan could do much about
  int patience_ = kLeastPatience;  ///< the frames between two tries of a finer plan
  int framesSinceTry_ = kLeastPatience;
  int framesSinceRefining_ = 0;
};

}  // namespace sightline

#include "core/support/job_status.h"

namespace sightline {
namespace {

constexpr double kSecondsBeforeEstimate = 1;

}  // namespace

bool JobStatus::advance(std::string_view reportedStage, double reportedFraction, double seconds) {
  const bool newStage = reportedStage != stage;
  if (newStage) {
    stage = reportedStage;
    secondsLeft.reset();
    stageStartFraction_ = reportedFraction;
    stageStartSeconds_ = seconds;
  }
  fraction = reportedFraction;
  const double elapsed = seconds - stageStartSeconds_;
  if (fraction > stageStartFraction_ && elapsed > kSecondsBeforeEstimate)
    secondsLeft = elapsed * (1 - fraction) / (fraction - stageStartFraction_);
  return newStage;
}

}  // namespace sightline

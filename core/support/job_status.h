#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sightline {

/// How far a long job has come, by its `Progress` reports.
class JobStatus {
 public:
  /// Takes in a report that comes at `seconds` on any clock. Returns whether it begins a new stage.
  bool advance(std::string_view reportedStage, double reportedFraction, double seconds);

  std::string stage;
  double fraction = 0;
  std::optional<double> secondsLeft;  ///< of this stage, once there is enough to go by

 private:
  double stageStartFraction_ = 0;  ///< above 0 in a bake that carries on
  double stageStartSeconds_ = 0;
};

}  // namespace sightline

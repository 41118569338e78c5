#pragma once

#include <memory>

#include "core/pvs/baking/cell_tasks.h"

namespace sightline {

/// Predicts what `bakeToFile` would report, from a sample of the ground and of the cells. It writes nothing.
///
/// Indexing a huge scene, or one cell of it, can take any time and cannot be interrupted. So the sample is taken on a
/// thread of its own, and the answer comes at a deadline from whatever is done by then.
class BakeEstimate {
 public:
  /// Starts at once. After `usualSeconds` of sampling, a smaller sample will do. The world must outlive it.
  BakeEstimate(const World& world, const BakeSettings& settings, double usualSeconds = 5);
  /// Waits for the step in hand.
  ~BakeEstimate();

  /// Waits until the sample is large enough, or for `mostSeconds` since the start. If not one cell was done by then,
  /// `sampledCells` is 0, and the times are those spent so far. Throws `InputError` or `Cancelled`.
  BakeReport report(double mostSeconds, const Progress& progress = {});
  bool isBusy() const;

 private:
  class Sampler;
  std::unique_ptr<Sampler> sampler_;
};

/// A rough guess at the seconds that the tasks take on this process's threads. It is made from a handful of them, and
/// is 0 where there are too few to be worth that.
double guessSeconds(const CellTasks& tasks, const Progress& progress);

}  // namespace sightline

#pragma once

#include "core/pvs/bake_scene.h"
#include "core/pvs/layout/adaptive_cells.h"
#include "core/support/stage.h"

namespace sightline {

/// The method that the settings ask for, ready for use by many threads. Throws `InputError` if they ask too much.
BakeFunction methodOf(const World& world, const BakeSettings& settings);

/// The main stage of a bake. A task is one cell of a grid, or one district of adaptive cells, and neighbouring tasks
/// lie near each other. Any number of threads may use it.
class CellTasks {
 public:
  /// Lays the tasks out, finding the ground with `run`. The world must outlive this. Throws `InputError`.
  CellTasks(const World& world, const BakeSettings& settings, const StageRunner& run);

  std::size_t count() const { return count_; }
  /// A few of the eyes that the cells are for, evenly spread.
  std::span<const Vec3> places() const { return places_; }
  /// Notes each set as it is found, and skips those that were noted before.
  std::vector<BakedCell> bake(const StageTask& task) const;
  Stage stage(std::function<void(const BakedCell& baked)> take) const;

 private:
  void layGrid(const World& world, const BakeSettings& settings, const CellGrid& grid, const StageRunner& run);
  void layDistricts(const World& world, const BakeSettings& settings, const StageRunner& run);

  BakeFunction bake_;
  std::size_t count_ = 0;
  std::vector<Vec3> places_;
  std::function<std::vector<BakedCell>(std::size_t task, const BakeFunction& bake)> cellsOf_;
};

}  // namespace sightline

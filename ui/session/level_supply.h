#pragma once

#include "render/detail/level_cache.h"
#include "ui/session/job.h"

namespace sightline {

/// An open scene's levels of detail: all of them if they are in the cache, and otherwise coarse ones until the rest
/// have been built in the background.
class LevelSupply {
 public:
  /// The scene must outlive it. Throws `Cancelled`.
  LevelSupply(const Scene& scene, const Progress& progress);

  /// Starts on the rest, if any are missing.
  void start(const Wake& wake);
  /// Takes in the rest once they are built. Throws what stopped that, and then the coarse ones stay.
  void collect();

  const std::shared_ptr<const Levels>& levels() const { return levels_; }
  /// Null unless they are being built.
  const Task* task() const { return job_ ? &job_->task() : nullptr; }

 private:
  const Scene& scene_;
  LevelCache cache_;
  std::shared_ptr<const Levels> levels_;
  bool coarse_;
  std::unique_ptr<Job<std::shared_ptr<const Levels>>> job_;
};

}  // namespace sightline

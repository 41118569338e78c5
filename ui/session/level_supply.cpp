#include "ui/session/level_supply.h"

#include <utility>

#include "core/support/thread_priority.h"

namespace sightline {

LevelSupply::LevelSupply(const Scene& scene, const Progress& progress)
    : scene_(scene), cache_(scene), levels_(cache_.read()), coarse_(levels_ == nullptr) {
  if (coarse_) levels_ = std::make_shared<const Levels>(buildLevels(scene, LevelSet::Coarse, progress));
}

void LevelSupply::start(const Wake& wake) {
  if (!std::exchange(coarse_, false)) return;
  job_ = std::make_unique<Job<std::shared_ptr<const Levels>>>(
      [this](const Progress& progress) {
        lowerThreadPriority();
        return cache_.rebuild(scene_, progress);
      },
      wake);
}

void LevelSupply::collect() {
  if (job_ && job_->task().finished()) levels_ = std::exchange(job_, nullptr)->take();
}

}  // namespace sightline

#pragma once

#include <condition_variable>
#include <thread>

#include "core/pvs/pvs_culler.h"
#include "core/pvs/runtime/bake_plan.h"
#include "core/support/stopwatch.h"

namespace sightline {

/// A thread that fills a cache with the cells that a moving camera will need, and sleeps when there are none.
class BackgroundBaker {
 public:
  /// `notify` is called on that thread when the eye's cell has been baked, and when the work runs out.
  BackgroundBaker(GridCache& cache, const LoadedCells& loaded, BakeFunction bake, std::function<void()> notify);
  /// Waits for the cells in hand, and no others.
  ~BackgroundBaker();

  /// Tells it where the camera is now. Never waits for a bake.
  void follow(const DVec3& eye);
  /// Pauses, or resumes and forgets a failure.
  void setPaused(bool paused);

  BakingProgress progress() const;
  /// Why it paused of its own accord, or nothing.
  std::string failure() const;

 private:
  void run();
  /// Plans anew and bakes the most urgent cells. Returns whether the camera may have a better answer now.
  bool work(std::unique_lock<std::mutex>& lock);

  GridCache& cache_;
  const LoadedCells& loaded_;
  const BakeFunction bake_;
  const std::function<void()> notify_;

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  std::optional<DVec3> eye_;
  DVec3 velocity_{0};
  Stopwatch sinceMove_;
  bool planIsStale_ = false;
  bool stopping_ = false;
  double secondsPerCell_ = 0;
  BakingProgress progress_;
  std::string failure_;
  std::thread thread_;  ///< last, so that it starts when the rest is ready
};

}  // namespace sightline

#include "core/pvs/runtime/background_baker.h"

#include <algorithm>

#include "core/support/parallel.h"
#include "core/support/thread_priority.h"

namespace sightline {
namespace {

/// A camera that has not moved for this many seconds stands still.
constexpr double kRestingTime = 0.5;
constexpr double kShortestFrame = 0.001;
/// A longer step between two frames is a jump, which says nothing about where the camera goes next.
constexpr double kLongestStep = 100;
/// The weight of the newest measurement in a running mean.
constexpr double kSmoothing = 0.4;

}  // namespace

BackgroundBaker::BackgroundBaker(GridCache& cache, const LoadedCells& loaded, BakeFunction bake,
                                 std::function<void()> notify)
    : cache_(cache), loaded_(loaded), bake_(std::move(bake)), notify_(std::move(notify)), thread_([this] { run(); }) {}

BackgroundBaker::~BackgroundBaker() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void BackgroundBaker::follow(const DVec3& eye) {
  const std::scoped_lock lock(mutex_);
  if (eye_ == eye) return;
  const double seconds = std::max(sinceMove_.seconds(), kShortestFrame);
  const DVec3 step = eye - eye_.value_or(eye);
  const bool continues = seconds < kRestingTime && glm::length(step) < kLongestStep;
  velocity_ = continues ? glm::mix(velocity_, step / seconds, kSmoothing) : DVec3(0);
  eye_ = eye;
  sinceMove_ = {};
  planIsStale_ = true;
  wake_.notify_one();
}

void BackgroundBaker::setPaused(bool paused) {
  const std::scoped_lock lock(mutex_);
  progress_.paused = paused;
  if (!paused) failure_.clear();
  wake_.notify_one();
}

BakingProgress BackgroundBaker::progress() const {
  const std::scoped_lock lock(mutex_);
  BakingProgress progress = progress_;
  // The thread may not have seen the latest move yet.
  if (progress.cellsQueued == 0 && eye_) {
    const std::optional<GridKey> own = cache_.grid().keyAt(*eye_);
    if (own && !cache_.has(*own) && improvesOn(loaded_, *eye_, cache_.grid().cell(*own))) progress.cellsQueued = 1;
  }
  progress.secondsLeft = static_cast<double>(progress.cellsQueued) * secondsPerCell_;
  return progress;
}

std::string BackgroundBaker::failure() const {
  const std::scoped_lock lock(mutex_);
  return failure_;
}

void BackgroundBaker::run() {
  lowerThreadPriority();
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [&] { return stopping_ || (!progress_.paused && (planIsStale_ || progress_.cellsQueued > 0)); });
    if (stopping_) return;
    bool hasNews = true;
    try {
      hasNews = work(lock);
    } catch (const std::exception& error) {
      if (!lock.owns_lock()) lock.lock();
      failure_ = error.what();
      progress_.paused = true;
    }
    if (!hasNews || stopping_) continue;
    lock.unlock();
    notify_();
    lock.lock();
  }
}

bool BackgroundBaker::work(std::unique_lock<std::mutex>& lock) {
  const EyeMotion motion{eye_.value_or(DVec3(0)), sinceMove_.seconds() < kRestingTime ? velocity_ : DVec3(0)};
  planIsStale_ = false;
  lock.unlock();
  std::vector<GridKey> plan = planBaking(motion, secondsPerCell_, cache_, loaded_);
  lock.lock();
  const bool wasBusy = progress_.cellsQueued > 0;
  progress_.cellsQueued = plan.size();
  if (plan.empty()) return wasBusy;

  // Half of the cores stay free for drawing.
  plan.resize(std::clamp<std::size_t>(threadLimit() / 2, 1, plan.size()));
  lock.unlock();
  const Stopwatch stopwatch;
  parallelFor(plan.size(),
              [&](std::size_t i) { cache_.add(plan[i], bake_(cache_.grid().cell(plan[i]), nullptr).set); });
  const double seconds = stopwatch.seconds() / static_cast<double>(plan.size());
  lock.lock();

  // The first bake also derives the occluders, so its time says nothing about the next.
  if (progress_.cellsDone > 0)
    secondsPerCell_ = secondsPerCell_ > 0 ? glm::mix(secondsPerCell_, seconds, kSmoothing) : seconds;
  progress_.cellsDone += plan.size();
  const DVec3 eye = eye_.value_or(motion.eye);
  return std::ranges::any_of(plan, [&](const GridKey& key) { return holds(cache_.grid().cell(key), eye); });
}

}  // namespace sightline

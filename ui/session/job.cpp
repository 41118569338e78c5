#include "ui/session/job.h"

#include <condition_variable>
#include <mutex>
#include <thread>

#include "core/support/stopwatch.h"

namespace sightline {
namespace {

/// Each wake costs a frame, which takes processor time from the work.
constexpr double kSecondsBetweenWakes = 0.25;

}  // namespace

class Task::Thread {
 public:
  Thread(std::function<void(const Progress&)> work, Wake wake)
      : wake_(std::move(wake)),
        thread_([this, work = std::move(work)](const std::stop_token& stop) { run(work, stop); }) {}

  void cancel() { thread_.request_stop(); }

  bool finished(double waitMilliseconds) {
    std::unique_lock lock(mutex_);
    return ended_.wait_for(lock, std::chrono::duration<double, std::milli>(waitMilliseconds),
                           [&] { return finished_; });
  }

  JobStatus status() {
    const std::scoped_lock lock(mutex_);
    return status_;
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void run(const std::function<void(const Progress&)>& work, const std::stop_token& stop) {
    try {
      work(Progress([&](std::string_view stage, double fraction) {
        record(stage, fraction);
        return !stop.stop_requested();
      }));
    } catch (...) {
      failure_ = std::current_exception();
    }
    {
      const std::scoped_lock lock(mutex_);
      finished_ = true;
    }
    ended_.notify_all();
    wake_();
  }

  void record(std::string_view stage, double fraction) {
    const std::scoped_lock lock(mutex_);
    const bool newStage = status_.advance(stage, fraction, sinceStart_.seconds());
    if (!newStage && sinceWake_.seconds() < kSecondsBetweenWakes) return;
    sinceWake_ = {};
    wake_();
  }

  Wake wake_;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool finished_ = false;
  JobStatus status_;
  Stopwatch sinceStart_;
  Stopwatch sinceWake_;
  std::exception_ptr failure_;
  std::jthread thread_;  ///< last, so that it starts after the rest is made and is joined before the rest goes
};

Task::Task(std::function<void(const Progress&)> work, Wake wake)
    : thread_(std::make_unique<Thread>(std::move(work), std::move(wake))) {}
Task::~Task() = default;

void Task::cancel() { thread_->cancel(); }
bool Task::finished(double waitMilliseconds) const { return thread_->finished(waitMilliseconds); }
JobStatus Task::status() const { return thread_->status(); }
void Task::rethrow() const { thread_->rethrow(); }

}  // namespace sightline

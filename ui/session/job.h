#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/support/job_status.h"
#include "core/support/progress.h"

namespace sightline {

/// Asks for another frame. Any thread may call it.
using Wake = std::function<void()>;

/// Work on a thread of its own, which wakes the viewer as it progresses and when it ends.
class Task {
 public:
  Task(std::function<void(const Progress&)> work, Wake wake);
  /// Cancels the work and waits for it.
  ~Task();

  void cancel();
  bool finished(double waitMilliseconds = 0) const;
  JobStatus status() const;
  /// Throws what the finished work threw, if anything.
  void rethrow() const;

 private:
  class Thread;
  std::unique_ptr<Thread> thread_;
};

/// A task that yields a value.
template <class Result>
class Job {
 public:
  Job(std::function<Result(const Progress&)> work, Wake wake)
      : task_([this, work = std::move(work)](const Progress& progress) { result_ = work(progress); }, std::move(wake)) {
  }

  Task& task() { return task_; }
  const Task& task() const { return task_; }

  /// The result of the finished job, or its exception.
  Result take() {
    task_.rethrow();
    return std::move(result_);
  }

 private:
  Result result_{};
  Task task_;
};

}  // namespace sightline

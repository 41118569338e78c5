#pragma once

#include <atomic>
#include <mutex>

#include "core/pvs/baking/journal.h"
#include "core/pvs/baking/worker.h"

namespace sightline {

/// Hands out the tasks of one stage that the journal lacks, and enters what comes back. Any thread may use it.
class TaskBoard {
 public:
  TaskBoard(Journal& journal, std::uint32_t stage, std::size_t taskCount, std::size_t workerCount);

  /// See `Exchange`.
  std::vector<Assignment> exchange(const std::vector<Entry>& finished, std::uint32_t wanted);
  double shareDone() const;

 private:
  Journal& journal_;
  const std::uint32_t stage_;
  const std::size_t taskCount_;
  const std::size_t workerCount_;
  std::mutex mutex_;
  std::uint32_t next_ = 0;
  std::atomic<std::size_t> done_ = 0;
};

}  // namespace sightline

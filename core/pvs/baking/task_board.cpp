#include "core/pvs/baking/task_board.h"

#include <algorithm>

namespace sightline {

TaskBoard::TaskBoard(Journal& journal, std::uint32_t stage, std::size_t taskCount, std::size_t workerCount)
    : journal_(journal), stage_(stage), taskCount_(taskCount), workerCount_(workerCount) {
  for (std::size_t task = 0; task < taskCount; ++task) done_ += journal.hasResult(stage, task) ? 1 : 0;
}

std::vector<Assignment> TaskBoard::exchange(const std::vector<Entry>& finished, std::uint32_t wanted) {
  const std::scoped_lock lock(mutex_);
  for (const Entry& entry : finished) {
    journal_.add(stage_, entry);
    done_ += entry.kind == Entry::Kind::Result ? 1 : 0;
  }
  // Batches shrink towards the end, so that the workers finish together.
  const std::size_t size = std::min<std::size_t>(wanted, 1 + (taskCount_ - next_) / (4 * workerCount_));
  std::vector<Assignment> batch;
  for (; batch.size() < size && next_ < taskCount_; ++next_)
    if (!journal_.hasResult(stage_, next_)) batch.push_back({next_, journal_.notesOf(stage_, next_)});
  return batch;
}

double TaskBoard::shareDone() const {
  return taskCount_ > 0 ? static_cast<double>(done_) / static_cast<double>(taskCount_) : 1;
}

}  // namespace sightline

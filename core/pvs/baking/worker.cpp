#include "core/pvs/baking/worker.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "core/support/parallel.h"
#include "core/support/stopwatch.h"

namespace sightline {
namespace {

constexpr double kSecondsBetweenReports = 1;
/// Long beside the round trip to the leader, and short beside a stage.
constexpr double kSecondsInBatch = 0.2;
constexpr std::uint32_t kMostTasksInBatch = 64;

/// One thread's share of a stage.
class Worker {
 public:
  Worker(const Stage& stage, const Exchange& exchange, const std::function<void()>& heartbeat)
      : stage_(stage), exchange_(exchange), heartbeat_(heartbeat) {}

  void run() {
    for (std::uint32_t wanted = 1;;) {
      const std::vector<Assignment> batch = report(wanted);
      if (batch.empty()) return;
      const Stopwatch stopwatch;
      for (const Assignment& assignment : batch) carryOut(assignment);
      wanted = stopwatch.seconds() < kSecondsInBatch ? std::min(2 * wanted, kMostTasksInBatch) : (wanted + 3) / 4;
    }
  }

 private:
  void carryOut(const Assignment& assignment) {
    const auto note = [&](std::string_view bytes) {
      notes_ += bytes;
      goOn(assignment.task);
    };
    const std::string result = stage_.compute({assignment.task, assignment.earlierNotes, note});
    notes_.clear();
    finished_.push_back(Entry::pack(assignment.task, Entry::Kind::Result, result));
    goOn(assignment.task);
  }

  void goOn(std::uint32_t task) {
    if (sinceReport_.seconds() > kSecondsBetweenReports) {
      if (!notes_.empty()) finished_.push_back(Entry::pack(task, Entry::Kind::Note, std::exchange(notes_, {})));
      report(0);
    }
    heartbeat_();
  }

  std::vector<Assignment> report(std::uint32_t wanted) {
    sinceReport_ = {};
    return exchange_(std::exchange(finished_, {}), wanted);
  }

  const Stage& stage_;
  const Exchange& exchange_;
  const std::function<void()>& heartbeat_;
  std::vector<Entry> finished_;
  std::string notes_;  ///< of the task in hand, since the last report
  Stopwatch sinceReport_;
};

}  // namespace

void workOn(const Stage& stage, const Exchange& exchange, const std::function<void()>& heartbeat) {
  std::exception_ptr failure;
  std::atomic<bool> hasFailed = false;
  const std::function<void()> heartbeatUnlessFailed = [&] {
    if (hasFailed) throw Cancelled();
    heartbeat();
  };
  parallelFor(static_cast<std::size_t>(threadLimit()), [&](std::size_t) {
    try {
      if (!hasFailed) Worker(stage, exchange, heartbeatUnlessFailed).run();
    } catch (...) {
      if (!hasFailed.exchange(true)) failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sightline

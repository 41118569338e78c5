#include "core/pvs/baking/stage_runners.h"

#include <future>

#include "core/pvs/baking/messages.h"
#include "core/pvs/baking/task_board.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

/// Serves the followers on a thread of its own, so that the leader's threads can work too.
class Server {
 public:
  Server(Ranks& ranks, const Exchange& exchange)
      : ended_(std::async(std::launch::async, serveFollowers, std::ref(ranks), exchange, stop_.get_token())) {}
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server() { stop_.request_stop(); }

  /// Whether all followers have left within this time. Throws what the thread has thrown.
  bool endsWithin(std::chrono::milliseconds time) const {
    if (ended_.wait_for(time) != std::future_status::ready) return false;
    ended_.get();
    return true;
  }

 private:
  std::stop_source stop_;
  std::shared_future<void> ended_;
};

void fillJournal(const Stage& stage, TaskBoard& board, Ranks& ranks, const Progress& progress) {
  const Exchange exchange = std::bind_front(&TaskBoard::exchange, &board);
  const Server server(ranks, exchange);
  const auto heartbeat = [&] {
    progress.report(stage.name, board.shareDone());
    server.endsWithin({});
  };
  heartbeat();
  workOn(stage, exchange, heartbeat);
  while (!server.endsWithin(std::chrono::milliseconds(100))) heartbeat();
  heartbeat();
}

}  // namespace

StageRunner runningAsLeader(Ranks& ranks, Journal& journal, const Progress& progress) {
  return [&, stagesRun = 0U](const Stage& stage) mutable {
    const std::uint32_t number = stagesRun++;
    TaskBoard board(journal, number, stage.taskCount, static_cast<std::size_t>(ranks.count()) * threadLimit());
    fillJournal(stage, board, ranks, progress);

    Ranks alone;
    const auto resultOf = [&](std::size_t task) { return journal.resultOf(number, task); };
    shareResults(stage.isLast ? alone : ranks, stage.taskCount, resultOf, [&](const Entry& result) {
      if (stage.isLast) progress.report("Writing the file", result.task / static_cast<double>(stage.taskCount));
      stage.take(result.task, result.unpacked());
    });
  };
}

StageRunner runningAsFollower(Ranks& ranks) {
  return [&ranks](const Stage& stage) {
    std::mutex oneAtATime;
    const Exchange exchange = [&](const std::vector<Entry>& finished, std::uint32_t wanted) {
      const std::scoped_lock lock(oneAtATime);
      return exchangeWithLeader(ranks, finished, wanted);
    };
    workOn(stage, exchange, [] {});
    takeLeave(ranks);
    if (stage.isLast) return;
    shareResults(ranks, stage.taskCount, {}, [&](const Entry& result) { stage.take(result.task, result.unpacked()); });
  };
}

}  // namespace sightline

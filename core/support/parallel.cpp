#include "core/support/parallel.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <future>
#include <optional>
#include <vector>

namespace sightline {

#ifdef __SANITIZE_THREAD__

// The thread sanitizer cannot see how oneTBB's library orders its tasks, and would report races that are none.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++) body(i);
  };
  std::vector<std::future<void>> threads(std::min<std::size_t>(count, threadLimit()));
  for (std::future<void>& thread : threads) thread = std::async(std::launch::async, work);
  for (std::future<void>& thread : threads) thread.get();
}

#else

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
  // In the default context, an exception in an enclosing loop would end this one early, without a word.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  // Isolation keeps a waiting thread from picking up an outer task, which might need a lock that it holds.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, body, context); });
}

#endif

void limitThreads(int count) {
  static std::optional<tbb::global_control> limit;
  limit.emplace(tbb::global_control::max_allowed_parallelism, count);
}

int threadLimit() {
  return static_cast<int>(tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

}  // namespace sightline

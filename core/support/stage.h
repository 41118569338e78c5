#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/support/progress.h"

namespace sightline {

/// One of a stage's tasks. A long one notes how far it has come, so that it need not start again after a crash.
struct StageTask {
  std::size_t index = 0;
  std::string_view earlierNotes;  ///< the first so many notes of an interrupted run, joined
  /// Throws `Cancelled` when the task should stop.
  std::function<void(std::string_view bytes)> note = [](std::string_view) {};
};

/// A step of a long job, as independent tasks. Their results are plain bytes, which can be saved or sent elsewhere.
struct Stage {
  std::string_view name;
  std::size_t taskCount = 0;
  /// Any thread of any process may call it, and gets the same bytes for the same index.
  std::function<std::string(const StageTask& task)> compute;
  /// Gets the results one by one, in order of index.
  std::function<void(std::size_t index, std::string_view result)> take;
  bool isLast = false;  ///< no later stage builds on it, so only one process takes its results
};

using StageRunner = std::function<void(const Stage& stage)>;

/// Runs stages on this process's threads, and saves nothing.
StageRunner runningInMemory(Progress progress = {});

}  // namespace sightline

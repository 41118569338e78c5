#include "core/support/stage.h"

#include <algorithm>
#include <vector>

#include "core/support/parallel.h"

namespace sightline {

StageRunner runningInMemory(Progress progress) {
  return [progress = std::move(progress)](const Stage& stage) {
    const auto batch = static_cast<std::size_t>(threadLimit()) * 16;
    for (std::size_t first = 0; first < stage.taskCount; first += batch) {
      progress.report(stage.name, static_cast<double>(first) / static_cast<double>(stage.taskCount));
      std::vector<std::string> results(std::min(batch, stage.taskCount - first));
      parallelFor(results.size(), [&](std::size_t i) { results[i] = stage.compute({.index = first + i}); });
      for (std::size_t i = 0; i < results.size(); ++i) stage.take(first + i, results[i]);
    }
  };
}

}  // namespace sightline

#include "core/pvs/baking/estimate.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <thread>

#include "core/pvs/baking/cell_tally.h"
#include "core/pvs/store/pvs_encoder.h"
#include "core/support/cpu_time.h"
#include "core/support/parallel.h"
#include "core/support/stopwatch.h"

namespace sightline {
namespace {

/// How much is sampled. A run is some neighbouring tasks: a file stores how neighbours differ.
struct Effort {
  std::size_t tasksInRun = 1;
  std::size_t fewestRuns = 0;
  std::size_t mostRuns = 0;
  double seconds = 0;  ///< after which no run starts beyond the fewest
};

constexpr Effort kGridEffort{.tasksInRun = 8, .fewestRuns = 16, .mostRuns = 128, .seconds = 5};
constexpr Effort kDistrictEffort{.tasksInRun = 2, .fewestRuns = 16, .mostRuns = 128, .seconds = 5};
constexpr Effort kGuessEffort{.tasksInRun = 1, .fewestRuns = 1, .mostRuns = 8, .seconds = 3};
constexpr std::size_t kFewestTasksToGuess = 500;

struct Run {
  std::size_t tasks = 0;
  double seconds = 0;
  std::vector<BakedCell> cells;
};

/// Numbers below `count`, in an order of which every beginning is evenly spread.
std::vector<std::size_t> spreadOver(std::size_t count, std::size_t most) {
  const std::size_t strata = std::min(count, most);
  std::vector<std::size_t> numbers;
  for (std::size_t step = std::bit_ceil(strata); step > 0; step /= 2)
    for (std::size_t after = step; after <= strata; after += 2 * step)
      numbers.push_back((2 * after - 1) * count / (2 * strata));
  return numbers;
}

std::vector<Run> sample(const CellTasks& tasks, const Effort& effort, const Progress& progress) {
  const auto chosen = spreadOver((tasks.count() + effort.tasksInRun - 1) / effort.tasksInRun, effort.mostRuns);
  std::vector<Run> runs(chosen.size());
  std::atomic<std::size_t> started = 0;
  const Stopwatch sinceStart;
  const auto heartbeat = [&](std::string_view) {
    const auto shareOf = [&](std::size_t all) { return static_cast<double>(started) / static_cast<double>(all); };
    const double untilEnough = std::min(shareOf(effort.fewestRuns), sinceStart.seconds() / effort.seconds);
    progress.report("Sampling cells", std::max(shareOf(runs.size()), untilEnough));
  };
  parallelFor(runs.size(), [&](std::size_t) {
    if (started >= effort.fewestRuns && sinceStart.seconds() > effort.seconds) return;
    const std::size_t turn = started++;
    const std::size_t first = chosen[turn] * effort.tasksInRun;
    Run& run = runs[turn];
    const Stopwatch stopwatch;
    for (; run.tasks < std::min(effort.tasksInRun, tasks.count() - first); ++run.tasks)
      std::ranges::move(tasks.bake({.index = first + run.tasks, .note = heartbeat}), std::back_inserter(run.cells));
    run.seconds = stopwatch.seconds();
  });
  runs.resize(started);
  return runs;
}

/// The whole bake, as a multiple of the sample.
double scaleOf(const std::vector<Run>& runs, const CellTasks& tasks) {
  std::size_t sampled = 0;
  for (const Run& run : runs) sampled += run.tasks;
  return static_cast<double>(tasks.count()) / static_cast<double>(std::max<std::size_t>(sampled, 1));
}

double secondsOfAll(const std::vector<Run>& runs, const CellTasks& tasks) {
  double seconds = 0;
  for (const Run& run : runs) seconds += run.seconds;
  const auto threads = std::min<std::size_t>(
      {static_cast<std::size_t>(threadLimit()), std::thread::hardware_concurrency(), tasks.count()});
  return seconds * scaleOf(runs, tasks) / static_cast<double>(std::max<std::size_t>(threads, 1));
}

/// Of a file that holds up to so many cells of each run.
double fileSize(const Scene& scene, const std::vector<Run>& runs, std::size_t cellsOfRun) {
  PvsEncoder encoder({}, moverStartsOf(scene), [](std::string_view) {});
  for (const Run& run : runs)
    for (const BakedCell& baked : std::span(run.cells).first(std::min(cellsOfRun, run.cells.size())))
      encoder.add(baked.cell, baked.set);
  return static_cast<double>(encoder.finish());
}

/// The first cell of each run is stored whole. In the real file only a few in each block are, and the rest cost what
/// the runs' later cells do.
double bytesOfAll(const Scene& scene, const std::vector<Run>& runs, double sampledCells, double cells) {
  constexpr double kWholeSetsInBlock = 2;
  const double empty = fileSize(scene, runs, 0);
  const double firsts = fileSize(scene, runs, 1);
  const double sampled = fileSize(scene, runs, SIZE_MAX);
  const auto runCount = static_cast<double>(runs.size());
  if (cells <= sampledCells || sampledCells <= runCount) return empty + (sampled - empty) * cells / sampledCells;
  const double wholeSets = std::ceil(cells / DeltaStore::kCellsPerBlock) * kWholeSetsInBlock;
  return empty + (firsts - empty) / runCount * wholeSets + (sampled - firsts) / (sampledCells - runCount) * cells;
}

}  // namespace

BakeReport estimateBake(const World& world, const BakeSettings& settings, const Progress& progress) {
  const Stopwatch stopwatch;
  const double cpuAtStart = cpuSeconds();
  const CellTasks tasks(world, settings, runningInMemory(progress));
  const double layoutSeconds = stopwatch.seconds();
  const double cpuAfterLayout = cpuSeconds();
  const std::vector<Run> runs = sample(tasks, settings.cellSize ? kGridEffort : kDistrictEffort, progress);
  const double cpuOfSample = cpuSeconds() - cpuAfterLayout;

  CellTally tally(world.scene());
  for (const Run& run : runs)
    for (const BakedCell& baked : run.cells) tally.add(baked.set);
  const double scale = scaleOf(runs, tasks);
  const auto sampledCells = static_cast<double>(tally.cells());
  const double cells = std::round(sampledCells * scale);
  return {.cells = static_cast<std::size_t>(cells),
          .bytes = static_cast<std::size_t>(bytesOfAll(world.scene(), runs, sampledCells, cells)),
          .seconds = layoutSeconds + secondsOfAll(runs, tasks),
          .cpuSeconds = cpuAfterLayout - cpuAtStart + cpuOfSample * scale,
          .hiddenFraction = tally.hiddenFraction(),
          .sampledCells = tally.cells()};
}

double guessSeconds(const CellTasks& tasks, const Progress& progress) {
  return tasks.count() < kFewestTasksToGuess ? 0 : secondsOfAll(sample(tasks, kGuessEffort, progress), tasks);
}

}  // namespace sightline

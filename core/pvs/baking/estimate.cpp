#include "core/pvs/baking/estimate.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <future>
#include <mutex>
#include <numeric>
#include <thread>

#include "core/pvs/layout/bake_budget.h"
#include "core/pvs/store/pvs_encoder.h"
#include "core/support/cpu_time.h"
#include "core/support/parallel.h"
#include "core/support/stopwatch.h"

namespace sightline {
namespace {

/// Tiles of ground that are surveyed: in a second or two.
constexpr std::size_t kMostTiles = 2000;
/// Neighbours in a grid are sampled together, because a file stores how they differ.
constexpr std::size_t kTasksInRun = 8;
constexpr std::size_t kMostRuns = 128;
constexpr std::size_t kMostProbes = 400;
/// Runs or probes, which are enough once the usual time has passed.
constexpr std::size_t kEnoughSamples = 32;

/// Cells that follow each other in a file, each of which stands for `count` cells of the whole bake.
struct Run {
  std::vector<BakedCell> cells;
  double count = 0;
};

/// The whole bake, as one sample sees it.
struct Extrapolation {
  std::vector<Run> runs;
  double cpuSeconds = 0;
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

double threadsFor(double tasks) {
  const auto cores = static_cast<double>(std::thread::hardware_concurrency());
  return std::max(std::min({static_cast<double>(threadLimit()), cores, tasks}), 1.0);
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

class BakeEstimate::Sampler {
 public:
  Sampler(const World& world, BakeSettings settings, double usualSeconds)
      : world_(world),
        settings_(std::move(settings)),
        usualSeconds_(usualSeconds),
        ended_(std::async(std::launch::async, [this] { run(); })) {}
  ~Sampler() { stopping_ = true; }

  bool endsWithin(std::chrono::milliseconds time) const { return ended_.wait_for(time) == std::future_status::ready; }

  BakeReport report(double mostSeconds, const Progress& progress) {
    while (!endsWithin(std::chrono::milliseconds(50)) && sinceStart_.seconds() < mostSeconds)
      progress.report("Sampling cells", sinceStart_.seconds() / mostSeconds);
    if (endsWithin({})) ended_.get();
    stopping_ = true;
    const std::scoped_lock lock(mutex_);
    if (runs_.empty() && firstProbes_.empty() && probes_.empty())
      return {.seconds = sinceStart_.seconds(), .cpuSeconds = cpuSeconds() - cpuAtStart_};
    return reportOf(layout_ ? fromProbes() : fromRuns());
  }

 private:
  void run() {
    const BakeFunction bake = timed(methodOf(world_, settings_));
    if (!settings_.cellSize || settings_.eyes.empty()) world_.rays();
    const double indexing = cpuSeconds() - cpuAtStart_;
    const StageRunner survey = runningInMemory(Progress([this](std::string_view, double) { return !stopping_; }));
    const auto noteSetUp = [&](double share) {
      share_ = share;
      cpuOfSetUp_ = indexing + (cpuSeconds() - cpuAtStart_ - indexing) / share;
    };
    if (settings_.cellSize) {
      const CellGrid grid(world_.scene().bounds, *settings_.cellSize);
      const GridCoverage coverage = gridCoverage(world_, grid, settings_, survey, kMostTiles);
      noteSetUp(coverage.share);
      sampleGrid(grid, coverage.keys, bake);
    } else {
      const Coverage coverage = adaptiveCoverage(world_, settings_, survey, kMostTiles);
      noteSetUp(coverage.share);
      sampleDistricts(layout_.emplace(world_, coverage, budget_.finestWidth), bake);
    }
  }

  BakeFunction timed(BakeFunction bake) {
    return [this, bake = std::move(bake)](const ViewCell& cell, const VisibleSet* parent) {
      if (stopping_) throw Cancelled();
      const double start = threadCpuSeconds();
      BakedSet baked = bake(cell, parent);
      const std::scoped_lock lock(mutex_);
      timings_.push_back({baked.cost, threadCpuSeconds() - start});
      return baked;
    };
  }

  /// Takes samples in order of number, until there are enough.
  void sample(std::size_t most, const std::function<void(std::size_t number)>& take) const {
    std::atomic<std::size_t> started = 0;
    const Stopwatch stopwatch;
    parallelFor(most, [&](std::size_t) {
      if (started < kEnoughSamples || stopwatch.seconds() < usualSeconds_) take(started++);
    });
  }

  void sampleGrid(const CellGrid& grid, std::span<const GridKey> keys, const BakeFunction& bake) {
    gridCells_ = static_cast<double>(keys.size()) / share_;
    const std::vector<std::size_t> chosen = spreadOver((keys.size() + kTasksInRun - 1) / kTasksInRun, kMostRuns);
    sample(chosen.size(), [&](std::size_t number) {
      const std::span<const GridKey> rest = keys.subspan(chosen[number] * kTasksInRun);
      for (const GridKey& key : rest.first(std::min(kTasksInRun, rest.size()))) {
        BakedSet baked = bake(grid.cell(key), nullptr);
        const std::scoped_lock lock(mutex_);
        runs_.resize(std::max(runs_.size(), number + 1));
        runs_[number].cells.push_back({grid.cell(key), std::move(baked.set)});
      }
    });
  }

  /// As `chooseGrain` does. The first probes serve until there is one of the right size.
  void sampleDistricts(const AdaptiveCells& layout, const BakeFunction& bake) {
    const auto probeInto = [&](std::vector<Probe>& probes, double parentWeight) {
      return [&, parentWeight](std::size_t number) {
        Probe probe = layout.probe(number, parentWeight, bake);
        const std::scoped_lock lock(mutex_);
        probes.push_back(std::move(probe));
      };
    };
    double parentWeight = 0;
    if (!std::isinf(budget_.cost)) {
      sample(kFirstProbes, probeInto(firstProbes_, kFirstParentWeight));
      parentWeight = chooseParentWeight(layout, budget_, firstProbes_);
    }
    sample(kMostProbes, probeInto(probes_, parentWeight));
  }

  /// A few cells also wait for the occluders to be derived, which a bake does only once.
  double cpuSecondsFor(double cost) const {
    std::vector<Timing> timings = timings_;
    std::ranges::sort(timings, {}, [](const Timing& timing) { return timing.seconds / timing.cost; });
    const std::size_t usual = (timings.size() * 3 + 3) / 4;
    Timing sum;
    for (const Timing& timing : std::span(timings).first(usual))
      sum = {sum.cost + timing.cost, sum.seconds + timing.seconds};
    const double rate = sum.seconds / sum.cost;
    double waiting = 0;
    for (const Timing& timing : std::span(timings).subspan(usual)) waiting += timing.seconds - rate * timing.cost;
    return rate * cost + waiting;
  }

  Extrapolation fromRuns() const {
    double cost = 0;
    for (const Timing& timing : timings_) cost += timing.cost;
    Extrapolation whole{runs_, cpuSecondsFor(cost * gridCells_ / static_cast<double>(timings_.size()))};
    std::erase_if(whole.runs, [](const Run& run) { return run.cells.empty(); });
    double sampled = 0;
    for (const Run& run : whole.runs) sampled += static_cast<double>(run.cells.size());
    for (Run& run : whole.runs) run.count = gridCells_ * static_cast<double>(run.cells.size()) / sampled;
    return whole;
  }

  /// A child differs from its parent about as much as from a neighbour.
  Extrapolation fromProbes() const {
    const std::vector<Probe>& probes = probes_.empty() ? firstProbes_ : probes_;
    const Grain grain{.threshold = chooseThreshold(budget_, probes)};
    Extrapolation whole{.cpuSeconds = cpuSecondsFor(costOf(probes, grain))};
    for (const Probe& probe : probes) {
      const double parents = probe.count / static_cast<double>(probes.size());
      // The real children may be smaller than the probe's, so any saving counts, and a child that was not cut says
      // nothing.
      const bool maySave =
          probe.child.set.size() < probe.parent.set.size() || (!probe.isChildCut && probe.mostChildren > 1);
      const double children = maySave ? childrenOf(probe, grain) : 0;
      if (children > 0) whole.runs.push_back({{probe.parent, probe.child}, parents * children});
      if (children == 0 || probe.isTall) whole.runs.push_back({{probe.parent}, parents});
    }
    return whole;
  }

  BakeReport reportOf(const Extrapolation& whole) const {
    const Scene& scene = world_.scene();
    const SetWeigher weigher(scene);
    double cells = 0;
    double sampled = 0;
    double kept = 0;
    for (const auto& [inRun, count] : whole.runs) {
      cells += count;
      sampled += static_cast<double>(inRun.size());
      kept += count * weigher.trianglesIn(inRun.back().set);
    }
    const double cpu = cpuOfSetUp_ + whole.cpuSeconds;
    return {.cells = static_cast<std::size_t>(std::max(std::round(cells), 1.0)),
            .bytes = static_cast<std::size_t>(bytesOfAll(scene, whole.runs, sampled, cells)),
            .seconds = cpu / threadsFor(layout_ ? layout_->totalDistricts() : cells),
            .cpuSeconds = cpu,
            .hiddenFraction = 1 - kept / cells / static_cast<double>(std::max<std::uint64_t>(scene.triangleCount, 1)),
            .sampledCells = timings_.size()};
  }

  struct Timing {
    double cost = 0;
    double seconds = 0;
  };

  const World& world_;
  const BakeSettings settings_;
  const double usualSeconds_;
  const BakeBudget budget_ = BakeBudget::of(settings_);
  const Stopwatch sinceStart_;
  const double cpuAtStart_ = cpuSeconds();
  std::atomic<bool> stopping_ = false;

  // These are set before the first cell is baked.
  double share_ = 1;  ///< of the ground that was surveyed
  double cpuOfSetUp_ = 0;
  double gridCells_ = 0;
  std::optional<AdaptiveCells> layout_;

  std::mutex mutex_;  ///< guards the samples
  std::vector<Timing> timings_;
  std::vector<Run> runs_;
  std::vector<Probe> firstProbes_;
  std::vector<Probe> probes_;

  std::shared_future<void> ended_;  ///< last, so that the thread starts after the rest and ends before it
};

BakeEstimate::BakeEstimate(const World& world, const BakeSettings& settings, double usualSeconds)
    : sampler_(std::make_unique<Sampler>(world, settings, usualSeconds)) {}

BakeEstimate::~BakeEstimate() = default;

BakeReport BakeEstimate::report(double mostSeconds, const Progress& progress) {
  return sampler_->report(mostSeconds, progress);
}

bool BakeEstimate::isBusy() const { return !sampler_->endsWithin({}); }

double guessSeconds(const CellTasks& tasks, const Progress& progress) {
  constexpr std::size_t kFewestTasks = 500;
  constexpr std::size_t kMostSamples = 8;
  constexpr double kSeconds = 3;
  if (tasks.count() < kFewestTasks) return 0;
  const std::vector<std::size_t> chosen = spreadOver(tasks.count(), kMostSamples);
  std::vector<double> seconds(chosen.size());
  std::atomic<std::size_t> started = 0;
  const Stopwatch sinceStart;
  const auto heartbeat = [&](std::string_view) { progress.report("Sampling cells", sinceStart.seconds() / kSeconds); };
  parallelFor(chosen.size(), [&](std::size_t) {
    if (sinceStart.seconds() > kSeconds) return;
    const std::size_t turn = started++;
    const Stopwatch stopwatch;
    tasks.bake({.index = chosen[turn], .note = heartbeat});
    seconds[turn] = stopwatch.seconds();
  });
  const auto count = static_cast<double>(tasks.count());
  const double mean =
      std::accumulate(seconds.begin(), seconds.end(), 0.0) / static_cast<double>(std::max<std::size_t>(started, 1));
  return mean * count / threadsFor(count);
}

}  // namespace sightline

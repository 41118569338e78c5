#include "core/pvs/bake_scene.h"

#include <algorithm>
#include <atomic>
#include <ctime>

#include "core/culling/scene_limit.h"
#include "core/pvs/layout/adaptive_cells.h"
#include "core/pvs/layout/coverage.h"
#include "core/pvs/store/pvs_file.h"
#include "core/support/files.h"
#include "core/support/parallel.h"
#include "core/support/stopwatch.h"

namespace sightline {
namespace {

/// Independent pieces of a bake, each of which gives some cells.
struct Jobs {
  std::size_t count = 0;
  std::function<std::vector<BakedCell>(std::size_t job, const BakeFunction& bake)> run;
};

Jobs gridJobs(const World& world, float cellSize, const BakeSettings& settings, const Progress& progress) {
  const CellGrid grid(world.scene().bounds, cellSize);
  std::vector<GridKey> keys = gridCoverage(world, grid, settings, progress);
  return {keys.size(), [grid, keys = std::move(keys)](std::size_t job, const BakeFunction& bake) {
            const ViewCell cell = grid.cell(keys[job]);
            return std::vector<BakedCell>{{cell, bake(cell, nullptr)}};
          }};
}

Jobs adaptiveJobs(const World& world, const BakeSettings& settings, const Progress& progress) {
  const Coverage coverage = adaptiveCoverage(world, settings, progress);
  AdaptiveCells layout(world, coverage.eyes, coverage.finestWidth);
  return {layout.districtCount(), [layout = std::move(layout)](std::size_t job, const BakeFunction& bake) {
            return layout.bakeDistrict(job, bake);
          }};
}

/// Runs the jobs in parallel and hands their cells over in order. Batches bound how many whole sets exist at once.
void runJobs(const Jobs& jobs, const BakeFunction& bake, const Progress& progress,
             const std::function<void(const BakedCell&)>& take) {
  std::atomic<std::size_t> done = 0;
  const BakeFunction bakeUnlessCancelled = [&](const ViewCell& cell, const VisibleSet* parent) {
    progress.report("Baking cells", static_cast<double>(done) / static_cast<double>(jobs.count));
    return bake(cell, parent);
  };

  const auto batch = static_cast<std::size_t>(threadLimit()) * 64;
  for (std::size_t first = 0; first < jobs.count; first += batch) {
    std::vector<std::vector<BakedCell>> results(std::min(batch, jobs.count - first));
    parallelFor(results.size(), [&](std::size_t i) {
      results[i] = jobs.run(first + i, bakeUnlessCancelled);
      ++done;
    });
    for (const std::vector<BakedCell>& cells : results) std::ranges::for_each(cells, take);
  }
  progress.report("Baking cells", 1);
}

}  // namespace

BakeReport bakeToFile(const World& world, const BakeSettings& settings, const std::string& file,
                      const Progress& progress) {
  checkWritable(file);
  if (isTooLargeForOccluders(world.scene()) && settings.eyes.empty() && !settings.region)
    throw InputError(world.scene().notes.name,
                     "too large to bake whole; bake a path or a region, or use the zone culler");
  const Stopwatch stopwatch;
  const std::clock_t cpuAtStart = std::clock();
  const Scene& scene = world.scene();
  const Jobs jobs = settings.cellSize ? gridJobs(world, *settings.cellSize, settings, progress)
                                      : adaptiveJobs(world, settings, progress);

  BakedCells cells = emptyCellsFor(scene);
  const SetWeigher weigher(scene);
  double trianglesKept = 0;
  runJobs(jobs, settings.bake ? settings.bake : extendedProjections(world), progress, [&](const BakedCell& baked) {
    cells.store.add(baked.cell, baked.set);
    trianglesKept += weigher.trianglesIn(baked.set);
  });

  const std::string bytes = encodePvs(cells);
  writeFileAtomically(file, bytes);
  const double allTriangles = static_cast<double>(scene.triangleCount) * static_cast<double>(cells.store.size());
  return {.cells = cells.store.size(),
          .bytes = bytes.size(),
          .seconds = stopwatch.seconds(),
          .cpuSeconds = static_cast<double>(std::clock() - cpuAtStart) / CLOCKS_PER_SEC,
          .hiddenFraction = allTriangles > 0 ? 1 - trianglesKept / allTriangles : 0};
}

std::string pvsFileBeside(const std::string& sceneFile) {
  constexpr std::string_view kDemoPrefix = "demo:";
  if (sceneFile.starts_with(kDemoPrefix)) return "demo-" + sceneFile.substr(kDemoPrefix.size()) + ".pvs";
  const std::size_t nameStart = sceneFile.rfind('/') + 1;
  const std::size_t dot = sceneFile.rfind('.');
  return sceneFile.substr(0, dot > nameStart ? dot : std::string::npos) + ".pvs";
}

}  // namespace sightline

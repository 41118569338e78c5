#include "core/pvs/baking/cell_tasks.h"

#include "core/culling/scene_limit.h"
#include "core/pvs/layout/bake_budget.h"
#include "core/pvs/store/cell_bytes.h"

namespace sightline {
namespace {

constexpr std::string_view kOrigin = "the bake's saved progress";

void writeBaked(ByteWriter& out, const BakedCell& baked) {
  writeCell(out, baked.cell);
  writeMembers(out, baked.set);
}

BakedCell readBaked(ByteReader& in) { return {readCell(in), readMembers(in, UINT32_MAX)}; }

}  // namespace

BakeFunction methodOf(const World& world, const BakeSettings& settings) {
  if (isTooLargeForOccluders(world.scene()) && settings.eyes.empty() && !settings.region)
    throw InputError(world.scene().notes.name,
                     "too large to bake whole; bake a path or a region, or use the zone culler");
  if (settings.bake) return settings.bake;
  // Asked for by a task, the shared meshes would be derived on one thread while the others wait.
  world.lazyOccluders();
  return settings.exact ? exactVisibility(world) : extendedProjections(world);
}

CellTasks::CellTasks(const World& world, const BakeSettings& settings, const StageRunner& run)
    : bake_(methodOf(world, settings)) {
  if (settings.cellSize)
    layGrid(world, settings, CellGrid(world.scene().bounds, *settings.cellSize), run);
  else
    layDistricts(world, settings, run);
}

void CellTasks::layGrid(const World& world, const BakeSettings& settings, const CellGrid& grid,
                        const StageRunner& run) {
  GridCoverage coverage = gridCoverage(world, grid, settings, run);
  count_ = coverage.keys.size();
  places_ = std::move(coverage.places);
  cellsOf_ = [grid, keys = std::move(coverage.keys)](std::size_t task, const BakeFunction& bake) {
    const ViewCell cell = grid.cell(keys[task]);
    return std::vector<BakedCell>{{cell, bake(cell, nullptr).set}};
  };
}

void CellTasks::layDistricts(const World& world, const BakeSettings& settings, const StageRunner& run) {
  const BakeBudget budget = BakeBudget::of(settings);
  const Coverage coverage = adaptiveCoverage(world, settings, run);
  AdaptiveCells layout(world, coverage, budget.finestWidth);
  const Grain grain = chooseGrain(layout, budget, bake_, run);
  count_ = layout.districtCount();
  places_ = placesAmong(coverage.eyes);
  cellsOf_ = [layout = std::move(layout), grain](std::size_t task, const BakeFunction& bake) {
    return layout.bakeDistrict(task, grain, bake);
  };
}

std::vector<BakedCell> CellTasks::bake(const StageTask& task) const {
  ByteReader earlier(task.earlierNotes, kOrigin);
  return cellsOf_(task.index, [&](const ViewCell& cell, const VisibleSet* parent) {
    // A task asks for the same cells in the same order every time.
    if (earlier.left() > 0) {
      BakedCell noted = readBaked(earlier);
      if (const float cost = earlier.f32(); noted.cell == cell) return BakedSet{std::move(noted.set), cost};
    }
    BakedSet baked = bake_(cell, parent);
    ByteWriter note;
    writeBaked(note, {cell, baked.set});
    note.f32(baked.cost);
    task.note(note.bytes());
    return baked;
  });
}

Stage CellTasks::stage(std::function<void(const BakedCell&)> take) const {
  const auto compute = [this](const StageTask& task) {
    ByteWriter out;
    for (const BakedCell& baked : bake(task)) writeBaked(out, baked);
    return out.bytes();
  };
  const auto takeCells = [take = std::move(take)](std::size_t, std::string_view result) {
    for (ByteReader in(result, kOrigin); in.left() > 0;) take(readBaked(in));
  };
  return {.name = "Baking cells", .taskCount = count_, .compute = compute, .take = takeCells, .isLast = true};
}

}  // namespace sightline

#include "core/pvs/baking/cell_tasks.h"

#include "core/culling/scene_limit.h"
#include "core/pvs/layout/coverage.h"
#include "core/pvs/store/cell_bytes.h"

namespace sightline {
namespace {

constexpr std::string_view kOrigin = "the bake's saved progress";

void writeBaked(ByteWriter& out, const BakedCell& baked) {
  writeCell(out, baked.cell);
  writeMembers(out, baked.set);
}

BakedCell readBaked(ByteReader& in) { return {readCell(in), readMembers(in, UINT32_MAX)}; }

BakeFunction methodOf(const World& world, const BakeSettings& settings) {
  if (settings.bake) return settings.bake;
  // Asked for by a task, the shared meshes would be derived on one thread while the others wait.
  world.lazyOccluders();
  return settings.exact ? exactVisibility(world) : extendedProjections(world);
}

}  // namespace

CellTasks::CellTasks(const World& world, const BakeSettings& settings, const StageRunner& run) {
  if (isTooLargeForOccluders(world.scene()) && settings.eyes.empty() && !settings.region)
    throw InputError(world.scene().notes.name,
                     "too large to bake whole; bake a path or a region, or use the zone culler");
  if (settings.cellSize) {
    const CellGrid grid(world.scene().bounds, *settings.cellSize);
    std::vector<GridKey> keys = gridCoverage(world, grid, settings, run);
    count_ = keys.size();
    cellsOf_ = [grid, keys = std::move(keys)](std::size_t task, const BakeFunction& bake) {
      const ViewCell cell = grid.cell(keys[task]);
      return std::vector<BakedCell>{{cell, bake(cell, nullptr)}};
    };
  } else {
    const Coverage coverage = adaptiveCoverage(world, settings, run);
    AdaptiveCells layout(world, coverage.eyes, coverage.finestWidth);
    count_ = layout.districtCount();
    cellsOf_ = std::bind_front(&AdaptiveCells::bakeDistrict, std::move(layout));
  }
  bake_ = methodOf(world, settings);
}

std::vector<BakedCell> CellTasks::bake(const StageTask& task) const {
  ByteReader earlier(task.earlierNotes, kOrigin);
  return cellsOf_(task.index, [&](const ViewCell& cell, const VisibleSet* parent) {
    // A task asks for the same cells in the same order every time.
    if (earlier.left() > 0)
      if (BakedCell noted = readBaked(earlier); noted.cell == cell) return std::move(noted.set);
    BakedCell baked{cell, bake_(cell, parent)};
    ByteWriter note;
    writeBaked(note, baked);
    task.note(note.bytes());
    return std::move(baked.set);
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

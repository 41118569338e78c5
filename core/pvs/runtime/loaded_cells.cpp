#include "core/pvs/runtime/loaded_cells.h"

#include <utility>

#include "core/pvs/layout/cell_grid.h"
#include "core/pvs/store/cell_bounds.h"

namespace sightline {

LoadedCells::LoadedCells(std::optional<PvsFile> file) : file_(std::move(file)) {
  if (!file_) return;
  const std::span<const BlockEntry> blocks = file_->blocks();
  std::vector<Box> boxes;
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    boxes.insert(boxes.end(), blocks[block].bounds.begin(), blocks[block].bounds.end());
    blockOfBounds_.resize(boxes.size(), block);
  }
  bounds_ = BoxList(std::move(boxes));
}

template <class Use>
void LoadedCells::withFile(const Use& use) const {
  const std::scoped_lock lock(mutex_);
  try {
    if (file_ && !damage_) use(*file_);
  } catch (const InputError& error) {
    damage_ = error;
  }
}

/// Visits the cells that reach into the area, in the file's order.
template <class Visit>
void LoadedCells::search(const PvsFile& file, const Box& area, const Visit& visit) const {
  std::optional<std::size_t> searched;
  bounds_.search(area, [&](std::size_t box) {
    const std::size_t block = blockOfBounds_[box];
    if (std::exchange(searched, block) == block) return;
    const BlockCells& inBlock = cells_.get(block, [&] {
      const std::vector<ViewCell> cells = file.readCells(block);
      return BlockCells{cells, BoxList(reachOfEach(cells))};
    });
    inBlock.reach.search(area, [&](std::size_t i) { visit(Found{inBlock.cells[i], block, idAt<CellId>(i)}); });
  });
}

std::optional<LoadedCells::Found> LoadedCells::smallestHolding(const PvsFile& file, const DVec3& eye) const {
  std::optional<Found> best;
  search(file, {Vec3(eye), Vec3(eye)}, [&](const Found& found) {
    if ((!best || found.cell.volume() < best->cell.volume()) && holds(found.cell, eye)) best = found;
  });
  return best;
}

std::optional<ViewCell> LoadedCells::find(const DVec3& eye) const {
  std::optional<ViewCell> cell;
  withFile([&](const PvsFile& file) {
    if (const std::optional<Found> found = smallestHolding(file, eye)) cell = found->cell;
  });
  return cell;
}

std::optional<ViewCell> LoadedCells::enter(const DVec3& eye, CurrentSet& current) {
  std::optional<ViewCell> cell;
  withFile([&](const PvsFile& file) {
    const std::optional<Found> found = smallestHolding(file, eye);
    if (!found) return;
    const std::size_t block = found->block;
    if (std::exchange(enteredBlock_, block) != block) current.clear();
    current.moveTo(sets_.get(block, [&] { return file.readBlock(block); }), found->idInBlock);
    cell = found->cell;
  });
  return cell;
}

std::vector<ViewCell> LoadedCells::cellsIn(const Box& area) const {
  std::vector<ViewCell> cells;
  withFile([&](const PvsFile& file) { search(file, area, [&](const Found& found) { cells.push_back(found.cell); }); });
  return cells;
}

const PvsFile* LoadedCells::file() const {
  const PvsFile* sound = nullptr;
  withFile([&](const PvsFile& file) { sound = &file; });
  return sound;
}

std::optional<InputError> LoadedCells::damage() const {
  const std::scoped_lock lock(mutex_);
  return damage_;
}

}  // namespace sightline

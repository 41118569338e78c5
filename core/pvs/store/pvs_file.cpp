#include "core/pvs/store/pvs_file.h"

#include <algorithm>

#include "core/pvs/store/cell_bounds.h"
#include "core/pvs/store/section_bytes.h"

namespace sightline {

PvsFile::PvsFile(InputFile file)
    : file_(std::move(file)),
      directory_(readDirectory(file_)),
      movers_(decodeMovers({readSection(file_, directory_.movers), file_.name()}, stamp())) {
  if (directory_.cellTable) loadCellTable(*directory_.cellTable);
  if (directory_.cellTable || file_.size() <= kLargestCheckedWhole) checkEveryBlock();
}

void PvsFile::loadCellTable(const Section& table) {
  cellTable_ = decodeCellTable({readSection(file_, table), file_.name()}, cellCount());
  for (std::size_t i = 0; i < blocks().size(); ++i) directory_.blocks[i].bounds = boundsOfBlock(readCells(i));
}

std::size_t PvsFile::cellCount() const {
  std::size_t count = 0;
  for (const BlockEntry& block : blocks()) count += block.cellCount;
  return count;
}

std::vector<ViewCell> PvsFile::readCells(std::size_t block) const {
  const BlockEntry& entry = blocks()[block];
  if (!directory_.cellTable) return decodeCells(readSection(file_, entry.cells), file_.name(), entry.cellCount);
  const std::span cells = std::span(cellTable_).subspan(block * DeltaStore::kCellsPerBlock, entry.cellCount);
  return {cells.begin(), cells.end()};
}

DeltaStore PvsFile::readBlock(std::size_t block) const {
  return decodeSets({readSection(file_, blocks()[block].sets), file_.name()}, readCells(block), stamp());
}

void PvsFile::forEachCell(const std::function<void(const ViewCell&, const VisibleSet&)>& visit) const {
  for (std::size_t block = 0; block < blocks().size(); ++block) {
    const DeltaStore store = readBlock(block);
    for (std::size_t i = 0; i < store.size(); ++i) visit(store.entries()[i].cell, store.setOf(idAt<CellId>(i)));
  }
}

void PvsFile::checkEveryBlock() const {
  std::vector<Section> sections;
  sections.reserve(2 * blocks().size());
  for (const BlockEntry& block : blocks()) {
    if (!directory_.cellTable) sections.push_back(block.cells);
    sections.push_back(block.sets);
  }
  checkSections(file_, sections);
}

std::vector<ObjectId> PvsFile::objectsAtStart(const VisibleSet& set) const {
  std::vector<ObjectId> objects;
  for (const std::uint32_t member : set)
    if (member < stamp().objectCount) objects.push_back(idAt<ObjectId>(member));
  for (const MoverStart& mover : movers_)
    if (std::ranges::binary_search(set, stamp().objectCount + indexOf(mover.region))) objects.push_back(mover.object);
  std::ranges::sort(objects);
  return objects;
}

PvsFile openPvsFor(const Scene& scene, const std::string& path) {
  PvsFile file{InputFile(path)};
  checkBakedFor(scene, file.stamp(), path);
  return file;
}

}  // namespace sightline

#include "core/pvs/store/pvs_writer.h"

#include "core/pvs/store/pvs_file.h"
#include "core/support/files.h"

namespace sightline {

struct PvsWriter::State {
  BakedCells cells;
  std::string file;
};

PvsWriter::PvsWriter(const Scene& scene, const std::string& file) : state_(new State{emptyCellsFor(scene), file}) {}
PvsWriter::~PvsWriter() = default;

void PvsWriter::add(const ViewCell& cell, const VisibleSet& set) { state_->cells.store.add(cell, set); }

std::size_t PvsWriter::finish() {
  const std::string bytes = encodePvs(state_->cells);
  writeFileAtomically(state_->file, bytes);
  return bytes.size();
}

}  // namespace sightline

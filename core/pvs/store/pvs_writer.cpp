#include "core/pvs/store/pvs_writer.h"

#include "core/pvs/store/pvs_encoder.h"
#include "core/support/output_file.h"

namespace sightline {

struct PvsWriter::State {
  State(const Scene& scene, const std::string& path)
      : file(path),
        encoder(stampOf(scene), moverStartsOf(scene), [this](std::string_view bytes) { file.write(bytes); }) {}

  OutputFile file;
  PvsEncoder encoder;
};

PvsWriter::PvsWriter(const Scene& scene, const std::string& file) : state_(std::make_unique<State>(scene, file)) {}
PvsWriter::~PvsWriter() = default;

void PvsWriter::add(const ViewCell& cell, const VisibleSet& set) { state_->encoder.add(cell, set); }

std::size_t PvsWriter::finish() {
  const std::size_t size = state_->encoder.finish();
  state_->file.commit();
  return size;
}

}  // namespace sightline

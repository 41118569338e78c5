#pragma once

#include "core/pvs/store/pvs_encoder.h"
#include "core/support/output_file.h"

namespace sightline {

/// Writes a `.pvs` file cell by cell. An older file stays as it was until `finish`. Failures throw `InputError`.
class PvsWriter {
 public:
  PvsWriter(const SceneStamp& stamp, std::span<const MoverStart> movers, const std::string& path)
      : file_(path), encoder_(stamp, movers, [this](std::string_view bytes) { file_.write(bytes); }) {}
  PvsWriter(const Scene& scene, const std::string& path) : PvsWriter(stampOf(scene), moverStartsOf(scene), path) {}

  /// Sets take the least room when nearby cells are added one after another.
  void add(const ViewCell& cell, const VisibleSet& set) { encoder_.add(cell, set); }
  /// Puts the file in place, and returns its size in bytes.
  std::size_t finish() {
    const std::size_t size = encoder_.finish();
    file_.commit();
    return size;
  }

 private:
  OutputFile file_;
  PvsEncoder encoder_;
};

}  // namespace sightline

#pragma once

#include <memory>
#include <string>

#include "core/pvs/view_cell.h"

namespace sightline {

struct Scene;

/// Writes a `.pvs` file cell by cell. An older file stays as it was until `finish`. Failures throw `InputError`.
class PvsWriter {
 public:
  PvsWriter(const Scene& scene, const std::string& file);
  ~PvsWriter();

  /// Sets take the least room when nearby cells are added one after another.
  void add(const ViewCell& cell, const VisibleSet& set);
  /// Puts the file in place, and returns its size in bytes.
  std::size_t finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sightline

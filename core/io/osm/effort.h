#pragma once

#include <cstdint>

#include "core/io/format_error.h"

namespace sightline::osm {

/// Keeps the work of comparing shapes with each other in proportion to the map. A step is about one edge looked at.
class Effort {
 public:
  explicit Effort(std::uint64_t corners) : left_(200'000'000 + 1000 * corners) {}

  void spend(std::uint64_t steps) {
    if (steps > left_) throw FormatError("its shapes lie on top of each other far more than in any map");
    left_ -= steps;
  }

 private:
  std::uint64_t left_;
};

}  // namespace sightline::osm

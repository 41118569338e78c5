#pragma once

#include <optional>
#include <string_view>

#include "core/scene/world.h"

namespace sightline {

struct LengthUnit {
  std::string_view name;
  double metres = 1;
};

/// For a scene that is far too large to be in metres, the unit that gives it a likely size.
std::optional<LengthUnit> likelyUnitOf(const World& world);

}  // namespace sightline

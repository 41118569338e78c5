#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/exact/turned_box.h"
#include "core/scene/ids.h"

/// What the exact methods answer.
namespace sightline {

/// Callers treat `Undecided` as visible.
enum class Sight : std::uint8_t { Visible, Hidden, Undecided };

constexpr std::string_view nameOf(Sight sight) {
  if (sight == Sight::Visible) return "visible";
  return sight == Sight::Hidden ? "hidden" : "undecided";
}

/// Whether any line joins two regions. Only opaque surfaces that stand still and lie between them block it.
struct SightAnswer {
  Sight sight = Sight::Undecided;
  std::array<DVec3, 2> witness{};   ///< for `Visible`: the ends of a free segment, in the first region and the second
  std::vector<ObjectId> occluders;  ///< for `Hidden`: objects that block every line on their own, in order of id
};

}  // namespace sightline

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/scene/ids.h"

namespace sightline {

enum class Verdict : std::uint8_t { Drawn, OutsideFrustum, Occluded };

constexpr std::string_view nameOf(Verdict verdict) {
  if (verdict == Verdict::Drawn) return "drawn";
  return verdict == Verdict::Occluded ? "occluded" : "outside-frustum";
}

/// Why one object was drawn or culled in one frame.
struct Explanation {
  Verdict verdict = Verdict::Drawn;
  std::string method;               ///< the test that decided
  std::vector<ObjectId> occluders;  ///< for `Occluded`: objects that hide it with no help from others
  bool exact = true;                ///< false when an approximation decided
  std::string text;                 ///< a sentence or two for people
};

}  // namespace sightline

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/culling/evidence.h"
#include "core/scene/ids.h"

namespace sightline {

enum class Verdict : std::uint8_t { Drawn, OutsideFrustum, Occluded };

constexpr std::string_view nameOf(Verdict verdict) {
  if (verdict == Verdict::Drawn) return "drawn";
  return verdict == Verdict::Occluded ? "occluded" : "outside-frustum";
}

/// How the question that a culler answered is wider than "does the eye see this object?".
struct Leeway {
  std::string fallback;           ///< a sentence on why only the frustum was used, if so
  std::optional<Transform> cell;  ///< the eyes that it answered for: the image of the cube from -1 to 1
  std::optional<Box> box;         ///< what it tested in place of the object's triangles
  std::string boxName = "its box";
};

/// Why one object was drawn or culled in one frame.
struct Explanation {
  Verdict verdict = Verdict::Drawn;
  std::string method;               ///< the test that decided
  std::vector<ObjectId> occluders;  ///< for `Occluded`: objects that hide it with no help from others
  bool exact = true;                ///< false when an approximation decided
  std::string text;                 ///< a sentence or two for people
  Evidence evidence;
  Leeway leeway;  ///< for `Drawn`
};

}  // namespace sightline

#pragma once

#include <span>

#include "core/scene/scene_builder.h"

namespace sightline::cityjson {

/// A city object at its highest level of detail.
struct CityObject {
  std::string id;
  std::string type;
  std::vector<std::string> parents;
  std::vector<std::string> children;
  double lod = 0;
  Box bounds;                       ///< with +Z up
  std::vector<Instance> instances;  ///< none if it is not drawn
};

/// Takes the instances from objects that only repeat their relatives: the coarser of a whole and its parts where both
/// stand on one plan, and the storeys, units and groups that merely wrap other objects.
void dropRepeats(std::span<CityObject> objects);

}  // namespace sightline::cityjson

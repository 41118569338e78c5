#pragma once

#include <optional>

#include "core/io/ifc/step_file.h"

namespace sightline::ifc {

/// Anything that has a place in the model: a site, a storey, a wall, an opening.
struct Element {
  Entity* entity = nullptr;
  std::string name;
  Value placement;
  Value shape;  ///< "$" for what is not solid, such as a space
  std::optional<std::size_t> parent;
  Value parentRelation;             ///< the one that counts, if several name this element
  std::optional<std::size_t> host;  ///< for an opening: the element that it cuts
  bool isOpening = false;
  bool isContainer = false;  ///< as a storey is for its walls
  bool isGlazed = false;     ///< a window, or a plate that may be of glass
  bool isDoor = false;
};

/// In the file's order.
std::vector<Element> elementsOf(const StepFile& file);

/// The two sides of an IfcRelAggregates or an IfcRelContainedInSpatialStructure. No parts for any other entity.
struct Family {
  Value whole;
  Values parts;
};
Family familyIn(const Entity& relation);

}  // namespace sightline::ifc

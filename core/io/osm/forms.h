#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/io/osm/tags.h"

/// What tags say about the shape of things. Lengths are metres.
namespace sightline::osm {

inline constexpr float kLevelHeight = 3;
inline constexpr float kTallestBuilding = 1200;

struct BuildingForm {
  float bottom = 0;
  float top = 0;          ///< above `bottom`, and at most `kTallestBuilding`
  bool isPart = false;    ///< of a building that is mapped apart from it
  bool isCanopy = false;  ///< a roof without walls
  bool hasDefaultHeight = false;
  bool hasJunk = false;  ///< a tag about its height could not be read
};

/// Nothing for what is no building, or lies underground.
std::optional<BuildingForm> buildingFormOf(const Tags& tags);

/// Each lies a little above the one before it.
enum class Surfacing : std::uint8_t { Dirt, Paving, Asphalt };

struct StreetForm {
  float width = 0;
  Surfacing surfacing = Surfacing::Asphalt;
  bool hasPavements = false;
  bool isPassage = false;  ///< it leads through a building
};

/// Nothing for what is no street or path, or runs indoors or underground.
std::optional<StreetForm> streetFormOf(const Tags& tags);

struct TreeForm {
  std::optional<float> height;
  bool isConifer = false;
};

TreeForm treeFormOf(const Tags& tags);

/// The name, or else the address, in UTF-8. It may be empty.
std::string nameOf(const Tags& tags);

}  // namespace sightline::osm

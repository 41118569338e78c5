#pragma once

#include "core/io/osm/effort.h"
#include "core/io/osm/extract.h"
#include "core/io/osm/figures.h"
#include "core/io/osm/forms.h"

/// A map's features, laid out in metres. Each has a name.
namespace sightline::osm {

struct Building {
  std::string name;
  bool isNamed = false;  ///< by more than its id
  BuildingForm form;
  Polygon footprint;
  std::uint64_t seed = 0;  ///< for its colours
  bool isInBox = true;
  /// Shared by the parts of one building, whose walls may coincide and must then look the same.
  std::optional<Vec2> anchor;
  std::vector<Polygon> passages;  ///< the strips that lead through it
};

struct Street {
  std::string name;
  StreetForm form;
  Line line;
};

/// A street that is mapped as an area.
struct Square {
  std::string name;
  Surfacing surfacing{};
  Polygon polygon;
};

struct Tree {
  std::string name;
  TreeForm form;
  Vec2 foot{0};
  std::uint64_t seed = 0;
};

struct Town {
  DVec2 origin{0};  ///< a longitude and a latitude
  std::vector<Building> buildings;
  std::vector<Street> streets;
  std::vector<Street> passages;  ///< whole, even where the box cuts their streets
  std::vector<Square> squares;
  std::vector<Tree> trees;
  std::vector<std::string> warnings;
};

/// Streets end at the box. Buildings outside it are still there, but marked.
Town layOutTown(const Extract& extract, const std::optional<GeoBox>& box, Effort& effort);

}  // namespace sightline::osm

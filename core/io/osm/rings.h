#pragma once

#include "core/io/osm/effort.h"
#include "core/io/osm/elements.h"
#include "core/io/osm/figures.h"

/// From the ways of a multipolygon to polygons.
namespace sightline::osm {

using Chain = std::vector<Location>;

struct JoinedRings {
  std::vector<Chain> rings;  ///< the first location is not repeated at the end
  bool isComplete = true;    ///< no chain was left over
};

/// Joins chains end to end, whatever their order and direction. One with an unknown location is left over.
JoinedRings joinRings(std::vector<Chain> chains);

/// Makes each ring within an odd number of others a hole, since the roles in a file are often wrong.
std::vector<Polygon> nestRings(const std::vector<Ring>& rings, Effort& effort);

/// For rings that may touch, but do not cross.
bool liesWithin(const Ring& inner, const Ring& outer, Effort& effort);

}  // namespace sightline::osm

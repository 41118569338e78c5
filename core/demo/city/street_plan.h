#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/demo/kit/outline.h"
#include "core/support/random.h"

namespace sightline::demo {

inline constexpr float kKerbHeight = 0.14F;  ///< roadways lie at 0, and all other ground in the town at this height
inline constexpr float kHouseDepth = 10.5F;

enum class StreetKind : std::uint8_t { Avenue, Street, Lane };

struct Street {
  std::string name;
  StreetKind kind = StreetKind::Street;
  float roadway = 0;   ///< from the centre line to the kerb
  float pavement = 0;  ///< from the kerb to the houses
};

enum class BlockUse : std::uint8_t { Houses, Market, Churchyard, CathedralSquare };

/// The land between streets. Its outlines lie one within the other, with matching edges.
struct Block {
  Outline cell;  ///< the streets' centre lines: the cells tile the town
  Outline kerb;
  Outline frontage;
  Outline yard;                        ///< behind the houses
  std::vector<std::uint32_t> streets;  ///< one for each edge
  BlockUse use = BlockUse::Houses;
};

struct StreetPlan {
  std::vector<Street> streets;
  std::vector<Block> blocks;
  std::vector<Segment> boundary;  ///< with the town on the inner side
  std::vector<Outline> meadows;   ///< outside the boundary
};

/// Districts are the cells of a crumpled honeycomb, cut into blocks by streets that end at its edges, so no street runs
/// straight for long. The middle is the same for every seed: an avenue runs along the x axis from 160 to 80, where it
/// meets the cathedral square, the half of a regular hexagon round the origin.
StreetPlan planStreets(Random& random);

}  // namespace sightline::demo

#pragma once

#include "core/support/stage.h"
#include "core/walking/footing.h"
#include "core/walking/plan_tiles.h"

namespace sightline {

/// A place to stand at one point of a square lattice.
struct SurveyedSpot {
  Spot spot;
  std::uint32_t island = 0;  ///< the index of the first spot among all that one can walk between
  std::uint8_t links = 0;    ///< how many of its four neighbours one can walk to
  bool lowest = false;       ///< there is no floor below it
};

struct GroundSurvey {
  float spacing = 0;
  std::vector<SurveyedSpot> spots;

  double areaOf(std::size_t spotCount) const { return static_cast<double>(spotCount) * spacing * spacing; }
};

/// Finds the floors of the busy tiles, and which of them are joined.
GroundSurvey surveyGround(const Footing& footing, const PlanTiles& tiles, const StageRunner& run);

}  // namespace sightline

#pragma once

#include <array>

#include "core/demo/city/street_plan.h"

namespace sightline::demo {

/// The ground of one house.
struct Lot {
  std::string address;
  /// Lines from the street to the yard: the two party walls, and between them the mitre of a corner house. Neighbours
  /// have the very same party wall.
  std::vector<Segment> sections;
  std::size_t block = 0;
  bool hasArchway = false;
  bool onMainStreet = false;
  std::uint64_t seed = 0;

  std::size_t wings() const { return sections.size() - 1; }
  bool isCorner() const { return wings() > 1; }
  /// The front and the back both run as the edges of an outline round the house do.
  Segment front(std::size_t wing = 0) const { return {sections[wing].from, sections[wing + 1].from}; }
  Segment back(std::size_t wing = 0) const { return {sections[wing + 1].to, sections[wing].to}; }
};

/// Rings each block of houses with lots. Archways lead into its yard from the two longest sides.
std::vector<Lot> divideIntoLots(const StreetPlan& plan, Random& random);

/// The two archways of a yard.
struct YardCrossing {
  const Lot* entrance = nullptr;
  const Lot* exit = nullptr;

  /// Across the yard, leaving each archway at a right angle.
  std::array<Vec2, 4> path() const;
};

std::vector<YardCrossing> yardCrossings(std::span<const Lot> lots);

}  // namespace sightline::demo

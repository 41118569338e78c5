#pragma once

#include <functional>

#include "core/demo/city/materials.h"

/// Walls with openings. A wall has no vertices on its rim but its four corners, and shares every inner edge, so walls
/// that meet corner to corner make a shell without cracks.
namespace sightline::demo {

struct Interval {
  float low = 0;
  float high = 0;

  float middle() const { return (low + high) / 2; }
};

struct Wall {
  Segment base;  ///< an edge of the building's outline
  Interval height;
  Color color{1};
};

/// An opening wherever a column crosses a row. Both lie in order, apart and clear of the wall's rim.
struct Openings {
  std::vector<Interval> columns;  ///< from the start of the wall's base
  std::vector<Interval> rows;
  float recess = 0;
  Color reveal{1};
  std::function<Pane(std::size_t column)> paneFor;
};

/// As many columns of one width as fit at about the given spacing.
std::vector<Interval> evenColumns(const Segment& base, float spacing, float width);

void addWall(MeshMaker& maker, const Wall& wall, const Openings& openings = {});

/// Two parallel walls, of one length and height, and the vaulted passage between their middles.
void addArchway(MeshMaker& maker, const Wall& front, const Wall& back, const Color& lining);

/// The corners of an upright rectangle, `out` in front of the frame's plane, in the order of `addPane`.
std::array<Vec3, 4> rectangleOn(const Frame& frame, const Interval& across, const Interval& height, float out);

/// A moulding with a level top and a sloping underside.
void addLedge(MeshMaker& maker, const Frame& frame, const Interval& across, float top, float size, const Color& color);

}  // namespace sightline::demo

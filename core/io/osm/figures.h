#pragma once

#include <span>
#include <vector>

#include "core/demo/kit/mesh_maker.h"

/// Figures on the ground. A `Vec2` holds x and z.
namespace sightline::osm {

using demo::Segment;

/// Neighbouring points differ.
using Line = std::vector<Vec2>;
/// The last corner leads back to the first. It may wind either way.
using Ring = std::vector<Vec2>;
/// An outer ring, and then its holes.
using Polygon = std::vector<Ring>;

/// A part of a segment, in shares of its length.
struct Stretch {
  float from = 0;
  float to = 1;
};

/// At height 0.
Box boundsOf(std::span<const Vec2> points);
double areaOf(const Polygon& polygon);
std::size_t cornersOf(const Polygon& polygon);
bool contains(const Ring& ring, const Vec2& point);
bool contains(const Polygon& polygon, const Vec2& point);
/// The middle of the widest stretch across the polygon.
Vec2 pointInside(const Polygon& polygon);
/// In order along the segment.
std::vector<Stretch> stretchesInside(const Polygon& polygon, const Segment& segment);

/// The border of a strip along a line: corners i and size - 1 - i lie either side of point i. The strip runs on for
/// `overhang` at both ends.
Ring stripAlong(const Line& line, float width, float overhang);

/// Covers a polygon at a height. Returns false, and adds nothing, for one that is hopelessly tangled.
bool addLevelFace(demo::MeshMaker& maker, const Polygon& polygon, float height, const demo::Color& color);

}  // namespace sightline::osm

#include "core/pvs/projection/occluder_painter.h"

#include <optional>

#include "core/pvs/projection/edge_sides.h"
#include "core/pvs/projection/raster.h"

namespace sightline {
namespace {

/// The outermost pixels of a shape's rectangle are never wholly covered, except at the window's border.
bool isTooSmall(const PixelRect& rect) { return rect.empty() || (rect.width() < 3 && rect.height() < 3); }

/// Where an edge meets a plane of constant z. Both directions of an edge give the same bits.
DVec3 crossingAt(double z, DVec3 a, DVec3 b) {
  if (a.z > b.z) std::swap(a, b);
  return {DVec2(a) + DVec2(b - a) * ((z - a.z) / (b.z - a.z)), z};
}

/// Whether a convex outline stays inside the line of one of its edges, despite rounding. That may turn a short edge so
/// far that its line cuts through the outline's distant parts.
bool isLongEnoughToBound(std::span<const Vec3> corners, const Vec3& from, const Vec3& to) {
  constexpr float kMostLengthsAway = 3;
  const Vec3 along = to - from;
  const float reach = kMostLengthsAway * glm::dot(along, along);
  return std::ranges::all_of(corners,
                             [&](const Vec3& corner) { return std::abs(glm::dot(corner - from, along)) < reach; });
}

/// Closes an outline that a plane has cut, by joining every cut to the first. The joins stay within the panel's hull.
class CutCloser {
 public:
  template <class AddEdge>
  void add(const DVec3& cut, bool outlineResumes, const AddEdge& addEdge) {
    if (!first_) first_ = cut;
    addEdge(outlineResumes ? *first_ : cut, outlineResumes ? cut : *first_);
  }

 private:
  std::optional<DVec3> first_;
};

}  // namespace

void OccluderPainter::fitTo(const DepthMap& map) {
  steps_.reshapeLike(map.pixels(), 0);
  nearness_.reshapeLike(map.pixels(), kNearest);
}

void OccluderPainter::paint(const PlacedPanels& panels, float nearestZ, DepthMap& map, DepthMap* convexOnly) {
  fitTo(map);
  patches_.build(panels);
  rects_.assign(panels.entries().size(), {});
  for (std::uint32_t panel = 0; panel < panels.entries().size(); ++panel) {
    if (!panels.entries()[panel].isLoose()) continue;
    rects_[panel] = map.plane().window();
    paintConvex(panels, panel, map, convexOnly);
  }
  for (std::size_t patch = 0; patch < patches_.count(); ++patch) {
    members_.clear();
    for (const std::uint32_t panel : patches_.panelsOf(patch)) {
      const PlacedPanels::Entry& entry = panels.entries()[panel];
      const ProjectionPlane plane = map.plane().widened(entry.slack);
      const PixelRect rect = plane.pixelsViewing(panels.cornersOf(entry));
      if (!map.isOpen(rect, nearnessAt(std::max(entry.bounds.min.z, nearestZ)))) continue;
      rects_[panel] = rect;
      members_.push_back(panel);
    }
    // A patch knows only the farthest of its layers, and its other panels' rims eat into it, so each is also drawn
    // alone.
    for (const std::uint32_t& panel : members_) {
      if (panels.entries()[panel].convex)
        paintConvex(panels, panel, map, convexOnly);
      else if (!isTooSmall(rects_[panel]))
        paintPatch(panels, {&panel, 1}, rects_[panel], map);
    }
    if (members_.size() > 1) paintPatch(panels, members_, openSeams(panels, nearestZ, map), map);
  }
}

/// Bounds the pixels that can gain from drawing `members_` together: the open ones that two neighbours both reach.
PixelRect OccluderPainter::openSeams(const PlacedPanels& panels, float nearestZ, const DepthMap& map) const {
  PixelRect seams;
  for (const std::uint32_t panel : members_) {
    const PlacedPanels::Entry& entry = panels.entries()[panel];
    for (std::uint32_t edge = entry.firstEdge; edge < entry.firstEdge + entry.edgeCount; ++edge) {
      const std::uint32_t partner = patches_.partnerAcross(edge);
      if (partner == Patches::kNoPartner || partner <= panel) continue;
      const PixelRect both = rects_[panel].intersection(rects_[partner]);
      const float nearest = std::max({entry.bounds.min.z, panels.entries()[partner].bounds.min.z, nearestZ});
      if (!seams.contains(both) && map.isOpen(both, nearnessAt(nearest))) seams.add(both);
    }
  }
  return seams;
}

void OccluderPainter::paintConvex(const PlacedPanels& panels, std::uint32_t panel, DepthMap& map,
                                  DepthMap* convexOnly) const {
  const PlacedPanels::Entry& entry = panels.entries()[panel];
  const ProjectionPlane plane = map.plane().widened(entry.slack);
  PixelRect rect = rects_[panel];
  if (entry.bounds.min.z > 0) rect = rect.intersection(plane.pixelsOf(plane.commonViewsOf(panels.cornersOf(entry))));
  if (isTooSmall(rect)) return;
  rect = map.storedPart(rect);
  if (rect.empty()) return;

  PixelRegion umbra(rect);
  const Beams beams(plane, rect);
  for (std::uint32_t edge = entry.firstEdge; edge < entry.firstEdge + entry.edgeCount; ++edge)
    if (panels.from(edge) != panels.to(edge))
      umbra.keepWhere(beams.sidesOf(panels.from(edge), panels.to(edge)).allPassInside);
  if (umbra.sides().empty()) return;  // rounding has shrunk the panel to a point
  const NearnessRamp ramp = plane.leastNearness(entry.slab, entry.bounds.max.z, rect);
  raster::raise(map.pixels(), umbra, ramp);
  if (convexOnly != nullptr && entry.bounds.min.z < plane.distance()) raster::raise(convexOnly->pixels(), umbra, ramp);
}

// The number of layers that a ray crosses can fall only when it slips outwards over a rim, which it can do once for
// each rim edge. So a beam is blocked if the centre's ray crosses more layers than there are rim edges that the beam
// can leave.
void OccluderPainter::paintPatch(const PlacedPanels& panels, std::span<const std::uint32_t> members,
                                 const PixelRect& within, DepthMap& map) {
  const PixelRect rect = map.storedPart(within);
  if (rect.empty()) return;
  float slack = 0;
  for (const std::uint32_t panel : members) slack = std::max(slack, panels.entries()[panel].slack);
  const ProjectionPlane plane = map.plane().widened(slack);
  // Up to this z the whole field of view is inside the cell, where no panel is.
  const double nearZ = -largestComponent(-map.plane().halfSize()) / 4;
  const auto wind = [&](const DVec3& from, const DVec3& to) { addWinding(plane, from, to, rect); };

  for (const std::uint32_t panel : members) {
    boundDepth(panels, panel, plane, rect);
    const PlacedPanels::Entry& entry = panels.entries()[panel];
    CutCloser closer;
    for (std::uint32_t edge = entry.firstEdge; edge < entry.firstEdge + entry.edgeCount; ++edge) {
      DVec3 from(panels.from(edge));
      DVec3 to(panels.to(edge));
      if ((from.z < nearZ) != (to.z < nearZ)) {
        const bool resumes = from.z < nearZ;
        closer.add((resumes ? from : to) = crossingAt(nearZ, from, to), resumes, wind);
      }
      const std::uint32_t partner = patches_.partnerAcross(edge);
      if (members.size() > 1 && partner != Patches::kNoPartner && used(partner)) continue;
      if (from.z >= nearZ) wind(from, to);
      subtractRim(plane, panels.from(edge), panels.to(edge), rect);
    }
  }
  raster::resolve(map.pixels(), steps_, nearness_, rect, raster::FillRule::Positive);
}

void OccluderPainter::boundDepth(const PlacedPanels& panels, std::uint32_t panel, const ProjectionPlane& plane,
                                 const PixelRect& rect) {
  const PlacedPanels::Entry& entry = panels.entries()[panel];
  PixelRegion touched(rects_[panel].intersection(rect));
  if (touched.rect().empty()) return;
  const Beams beams(plane, touched.rect());
  // A wall is equally deep all the way up, and its rectangle is about as wide as it is.
  const bool needsOutline = entry.convex && entry.slab.normal.y != 0;
  for (std::uint32_t edge = entry.firstEdge; needsOutline && edge < entry.firstEdge + entry.edgeCount; ++edge)
    if (isLongEnoughToBound(panels.cornersOf(entry), panels.from(edge), panels.to(edge)))
      touched.keepWhere(beams.sidesOf(panels.from(edge), panels.to(edge)).somePassInside);
  raster::lower(nearness_, touched, plane.leastNearness(entry.slab, entry.bounds.max.z, touched.rect()));
}

void OccluderPainter::addWinding(const ProjectionPlane& plane, const DVec3& from, const DVec3& to,
                                 const PixelRect& rect) {
  DVec2 left = plane.fromCenter(from);
  DVec2 right = plane.fromCenter(to);
  const bool leftwards = left.x > right.x;
  if (leftwards) std::swap(left, right);
  const auto column = [&](double x) { return static_cast<int>(std::ceil(std::clamp<double>(x, rect.x0, rect.x1))); };
  const PixelRect columns{column(left.x), rect.y0, column(right.x), rect.y1};
  if (columns.empty()) return;
  const double slope = (right.y - left.y) / (right.x - left.x);
  const RowLine line{static_cast<float>(left.y + slope * (columns.x0 - left.x)), static_cast<float>(slope)};
  raster::addStep(steps_, columns, line, leftwards ? -1 : 1);
}

void OccluderPainter::subtractRim(const ProjectionPlane& plane, const Vec3& from, const Vec3& to,
                                  const PixelRect& rect) {
  const auto subtract = [&](const Vec3& start, const Vec3& end) {
    PixelRegion strip(rect.intersection(plane.pixelsViewing(std::array{start, end})));
    if (strip.rect().empty() || start == end) return;
    const EdgeSides sides = Beams(plane, strip.rect()).sidesOf(from, to);
    strip.keepWhere(sides.somePassInsideFromCenter);
    strip.keepWhere(sides.allPassInside * -1);
    raster::subtractLayer(steps_, strip);
  };
  // An edge's views coincide where it crosses the plane. One strip cannot narrow in the middle, but two can.
  if ((from.z < plane.distance()) != (to.z < plane.distance())) {
    const Vec3 waist(crossingAt(plane.distance(), from, to));
    subtract(from, waist);
    subtract(waist, to);
  } else {
    subtract(from, to);
  }
}

// A ray from outside that reaches the plane inside the sheet has crossed it. Pixels are inside by parity, unless a
// panel may pass through them.
void OccluderPainter::paintSlice(const PlacedPanels& panels, const Box& bounds, DepthMap& map) {
  const ProjectionPlane& plane = map.plane();
  const double z = plane.distance();
  const auto pixelsOf = [&](const Box& box) { return plane.pixelsOf({DVec2(box.min) / z, DVec2(box.max) / z}); };
  const PixelRect rect = pixelsOf(bounds);
  if (rect.empty() || panels.entries().empty()) return;
  fitTo(map);
  const float nearness = nearnessAt(static_cast<float>(z) + panels.entries().front().slack);
  raster::lower(nearness_, PixelRegion(rect), NearnessRamp::constant(nearness));

  const auto wind = [&](const DVec3& from, const DVec3& to) { addWinding(plane, from, to, rect); };
  for (const PlacedPanels::Entry& entry : panels.entries()) {
    CutCloser closer;
    for (std::uint32_t edge = entry.firstEdge; edge < entry.firstEdge + entry.edgeCount; ++edge)
      if ((panels.from(edge).z < z) != (panels.to(edge).z < z))
        closer.add(crossingAt(z, panels.from(edge), panels.to(edge)), true, wind);
    raster::lower(nearness_, plane.crossSectionOf(entry.slab, rect.intersection(pixelsOf(entry.bounds))),
                  NearnessRamp::constant(0));
  }
  raster::resolve(map.pixels(), steps_, nearness_, rect, raster::FillRule::Odd);
}

}  // namespace sightline

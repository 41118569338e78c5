#include "core/incremental/contact.h"

#include <algorithm>

#include "core/geometry/tolerance.h"

namespace sightline::incremental {
namespace {

/// The arc's great circle goes into a convex polygon by one side and out by another. The arc overlaps the polygon if it
/// starts between the two, or takes in the first.
std::optional<Contact::Passage> passageThrough(const Glance& glance, const Arc& arc, const Glance::Polygon& polygon) {
  Sight& sight = glance.sight();
  const Occludee::Face& face = *polygon.face;
  unsigned inside = 0;
  for (std::size_t i = 0; i < face.size; ++i)
    inside |= static_cast<unsigned>(sight.isInside(arc.circle, glance.vertex(face.corners[i]))) << i;
  const unsigned nextInside = (inside >> 1U) | ((inside & 1U) << (face.size - 1U));
  if (inside == nextInside) return {};

  const auto entry = static_cast<std::uint8_t>(std::countr_zero(inside & ~nextInside));
  const auto exit = static_cast<std::uint8_t>(std::countr_zero(~inside & nextInside));
  const bool startsPastEntry = sight.isInside(polygon.sides[entry], arc.from);
  const bool startsBeforeExit = sight.isInside(polygon.sides[exit], arc.from);
  if (startsPastEntry ? !startsBeforeExit : !sight.isInside(polygon.sides[entry], arc.to)) return {};
  Contact::Passage passage;
  if (!startsPastEntry) passage.entry = entry;
  if (!sight.isInside(polygon.sides[exit], arc.to)) passage.exit = exit;
  return passage;
}

/// The squared sine of the angle between a spot and a circle, roughly.
double gapBetween(const Sight::Circle& circle, const Sight::Spot& spot, double side) {
  return side * side / (glm::dot(circle.inwards, circle.inwards) * spot.size * spot.size);
}

class ContactWatcher {
 public:
  ContactWatcher(const Glance& glance, std::size_t edge, PlaneWatch& watch)
      : glance_(glance),
        edge_(edge),
        fact_{Fact::Kind::Contact, static_cast<std::uint8_t>(edge)},
        watch_(watch),
        rounding_(tolerance::rounding(
            static_cast<float>(largestComponent(glm::abs(glance.silhouette().edges()[edge].from))))) {}

  void watchPassage(const Occludee::Face& face, const Contact::Passage& passage) {
    for (std::size_t side = 0; side < face.size; ++side) {
      const bool crosses = passage.crosses(side);
      if (crosses || passage.entry == Contact::kEndsInside) watchEnd(PointName::start(edge_), face, side);
      if (crosses || passage.exit == Contact::kEndsInside) watchEnd(PointName::end(edge_), face, side);
      if (!crosses) continue;
      watchVertex(face.corner(side));
      watchVertex(face.corner(side + 1));
    }
  }

  /// Any one line that keeps the two apart is proof enough, so the widest gap is taken. False if there is none.
  bool watchGap(const Glance::Polygon& polygon) {
    const Occludee::Face& face = *polygon.face;
    const Arc& arc = glance_.arc(edge_);
    double widest = gapAlongEdge(face);
    std::optional<std::size_t> widestSide;
    for (std::size_t side = 0; side < face.size; ++side) {
      const Sight::Circle& circle = polygon.sides[side];
      const double atStart = glance_.sight().side(circle, arc.from);
      const double atEnd = glance_.sight().side(circle, arc.to);
      if (atStart > 0 || atEnd > 0) continue;
      const double gap = std::min(gapBetween(circle, arc.from, atStart), gapBetween(circle, arc.to, atEnd));
      if (gap <= widest) continue;
      widest = gap;
      widestSide = side;
    }
    if (widestSide) {
      watchEnd(PointName::start(edge_), face, *widestSide);
      watchEnd(PointName::end(edge_), face, *widestSide);
    } else if (widest > 0) {
      for (std::size_t i = 0; i < face.size; ++i) watchVertex(face.corners[i]);
    }
    return widest > 0;
  }

  /// For an edge that passes right behind the eye, where no one line keeps it from the face.
  void watchAll(const Occludee::Face& face) {
    watchPassage(face, {});
    for (std::size_t i = 0; i < face.size; ++i) watchVertex(face.corners[i]);
  }

 private:
  double gapAlongEdge(const Occludee::Face& face) const {
    const Sight::Circle& circle = glance_.arc(edge_).circle;
    const bool firstInside = glance_.sight().isInside(circle, glance_.vertex(face.corners[0]));
    double gap = kNever;
    for (std::size_t i = 0; i < face.size; ++i) {
      const Sight::Spot& spot = glance_.vertex(face.corners[i]);
      const double side = glance_.sight().side(circle, spot);
      if ((side > 0) != firstInside) return 0;
      gap = std::min(gap, gapBetween(circle, spot, side));
    }
    return gap;
  }

  void watchVertex(std::size_t vertex) {
    if (watchedVertices_[vertex]) return;
    watchedVertices_.set(vertex);
    add({fact_, PointName::vertex(vertex), PointName::start(edge_), PointName::end(edge_)});
  }
  void watchEnd(PointName end, const Occludee::Face& face, std::size_t side) {
    add({fact_, end, PointName::vertex(face.corner(side)), PointName::vertex(face.corner(side + 1))});
  }
  void add(const WatchedPlane& plane) {
    HalfSpace side = glance_.sideOf(plane);
    side.height -= rounding_;
    if (side.height <= 0) glance_.sight().doubt();
    watch_.add(plane, side, glance_.sight().eye());
  }

  const Glance& glance_;
  std::size_t edge_;
  Fact fact_;
  PlaneWatch& watch_;
  double rounding_;  ///< welding and drawing may have moved the edge, and so its planes, by about this much
  std::bitset<Occludee::kMostVertices> watchedVertices_;
};

}  // namespace

Contact readContact(const Glance& glance, std::size_t edge) {
  const Arc& arc = glance.arc(edge);
  Contact contact;
  const Occludee& occludee = glance.occludee();
  if (!occludee.isBox() && occludee.hull().size > 0 && !passageThrough(glance, arc, glance.hull())) return contact;
  forEachFace(glance.occludee().allFaces(), [&](std::size_t face) {
    const std::optional<Contact::Passage> passage = passageThrough(glance, arc, glance.face(face));
    if (!passage) return;
    contact.faces |= 1U << face;
    contact.passages[face] = *passage;
  });
  contact.isNear = contact.faces != 0 || !glance.occludee().isBox();
  return contact;
}

void watchContact(const Glance& glance, std::size_t edge, PlaneWatch& watch) {
  const Contact& contact = glance.silhouette().edges()[edge].contact;
  ContactWatcher watcher(glance, edge, watch);
  if (!contact.isNear) {
    if (glance.hull().face->size > 0 && !watcher.watchGap(glance.hull())) watcher.watchAll(*glance.hull().face);
    return;
  }
  forEachFace(glance.occludee().allFaces(), [&](std::size_t face) {
    const Glance::Polygon& polygon = glance.face(face);
    if (contact.overlaps(face))
      watcher.watchPassage(*polygon.face, contact.passages[face]);
    else if (!watcher.watchGap(polygon))
      watcher.watchAll(*polygon.face);
  });
}

}  // namespace sightline::incremental

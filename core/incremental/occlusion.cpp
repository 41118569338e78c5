#include "core/incremental/occlusion.h"

#include <algorithm>
#include <utility>

#include "core/incremental/contact.h"
#include "core/incremental/overlap.h"

namespace sightline::incremental {
namespace {

std::array<DVec3, 2> pieceOfOutline(LayerSweep& sweep, const Silhouette& silhouette, std::size_t edge,
                                    std::size_t face) {
  const auto [begin, end] = sweep.outlineOver(edge, face).value_or(LayerSweep::Stretch{0, 1});
  const Silhouette::Edge& along = silhouette.edges()[edge];
  return {glm::mix(along.from, along.to, begin), glm::mix(along.from, along.to, end)};
}

DVec3 pointOutsideOutline(const Glance& glance, LayerSweep& sweep, std::size_t edge, std::size_t face) {
  Sight& sight = glance.sight();
  const auto [begin, end] = pieceOfOutline(sweep, glance.silhouette(), edge, face);
  const DVec3 middle = (begin + end) * 0.5;
  const DVec3 radian = glm::normalize(glance.arc(edge).circle.inwards) * glm::distance(middle, sight.eye());
  const Glance::Polygon& polygon = glance.face(face);
  // A point well clear of the outline stays open for longer.
  Sight::Spot spot{};
  for (const double radians : {3e-2, 4e-3, 3e-4, 1e-6}) {
    spot = sight.spotOf(middle - radian * radians);
    const auto holdsSpot = [&](const Sight::Circle& side) { return sight.isInside(side, spot); };
    if (std::ranges::all_of(std::span(polygon.sides).first(polygon.face->size), holdsSpot) &&
        sweep.layersAt(face, spot) <= 0)
      return glance.occludee().hit(sight.eye(), spot.ray, face);
  }
  // The outline is only there for an overlapping triple. One more face over the place will do away with it.
  return sight.eye() + spot.ray;
}

}  // namespace

bool Occlusion::add(const OccluderFace& face, const DVec3& eye) {
  comeTo(eye);
  areFacingsWatched_ = false;
  return silhouette_.add(face, eye);
}

void Occlusion::unbox(const DVec3& eye) {
  comeTo(eye);
  occludee_.setBox(false);
  forgetAll(eye);
}

void Occlusion::comeTo(const DVec3& eye) {
  if (eye != eye_ && !(isWatched_ && watch_.clearanceOf(eye) > 0)) forgetAll(eye);
  eye_ = eye;
  isWatched_ = false;
  due_ = -kNever;
}

void Occlusion::forgetAll(const DVec3& eye) {
  watch_.anchorAt(eye);
  areFacingsRead_ = areFacingsWatched_ = inDoubt_ = false;
  for (Silhouette::Edge& edge : silhouette_.edges()) edge.isRead = edge.isWatched = false;
}

std::optional<DVec3> Occlusion::findOpening(const DVec3& eye) {
  comeTo(eye);
  Sight sight(eye);
  if (Crossings none; !areFacingsRead_) readFacings(sight, none);
  Glance glance(sight, occludee_, silhouette_);
  readNewEdges(glance);

  LayerSweep sweep(glance);
  std::optional<DVec3> opening;
  for (std::size_t face = 0; face < occludee_.faces().size() && !opening; ++face)
    if (sweep.layersIn(face) <= 0) opening = occludee_.pointIn(face);
  // The latest edges are the likeliest to be on the outline.
  for (std::size_t i = silhouette_.edges().size(); i-- > 0 && !opening;) {
    sweepEdge(sweep, i);
    if (const FaceSet faces = silhouette_.edges()[i].outlines; faces != 0)
      opening = pointOutsideOutline(glance, sweep, i, std::countr_zero(faces));
  }
  inDoubt_ |= sight.inDoubt();
  return inDoubt_ ? std::nullopt : opening;
}

void Occlusion::update(const Walk& walk, Crossings& crossings) {
  if (walk.travelled <= due_) return;
  double clearance = isWatched_ ? watch_.clearanceOf(walk.eye) : 0;
  if (clearance <= 0) {
    catchUp(walk.eye, crossings);
    clearance = isWatched_ ? std::max(watch_.clearanceOf(walk.eye), 0.0) : 0;
  }
  eye_ = walk.eye;
  due_ = walk.travelled + clearance;
}

void Occlusion::catchUp(const DVec3& eye, Crossings& crossings) {
  const std::size_t crossingsBefore = crossings.size();
  if (eye != eye_ && !(isWatched_ && watch_.reaches(eye))) forgetAll(eye);
  const bool isAfresh = !areFacingsRead_;
  const std::vector<WatchedPlane> crossed = watch_.takeCrossed(eye);

  Sight sight(eye);
  if (isAfresh || std::ranges::find(crossed, Fact{}, &WatchedPlane::fact) != crossed.end())
    readFacings(sight, crossings);
  if (isAfresh) crossings.resize(crossingsBefore);
  Glance glance(sight, occludee_, silhouette_);
  rereadCrossed(glance, crossed, crossings);
  readNewEdges(glance);
  watchNewFacts(glance);

  if (unswept_.any() || !isWatched_) {
    LayerSweep sweep(glance);
    for (std::size_t i = 0; i < silhouette_.edges().size(); ++i) sweepEdge(sweep, i);
    unswept_.reset();
    covered_ = 0;
    forEachFace(occludee_.allFaces(), [&](std::size_t face) {
      if (counters_[face] == 0 && sweep.layersIn(face) > 0) covered_ |= 1U << face;
    });
  }
  inDoubt_ |= sight.inDoubt();
  isWatched_ = !inDoubt_;
}

void Occlusion::readFacings(Sight& sight, Crossings& crossings) {
  if (occludee_.face(sight, crossings)) {
    for (Silhouette::Edge& edge : silhouette_.edges()) edge.isRead = edge.isWatched = false;
    unswept_.set();
  }
  silhouette_.face(sight.eye(), crossings);
  areFacingsRead_ = true;
  areFacingsWatched_ = false;
}

void Occlusion::rereadContact(Glance& glance, const WatchedPlane& crossed, Crossings& crossings) {
  const std::size_t index = crossed.fact.edge;
  Silhouette::Edge& edge = silhouette_.edges()[index];
  glance.lookAt(index);
  const Contact contact = readContact(glance, index);
  const bool touches = (contact.faces == 0) != (edge.contact.faces == 0);
  const bool changed = contact != edge.contact;
  if (changed) crossings.push_back(planeOf(glance, crossed));
  if (touches) crossings.back().kind = PlaneKind::Touch;
  edge.contact = contact;
  watchContact(glance, index, watch_);
  // If the new planes held for the last eye too, nothing happened in between. Otherwise the edge may even have gone
  // right across the occludee, and left its contact as it was.
  if (!changed && watch_.holdsFor(crossed.fact, eye_)) return;
  if (!changed && contact.faces == 0) unswept_.set();
  unswept_.set(index) |= edge.overlaps;
  if (!changed || contact.faces != 0) return;
  forgetOverlaps(index);
  watch_.dropIf([&](const Fact& fact) {
    return fact.kind == Fact::Kind::Overlap && (fact.edge == index || fact.other == index);
  });
}

void Occlusion::rereadOverlap(const Glance& glance, const Fact& fact) {
  Silhouette::Edge& one = silhouette_.edges()[fact.edge];
  Silhouette::Edge& other = silhouette_.edges()[fact.other];
  const bool overlap = readOverlap(glance, fact.edge, fact.other);
  const bool changed = overlap != one.overlaps[fact.other];
  one.overlaps[fact.other] = other.overlaps[fact.edge] = overlap;
  watchOverlap(glance, fact.edge, fact.other, watch_);
  // Along an edge that both cross, they may have changed places, or begun or ceased to form a triple.
  if (changed || !watch_.holdsFor(fact, eye_)) unswept_.set(fact.edge).set(fact.other) |= one.overlaps & other.overlaps;
}

void Occlusion::rereadCrossed(Glance& glance, std::span<const WatchedPlane> crossed, Crossings& crossings) {
  const std::span<Silhouette::Edge> edges = silhouette_.edges();
  const auto isOver = [&](std::size_t edge) { return edges[edge].isWatched && edges[edge].contact.faces != 0; };
  Silhouette::EdgeSet entering;
  for (const WatchedPlane& plane : crossed) {
    if (plane.fact.kind != Fact::Kind::Contact || !edges[plane.fact.edge].isWatched) continue;
    const bool wasOver = isOver(plane.fact.edge);
    rereadContact(glance, plane, crossings);
    entering[plane.fact.edge] = !wasOver && isOver(plane.fact.edge);
  }
  for (const WatchedPlane& plane : crossed) {
    const auto [kind, edge, other] = plane.fact;
    if (kind == Fact::Kind::Contact && entering[edge]) {
      entering[edge] = false;
      for (std::size_t i = 0; i < edges.size(); ++i)
        if (i != edge && isOver(i) && !entering[i])
          rereadOverlap(glance, {Fact::Kind::Overlap, edge, static_cast<std::uint8_t>(i)});
    } else if (kind == Fact::Kind::Overlap && isOver(edge) && isOver(other)) {
      const bool before = edges[edge].overlaps[other];
      rereadOverlap(glance, plane.fact);
      if (edges[edge].overlaps[other] != before) crossings.push_back(planeOf(glance, plane));
    } else if (kind == Fact::Kind::Overlap) {
      unswept_.set(edge).set(other);  // one may have passed over the other on its way off the occludee
    }
  }
}

void Occlusion::forgetOverlaps(std::size_t index) {
  const std::span<Silhouette::Edge> edges = silhouette_.edges();
  if (edges[index].overlaps.none()) return;
  for (Silhouette::Edge& other : edges) other.overlaps[index] = false;
  edges[index].overlaps.reset();
}

void Occlusion::readNewEdges(Glance& glance) {
  const std::span<Silhouette::Edge> edges = silhouette_.edges();
  EdgeList over;
  EdgeList unread;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (!edges[i].isRead)
      unread.add(i);
    else if (edges[i].contact.faces != 0)
      over.add(i);
  }
  for (const std::size_t i : unread.all()) forgetOverlaps(i);
  for (const std::size_t i : unread.all()) {
    Silhouette::Edge& edge = edges[i];
    edge.isRead = true;
    glance.lookAt(i);
    edge.contact = edge.weight == 0 ? Contact{} : readContact(glance, i);
    if (edge.contact.faces == 0) continue;
    for (const std::size_t j : over.all())
      if (readOverlap(glance, i, j)) edge.overlaps[j] = edges[j].overlaps[i] = true;
    over.add(i);
  }
  if (!unread.all().empty()) unswept_.set();
}

void Occlusion::watchNewFacts(Glance& glance) {
  const std::span<Silhouette::Edge> edges = silhouette_.edges();
  if (areFacingsWatched_ && std::ranges::all_of(edges, &Silhouette::Edge::isWatched)) return;
  watch_.dropIf([&](const Fact& fact) {
    if (fact.kind == Fact::Kind::Facings) return !areFacingsWatched_;
    return !edges[fact.edge].isWatched || (fact.kind == Fact::Kind::Overlap && !edges[fact.other].isWatched);
  });
  if (!areFacingsWatched_) {
    occludee_.watchFacings(glance.sight().eye(), watch_);
    for (const OccluderFace& face : silhouette_.faces()) face.watchFacing(glance.sight().eye(), watch_);
    areFacingsWatched_ = true;
  }
  EdgeList over;
  for (std::size_t i = 0; i < edges.size(); ++i)
    if (edges[i].isWatched && edges[i].contact.faces != 0) over.add(i);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (std::exchange(edges[i].isWatched, true) || edges[i].weight == 0) continue;
    glance.lookAt(i);
    watchContact(glance, i, watch_);
    if (edges[i].contact.faces == 0) continue;
    for (const std::size_t j : over.all()) watchOverlap(glance, i, j, watch_);
    over.add(i);
  }
}

void Occlusion::sweepEdge(LayerSweep& sweep, std::size_t index) {
  if (!unswept_[index]) return;
  unswept_[index] = false;
  Silhouette::Edge& edge = silhouette_.edges()[index];
  FaceSet outlined = 0;
  forEachFace(edge.contact.faces,
              [&](std::size_t face) { outlined |= sweep.outlineOver(index, face) ? 1U << face : 0; });
  forEachFace(edge.outlines & ~outlined, [&](std::size_t face) { --counters_[face]; });
  forEachFace(outlined & ~edge.outlines, [&](std::size_t face) { ++counters_[face]; });
  edge.outlines = outlined;
}

FaceSet Occlusion::belt() const {
  FaceSet faces = 0;
  for (std::size_t face = 0; face < counters_.size(); ++face) faces |= counters_[face] > 0 ? 1U << face : 0;
  return faces;
}

std::vector<std::array<DVec3, 2>> Occlusion::outline(const DVec3& eye) const {
  Sight sight(eye);
  const Glance glance(sight, occludee_, silhouette_);
  LayerSweep sweep(glance);
  std::vector<std::array<DVec3, 2>> pieces;
  for (std::size_t i = 0; i < silhouette_.edges().size(); ++i)
    forEachFace(silhouette_.edges()[i].outlines,
                [&](std::size_t face) { pieces.push_back(pieceOfOutline(sweep, silhouette_, i, face)); });
  return pieces;
}

RelevantPlane Occlusion::planeOf(const Glance& glance, const WatchedPlane& plane) const {
  const Silhouette::Edge& edge = silhouette_.edges()[plane.fact.edge];
  PlaneKind kind = PlaneKind::Sliding;
  if (plane.fact.kind == Fact::Kind::Overlap) {
    if (!edge.overlaps[plane.fact.other] && !edge.sharesVertexWith(silhouette_.edges()[plane.fact.other]))
      kind = PlaneKind::Touch;
  } else if (edge.contact.faces == 0) {
    kind = PlaneKind::Touch;
  } else if (plane.vertex.of == PointName::Of::Occludee) {
    if (occludee_.isInnerVertex(plane.vertex.index)) kind = PlaneKind::Covering;
  } else if (occludee_.isInnerEdge(plane.from.index, plane.to.index)) {
    kind = PlaneKind::Piercing;
  }
  return {kind, {glance.pointNamed(plane.vertex), glance.pointNamed(plane.from), glance.pointNamed(plane.to)}};
}

void Occlusion::appendRelevantPlanes(std::vector<RelevantPlane>& planes) const {
  for (const OccluderFace& face : silhouette_.faces()) planes.push_back(face.plane());
  occludee_.appendSplittingPlanes(planes);
  Sight sight(eye_);
  const Glance glance(sight, occludee_, silhouette_);
  watch_.forEach([&](const WatchedPlane& plane) {
    if (plane.fact.kind != Fact::Kind::Facings) planes.push_back(planeOf(glance, plane));
  });
}

}  // namespace sightline::incremental

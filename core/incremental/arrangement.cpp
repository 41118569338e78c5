#include "core/incremental/arrangement.h"

#include <algorithm>

#include "core/incremental/contact.h"
#include "core/incremental/overlap.h"

namespace sightline::incremental {
namespace {

RelevantPlane planeOf(const Glance& glance, const WatchedPlane& plane) {
  const Silhouette::Edge& edge = glance.silhouette().edges()[plane.fact.edge];
  PlaneKind kind = PlaneKind::Sliding;
  if (plane.fact.kind == Fact::Kind::Overlap) {
    if (!edge.overlaps[plane.fact.other] && !edge.sharesVertexWith(glance.silhouette().edges()[plane.fact.other]))
      kind = PlaneKind::Touch;
  } else if (edge.contact.faces == 0) {
    kind = PlaneKind::Touch;
  } else if (plane.vertex.of == PointName::Of::Occludee) {
    if (glance.occludee().isInnerVertex(plane.vertex.index)) kind = PlaneKind::Covering;
  } else if (glance.occludee().isInnerEdge(plane.from.index, plane.to.index)) {
    kind = PlaneKind::Piercing;
  }
  return {kind, {glance.pointNamed(plane.vertex), glance.pointNamed(plane.from), glance.pointNamed(plane.to)}};
}

}  // namespace

bool Arrangement::add(const OccluderFace& face, const DVec3& eye) {
  comeTo(eye);
  areFacingsWatched_ = false;
  return silhouette_.add(face, eye);
}

void Arrangement::unbox(const DVec3& eye) {
  comeTo(eye);
  occludee_.setBox(false);
  forgetAll(eye);
}

void Arrangement::comeTo(const DVec3& eye) {
  if (eye != eye_ && follow(eye) == 0) forgetAll(eye);
  eye_ = eye;
  isWatched_ = false;
}

void Arrangement::forgetAll(const DVec3& eye) {
  watch_.anchorAt(eye);
  areFacingsRead_ = areFacingsWatched_ = inDoubt_ = false;
  forgetEdges();
}

void Arrangement::forgetEdges() {
  for (Silhouette::Edge& edge : silhouette_.edges()) edge.isRead = edge.isWatched = false;
}

void Arrangement::forgetOverlaps(std::size_t index) {
  const std::span<Silhouette::Edge> edges = silhouette_.edges();
  if (edges[index].overlaps.none()) return;
  for (Silhouette::Edge& other : edges) other.overlaps[index] = false;
  edges[index].overlaps.reset();
}

double Arrangement::follow(const DVec3& eye) {
  const double clearance = isWatched_ ? std::max(watch_.clearanceOf(eye), 0.0) : 0;
  if (clearance > 0) eye_ = eye;
  return clearance;
}

Glance Arrangement::read(Sight& sight) {
  comeTo(sight.eye());
  if (Crossings none; !areFacingsRead_) readFacings(sight, none);
  Glance glance(sight, occludee_, silhouette_);
  readNewEdges(glance);
  return glance;
}

Glance Arrangement::catchUp(Sight& sight, Crossings& crossings) {
  const DVec3& eye = sight.eye();
  if (eye != eye_ && (!isWatched_ || !watch_.reaches(eye))) forgetAll(eye);
  const std::vector<WatchedPlane> crossed = watch_.takeCrossed(eye);
  if (Crossings none; !areFacingsRead_)
    readFacings(sight, none);
  else if (std::ranges::find(crossed, Fact{}, &WatchedPlane::fact) != crossed.end())
    readFacings(sight, crossings);

  Glance glance(sight, occludee_, silhouette_);
  rereadCrossed(glance, crossed, crossings);
  readNewEdges(glance);
  watchNewFacts(glance);
  eye_ = eye;
  isWatched_ = true;
  return glance;
}

void Arrangement::noteDoubt(const Sight& sight) {
  inDoubt_ = inDoubt_ || sight.inDoubt();
  isWatched_ = isWatched_ && !inDoubt_;
}

void Arrangement::readFacings(Sight& sight, Crossings& crossings) {
  if (occludee_.face(sight, crossings)) {
    forgetEdges();
    disturbed_.set();
  }
  silhouette_.face(sight.eye(), crossings);
  areFacingsRead_ = true;
  areFacingsWatched_ = false;
}

void Arrangement::readNewEdges(Glance& glance) {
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
  if (!unread.all().empty()) disturbed_.set();
}

void Arrangement::watchNewFacts(Glance& glance) {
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

void Arrangement::rereadCrossed(Glance& glance, std::span<const WatchedPlane> crossed, Crossings& crossings) {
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
      disturbed_.set(edge).set(other);  // one may have passed over the other on its way off the occludee
    }
  }
}

void Arrangement::rereadContact(Glance& glance, const WatchedPlane& crossed, Crossings& crossings) {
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
  if (!changed && contact.faces == 0) disturbed_.set();
  disturbed_.set(index);
  disturbed_ |= edge.overlaps;
  if (!changed || contact.faces != 0) return;
  forgetOverlaps(index);
  watch_.dropIf([&](const Fact& fact) {
    return fact.kind == Fact::Kind::Overlap && (fact.edge == index || fact.other == index);
  });
}

void Arrangement::rereadOverlap(const Glance& glance, const Fact& fact) {
  Silhouette::Edge& one = silhouette_.edges()[fact.edge];
  Silhouette::Edge& other = silhouette_.edges()[fact.other];
  const bool overlap = readOverlap(glance, fact.edge, fact.other);
  const bool changed = overlap != one.overlaps[fact.other];
  one.overlaps[fact.other] = other.overlaps[fact.edge] = overlap;
  watchOverlap(glance, fact.edge, fact.other, watch_);
  if (!changed && watch_.holdsFor(fact, eye_)) return;
  disturbed_.set(fact.edge).set(fact.other);
  // Along an edge that both cross, they may have changed places, or begun or ceased to form a triple.
  disturbed_ |= one.overlaps & other.overlaps;
}

void Arrangement::appendRelevantPlanes(std::vector<RelevantPlane>& planes) const {
  for (const OccluderFace& face : silhouette_.faces()) planes.push_back(face.plane());
  occludee_.appendSplittingPlanes(planes);
  Sight sight(eye_);
  const Glance glance(sight, occludee_, silhouette_);
  watch_.forEach([&](const WatchedPlane& plane) {
    if (plane.fact.kind != Fact::Kind::Facings) planes.push_back(planeOf(glance, plane));
  });
}

}  // namespace sightline::incremental

#include "core/incremental/occlusion.h"

#include <algorithm>
#include <utility>

#include "core/geometry/tolerance.h"

namespace sightline::incremental {
namespace {

using SilhouetteEdge = Silhouette::Edge;

struct OverlapReading {
  bool overlap = false;
  double margin = 0;
  unsigned signs = 0;
  RelevantPlane nearest;  ///< of the planes that the answer rests on
};

OverlapReading readOverlap(Sight& sight, const SilhouetteEdge& one, const SilhouetteEdge& other) {
  if (one.sharesVertexWith(other)) {
    // They cannot cross, but one can swing over the other.
    const bool sharesStart = other.ends.from == one.ends.from || other.ends.from == one.ends.to;
    const DVec3& loose = sharesStart ? other.to : other.from;
    const auto [inside, distance] = sight.read(one.from, one.to, loose);
    return {false, distance, inside ? 1U : 0U, {PlaneKind::Sliding, {loose, one.from, one.to}}};
  }
  const std::array<std::array<DVec3, 3>, 4> planes{{{one.from, other.from, other.to},
                                                    {one.to, other.from, other.to},
                                                    {other.from, one.from, one.to},
                                                    {other.to, one.from, one.to}}};
  // With the middle two signs reversed, the edges overlap exactly when all four agree. So to keep them apart, it is
  // enough to watch the farthest plane of each sign.
  std::array<double, 2> farthest{-1, -1};
  std::array<std::size_t, 2> farthestPlane{};
  OverlapReading reading{.overlap = true, .margin = kNever};
  for (std::size_t i = 0; i < planes.size(); ++i) {
    const auto [inside, distance] = sight.read(planes[i][1], planes[i][2], planes[i][0]);
    const unsigned sign = inside == (i == 1 || i == 2) ? 0 : 1;
    if (distance > farthest[sign]) farthestPlane[sign] = i;
    farthest[sign] = std::max(farthest[sign], distance);
    reading.signs |= sign << i;
    if (distance < reading.margin) reading = {true, distance, reading.signs, {PlaneKind::Sliding, planes[i]}};
  }
  if (farthest[0] < 0 || farthest[1] < 0) return reading;
  const std::size_t nearer = farthest[0] < farthest[1] ? 0 : 1;
  return {false, farthest[nearer], reading.signs, {PlaneKind::Touch, planes[farthestPlane[nearer]]}};
}

/// One step can take an edge right across a face, and leave its contact as it was.
bool mayHaveSweptAFace(const Walk& walk, const SilhouetteEdge& edge, const Occludee& occludee) {
  Sight before(walk.lastEye);
  Sight after(walk.eye);
  bool swept = false;
  forEachFace(occludee.shownFaces(), [&](std::size_t face) {
    const DVec3 point = occludee.pointIn(face);
    swept |= (before.side(edge.from, edge.to, point) > 0) != (after.side(edge.from, edge.to, point) > 0);
  });
  return swept;
}

}  // namespace

bool Occlusion::add(const OccluderFace& face, const DVec3& eye) {
  if (!silhouette_.add(face, eye)) return false;
  facingsDue_ = due_ = -kNever;
  return true;
}

void Occlusion::update(const Walk& walk, Crossings& crossings) {
  if (walk.travelled <= due_) return;
  Sight sight(walk.eye);
  Stale stale{.layers = facingsDue_ == -kNever};
  if (walk.travelled > facingsDue_) updateFacings(walk, sight, stale, crossings);

  const std::span<SilhouetteEdge> edges = silhouette_.edges();
  for (std::size_t i = 0; i < edges.size(); ++i)
    if (walk.travelled > edges[i].contactDue) updateContact(i, walk, sight, stale, crossings);
  due_ = facingsDue_;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (walk.travelled > edges[i].overlapsDue) updateOverlaps(i, walk, sight, stale, crossings);
    due_ = std::min({due_, edges[i].contactDue, edges[i].overlapsDue});
  }
  if (stale.layers || stale.edges.any()) updateOutline(sight, stale);

  inDoubt_ = sight.inDoubt();
  if (!inDoubt_) return;

  // Nothing that was read here can be trusted, so all is read again after the next step.
  due_ = walk.travelled;
  facingsDue_ = -kNever;
  for (SilhouetteEdge& edge : edges) edge.contactDue = -kNever;
}

void Occlusion::updateFacings(const Walk& walk, Sight& sight, Stale& stale, Crossings& crossings) {
  const std::size_t before = crossings.size();
  const double occludeeMargin = occludee_.face(sight, crossings);
  if (crossings.size() > before)
    for (SilhouetteEdge& edge : silhouette_.edges()) edge.contactDue = -kNever;
  if (std::exchange(isNew_, false)) crossings.resize(before);
  facingsDue_ = walk.travelled + std::min(occludeeMargin, silhouette_.face(walk.eye, crossings));
  stale.layers |= crossings.size() > before;
}

void Occlusion::updateContact(std::size_t index, const Walk& walk, Sight& sight, Stale& stale, Crossings& crossings) {
  SilhouetteEdge& edge = silhouette_.edges()[index];
  const bool isNew = edge.contactDue == -kNever;
  const ContactReading reading =
      edge.weight == 0 ? ContactReading{.margin = kNever} : readContact(sight, edge.from, edge.to, occludee_);
  // Welding may have moved the edge, and so its planes, by about this much.
  const double uncertain = tolerance::weld(static_cast<float>(largestComponent(glm::abs(edge.from))));
  if (reading.margin <= uncertain) sight.doubt();
  edge.contactDue = walk.travelled + reading.margin - uncertain;

  const bool touched = isNew || (reading.contact.faces == 0) != (edge.contact.faces == 0);
  if (touched) edge.overlapsDue = -kNever;
  if (reading.contact != edge.contact) {
    if (!isNew) crossings.push_back(planeBetween(walk, edge.from, edge.to, occludee_, edge.contact, reading.contact));
    edge.contact = reading.contact;
    stale.edges.set(index) |= edge.overlaps;
  }
  stale.layers =
      stale.layers || touched || (reading.margin <= walk.lastStep && mayHaveSweptAFace(walk, edge, occludee_));
}

void Occlusion::updateOverlaps(std::size_t index, const Walk& walk, Sight& sight, Stale& stale, Crossings& crossings) {
  const std::span<SilhouetteEdge> edges = silhouette_.edges();
  SilhouetteEdge& edge = edges[index];
  const bool isNew = edge.overlapsDue == -kNever;
  double margin = kNever;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    bool overlap = false;
    if (i != index && edge.contact.faces != 0 && edges[i].contact.faces != 0) {
      const OverlapReading reading = readOverlap(sight, edge, edges[i]);
      overlap = reading.overlap;
      margin = std::min(margin, reading.margin);
      if (overlap != edge.overlaps[i] && !isNew && edges[i].overlapsDue != -kNever)
        crossings.push_back(reading.nearest);
      // Edges can also swap sides without ever being found to overlap.
      Sight earlier(walk.lastEye);
      if (!stale.layers && reading.margin <= walk.lastStep)
        stale.layers = readOverlap(earlier, edge, edges[i]).signs != reading.signs;
    }
    stale.layers |= overlap != edge.overlaps[i];
    edge.overlaps[i] = edges[i].overlaps[index] = overlap;
  }
  edge.overlapsDue = walk.travelled + margin;
}

void Occlusion::setOutline(SilhouetteEdge& edge, FaceSet faces) {
  forEachFace(edge.outlines & ~faces, [&](std::size_t face) { --counters_[face]; });
  forEachFace(faces & ~edge.outlines, [&](std::size_t face) { ++counters_[face]; });
  edge.outlines = faces;
}

void Occlusion::updateOutline(Sight& sight, const Stale& stale) {
  if (occludee_.shownFaces() != 0) {
    origin_.point = occludee_.pointIn(std::countr_zero(occludee_.shownFaces()));
    origin_.layers = silhouette_.layersAt(sight, origin_.point);
  }
  const std::span<SilhouetteEdge> edges = silhouette_.edges();
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (!stale.layers && !stale.edges[i]) continue;
    FaceSet outlined = 0;
    if (edges[i].contact.faces != 0) {
      const EdgeSweep sweep(sight, silhouette_, i, origin_);
      forEachFace(edges[i].contact.faces,
                  [&](std::size_t face) { outlined |= sweep.outlineOver(sight, occludee_, face) ? 1U << face : 0; });
    }
    setOutline(edges[i], outlined);
  }

  covered_ = 0;
  forEachFace(occludee_.shownFaces(), [&](std::size_t face) {
    if (counters_[face] > 0) return;
    const DVec3 point = occludee_.pointIn(face);
    const int change = point == origin_.point ? 0 : silhouette_.layersBetween(sight, origin_.point, point);
    covered_ |= origin_.layers + change > 0 ? 1U << face : 0;
  });
}

FaceSet Occlusion::belt() const {
  FaceSet faces = 0;
  for (std::size_t face = 0; face < counters_.size(); ++face) faces |= counters_[face] > 0 ? 1U << face : 0;
  return faces;
}

std::array<DVec3, 2> Occlusion::pieceOfOutline(const DVec3& eye, std::size_t edge, std::size_t face) const {
  Sight sight(eye);
  const auto stretch = EdgeSweep(sight, silhouette_, edge, origin_).outlineOver(sight, occludee_, face);
  const auto [begin, end] = stretch.value_or(EdgeSweep::Stretch{0, 1});
  const SilhouetteEdge& along = silhouette_.edges()[edge];
  return {glm::mix(along.from, along.to, begin), glm::mix(along.from, along.to, end)};
}

std::optional<DVec3> Occlusion::opening(const DVec3& eye) const {
  if (inDoubt_) return {};
  for (FaceSet open = occludee_.shownFaces() & ~covered_; open != 0; open &= open - 1)
    if (const std::size_t face = std::countr_zero(open); counters_[face] == 0) return occludee_.pointIn(face);
  const std::span<const SilhouetteEdge> edges = silhouette_.edges();
  const auto edge = std::ranges::find_if(edges, [](const SilhouetteEdge& e) { return e.outlines != 0; });
  if (edge == edges.end()) return {};
  const std::size_t face = std::countr_zero(edge->outlines);
  const auto [begin, end] = pieceOfOutline(eye, edge - edges.begin(), face);
  const DVec3 middle = (begin + end) * 0.5;
  const DVec3 inwards = glm::normalize(glm::cross(edge->from - eye, edge->to - eye));
  const auto outside = [&](double radians) { return middle - inwards * (radians * glm::distance(middle, eye)); };
  // A point well clear of the outline stays open for longer.
  Sight sight(eye);
  for (const double radians : {3e-2, 4e-3, 3e-4, 1e-6})
    if (const std::optional<DVec3> point = occludee_.hit(eye, outside(radians), face))
      if (silhouette_.layersAt(sight, *point) <= 0) return point;
  // The outline is only there for an overlapping triple. One more face over the place will do away with it.
  return outside(1e-6);
}

std::vector<std::array<DVec3, 2>> Occlusion::outline(const DVec3& eye) const {
  std::vector<std::array<DVec3, 2>> pieces;
  for (std::size_t i = 0; i < silhouette_.edges().size(); ++i)
    forEachFace(silhouette_.edges()[i].outlines,
                [&](std::size_t face) { pieces.push_back(pieceOfOutline(eye, i, face)); });
  return pieces;
}

void Occlusion::appendRelevantPlanes(const DVec3& eye, std::vector<RelevantPlane>& planes) const {
  for (const OccluderFace& face : silhouette_.faces()) planes.push_back(face.plane());
  for (std::size_t face = 0; face < occludee_.faces().size(); ++face) planes.push_back(occludee_.planeOf(face));
  Sight sight(eye);
  const std::span<const SilhouetteEdge> edges = silhouette_.edges();
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].weight == 0) continue;
    appendContactPlanes(eye, edges[i].from, edges[i].to, occludee_, edges[i].contact, planes);
    for (std::size_t j = 0; j < i && edges[i].contact.faces != 0; ++j)
      if (edges[j].contact.faces != 0) planes.push_back(readOverlap(sight, edges[i], edges[j]).nearest);
  }
}

}  // namespace sightline::incremental

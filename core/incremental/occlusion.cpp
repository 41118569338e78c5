#include "core/incremental/occlusion.h"

#include <algorithm>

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
  due_ = -kNever;
  return arrangement_.add(face, eye);
}

void Occlusion::unbox(const DVec3& eye) {
  due_ = -kNever;
  arrangement_.unbox(eye);
}

std::optional<DVec3> Occlusion::findOpening(const DVec3& eye) {
  due_ = -kNever;
  Sight sight(eye);
  const Glance glance = arrangement_.read(sight);
  noteDisturbed();

  LayerSweep sweep(glance);
  std::optional<DVec3> opening;
  for (std::size_t face = 0; face < occludee().faces().size() && !opening; ++face)
    if (sweep.layersIn(face) <= 0) opening = occludee().pointIn(face);
  // The latest edges are the likeliest to be on the outline.
  for (std::size_t edge = outlines_.size(); edge-- > 0 && !opening;) {
    sweepEdge(sweep, edge);
    if (outlines_[edge] != 0) opening = pointOutsideOutline(glance, sweep, edge, std::countr_zero(outlines_[edge]));
  }
  arrangement_.noteDoubt(sight);
  return inDoubt() ? std::nullopt : opening;
}

void Occlusion::update(const Walk& walk, Crossings& crossings) {
  if (walk.travelled <= due_) return;
  double clearance = arrangement_.follow(walk.eye);
  if (clearance == 0) {
    catchUp(walk.eye, crossings);
    clearance = arrangement_.follow(walk.eye);
  }
  due_ = walk.travelled + clearance;
}

void Occlusion::catchUp(const DVec3& eye, Crossings& crossings) {
  const bool wasWatched = arrangement_.isWatched();
  Sight sight(eye);
  const Glance glance = arrangement_.catchUp(sight, crossings);
  noteDisturbed();
  if (unswept_.any() || !wasWatched) {
    LayerSweep sweep(glance);
    for (std::size_t edge = 0; edge < outlines_.size(); ++edge) sweepEdge(sweep, edge);
    unswept_.reset();
    covered_ = 0;
    forEachFace(occludee().allFaces(), [&](std::size_t face) {
      if (counters_[face] == 0 && sweep.layersIn(face) > 0) covered_ |= 1U << face;
    });
  }
  arrangement_.noteDoubt(sight);
}

void Occlusion::noteDisturbed() {
  unswept_ |= arrangement_.takeDisturbed();
  outlines_.resize(silhouette().edges().size());
}

void Occlusion::sweepEdge(LayerSweep& sweep, std::size_t edge) {
  if (!unswept_[edge]) return;
  unswept_[edge] = false;
  FaceSet outlined = 0;
  forEachFace(silhouette().edges()[edge].contact.faces,
              [&](std::size_t face) { outlined |= sweep.outlineOver(edge, face) ? 1U << face : 0; });
  forEachFace(outlines_[edge] & ~outlined, [&](std::size_t face) { --counters_[face]; });
  forEachFace(outlined & ~outlines_[edge], [&](std::size_t face) { ++counters_[face]; });
  outlines_[edge] = outlined;
}

FaceSet Occlusion::belt() const {
  FaceSet faces = 0;
  for (std::size_t face = 0; face < counters_.size(); ++face) faces |= counters_[face] > 0 ? 1U << face : 0;
  return faces;
}

std::vector<std::array<DVec3, 2>> Occlusion::outline(const DVec3& eye) const {
  Sight sight(eye);
  const Glance glance(sight, occludee(), silhouette());
  LayerSweep sweep(glance);
  std::vector<std::array<DVec3, 2>> pieces;
  for (std::size_t i = 0; i < outlines_.size(); ++i)
    forEachFace(outlines_[i],
                [&](std::size_t face) { pieces.push_back(pieceOfOutline(sweep, silhouette(), i, face)); });
  return pieces;
}

}  // namespace sightline::incremental

#include "core/incremental/silhouette.h"

#include <algorithm>

#include "core/support/random.h"

namespace sightline::incremental {
namespace {

/// Metres: less than the least weld tolerance, and far more than a double's error.
constexpr double kJitter = 1e-7;

struct Facing {
  int sign;
  double margin;
};

Facing facingFrom(const OccluderFace& face, const DVec3& eye) {
  const Slab slab = face.panel->slab.grown(face.slack);
  const double height = glm::dot(slab.normal, eye);
  const double beforeSeparator = face.separatorOffset - glm::dot(face.separatorNormal, eye);
  const double margin =
      std::min({std::abs(height - slab.low), std::abs(height - slab.high), std::abs(beforeSeparator)});
  if (beforeSeparator <= 0 || (height >= slab.low && height <= slab.high)) return {0, margin};
  return {height < slab.low ? 1 : -1, margin};
}

}  // namespace

DVec3 OccluderFace::vertex(std::uint32_t index) const {
  Random random(index);
  return DVec3(surface->vertices[index]) + (DVec3{random.unit(), random.unit(), random.unit()} - 0.5) * kJitter;
}

// The outline's winding is that of a fan of triangles over it.
int OccluderFace::windingAbout(Sight& sight, const DVec3& point) const {
  const std::span<const Edge> outline = surface->edgesOf(*panel);
  const std::uint32_t hubIndex = outline.front().from;
  const DVec3 hub = vertex(hubIndex);
  int winding = 0;
  for (const Edge& edge : outline) {
    if (edge.from == hubIndex || edge.to == hubIndex) continue;
    const DVec3 from = vertex(edge.from);
    const DVec3 to = vertex(edge.to);
    const bool inside = sight.side(from, to, point) > 0;
    if (inside == (sight.side(hub, from, point) > 0) && inside == (sight.side(to, hub, point) > 0) &&
        inside == (sight.side(from, to, hub) > 0))
      winding += inside ? 1 : -1;
  }
  return winding;
}

RelevantPlane OccluderFace::plane() const {
  const std::span<const Edge> outline = surface->edgesOf(*panel);
  const DVec3 from = vertex(outline.front().from);
  const DVec3 to = vertex(outline.front().to);
  const Edge farthest = std::ranges::max(
      outline, {}, [&](const Edge& edge) { return glm::length(glm::cross(to - from, vertex(edge.from) - from)); });
  return {PlaneKind::Splitting, {from, to, vertex(farthest.from)}};
}

bool Silhouette::add(const OccluderFace& face, const DVec3& eye) {
  if (edgesOfFaces_ + face.panel->edgeCount > kMostEdges) return false;
  edgesOfFaces_ += face.panel->edgeCount;
  faces_.push_back(face);
  facings_.push_back(facingFrom(face, eye).sign);
  addOutline(face, facings_.back());
  return true;
}

bool Silhouette::holds(const Panel& panel) const {
  return std::ranges::find(faces_, &panel, &OccluderFace::panel) != faces_.end();
}

double Silhouette::face(const DVec3& eye, Crossings& crossings) {
  double nearest = kNever;
  for (std::size_t i = 0; i < faces_.size(); ++i) {
    const Facing facing = facingFrom(faces_[i], eye);
    nearest = std::min(nearest, facing.margin);
    if (facing.sign == facings_[i]) continue;
    addOutline(faces_[i], facing.sign - facings_[i]);
    facings_[i] = facing.sign;
    crossings.push_back(faces_[i].plane());
  }
  return nearest;
}

void Silhouette::addOutline(const OccluderFace& face, int times) {
  if (times == 0) return;
  for (const sightline::Edge& ends : face.surface->edgesOf(*face.panel)) {
    auto edge =
        std::ranges::find_if(edges_, [&](const Edge& e) { return e.weight != 0 && e.ends.key() == ends.key(); });
    const int weight = times + (edge == edges_.end() ? 0 : edge->weight * edge->ends.sign() * ends.sign());
    if (edge == edges_.end()) edge = std::ranges::find(edges_, 0, &Edge::weight);
    if (edge == edges_.end()) edge = edges_.emplace(edge);
    const sightline::Edge directed = weight < 0 ? ends.reversed() : ends;
    // `outlines` stays, for the counters to take back.
    *edge = {.ends = directed,
             .from = face.vertex(directed.from),
             .to = face.vertex(directed.to),
             .weight = std::abs(weight),
             .contactDue = -kNever,
             .outlines = edge->outlines};
  }
}

int Silhouette::layersAt(Sight& sight, const DVec3& point) const {
  int layers = 0;
  for (std::size_t i = 0; i < faces_.size(); ++i)
    if (facings_[i] != 0) layers += facings_[i] * faces_[i].windingAbout(sight, point);
  return layers;
}

int Silhouette::layersBetween(Sight& sight, const DVec3& start, const DVec3& end, const Edge* except) const {
  const Arc arc(sight, start, end);
  int change = 0;
  for (const Edge& edge : edges_) {
    if (edge.weight == 0 || &edge == except) continue;
    if (const auto crossing = arc.crossingOf(edge.from, edge.to))
      change += crossing->entering ? edge.weight : -edge.weight;
  }
  return change;
}

}  // namespace sightline::incremental

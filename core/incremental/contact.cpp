#include "core/incremental/contact.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

/// With this many metres of margin from a coarse test, a finer one is not worth its time.
constexpr double kAmpleMargin = 1.5;

/// How far the eye can move before the edge may overlap the occludee's bounding sphere; 0 or less if it may already.
/// An edge that is far off in the image needs no planes at all.
double marginFromSphere(const DVec3& eye, const DVec3& from, const DVec3& to, const Box& bounds) {
  const DVec3 a = from - eye;
  const DVec3 b = to - eye;
  const DVec3 center = DVec3(bounds.center()) - eye;
  const double radius = glm::length(DVec3(bounds.size())) * 0.501;
  const double centerDistance = glm::length(center);
  if (centerDistance <= radius) return 0;

  const DVec3 normal = glm::cross(a, b);
  const auto fromRay = [&](const DVec3& ray) {
    return glm::dot(ray, center) <= 0 ? centerDistance : glm::length(glm::cross(ray, center)) / glm::length(ray);
  };
  const bool besideWedge = glm::dot(glm::cross(a, center), normal) < 0 || glm::dot(glm::cross(center, b), normal) < 0;
  const double gap =
      besideWedge ? std::min(fromRay(a), fromRay(b)) : std::abs(glm::dot(normal, center)) / glm::length(normal);
  const DVec3 along = b - a;
  const double edgeDistance =
      glm::length(a + along * std::clamp(-glm::dot(a, along) / glm::dot(along, along), 0.0, 1.0));
  // A step s turns the direction to a point at distance d by an angle whose sine is at most s / d.
  return (gap - radius) / centerDistance / (1 / edgeDistance + 1 / (centerDistance - radius));
}

using VertexReadings = std::array<Sight::Reading, Occludee::kMostVertices>;

/// Adds the edge's passage through one face to the contact, and returns its margin.
double readFace(Sight& sight, const DVec3& from, const DVec3& to, const Occludee& occludee, std::size_t index,
                const VertexReadings& vertices, Contact& contact) {
  const Occludee::Face& face = occludee.faces()[index];
  double nearestPlane = kNever;
  bool straddles = false;
  for (std::size_t i = 0; i < face.size; ++i) {
    nearestPlane = std::min(nearestPlane, vertices[face.corner(i)].distance);
    straddles |= vertices[face.corner(i)].inside != vertices[face.corner(0)].inside;
  }
  // Any one line that keeps the two apart is proof enough, so the best of them sets the margin.
  double apartFor = straddles ? -1 : nearestPlane;
  Contact::Passage passage;
  bool startsInside = true;
  for (std::uint8_t i = 0; i < face.size && apartFor < kAmpleMargin; ++i) {
    const DVec3& c = occludee.vertices()[face.corner(i)];
    const DVec3& d = occludee.vertices()[face.corner(i + 1)];
    const Sight::Reading start = sight.read(c, d, from);
    const Sight::Reading end = sight.read(c, d, to);
    const double nearer = std::min(start.distance, end.distance);
    nearestPlane = std::min(nearestPlane, nearer);
    startsInside &= start.inside;
    if (!start.inside && !end.inside) apartFor = std::max(apartFor, nearer);
    if (Sight::overlap(start.inside, end.inside, vertices[face.corner(i)].inside, vertices[face.corner(i + 1)].inside))
      (start.inside ? passage.exit : passage.entry) = i;
  }
  if (apartFor >= 0) return apartFor;
  if (startsInside || passage.entry != Contact::kEndsInside) {
    contact.faces |= 1U << index;
    contact.passages[index] = passage;
  }
  return nearestPlane;
}

void appendPassagePlanes(const DVec3& from, const DVec3& to, const Occludee& occludee, std::size_t index,
                         const Contact::Passage& passage, std::vector<RelevantPlane>& planes) {
  const Occludee::Face& face = occludee.faces()[index];
  const auto vertex = [&](std::size_t corner) { return occludee.vertices()[face.corner(corner)]; };
  for (std::uint8_t side = 0; side < face.size; ++side) {
    const PlaneKind atSide = occludee.isInnerEdge(index, side) ? PlaneKind::Piercing : PlaneKind::Sliding;
    if (passage.entry == side || passage.entry == Contact::kEndsInside)
      planes.push_back({atSide, {from, vertex(side), vertex(side + 1)}});
    if (passage.exit == side || passage.exit == Contact::kEndsInside)
      planes.push_back({atSide, {to, vertex(side), vertex(side + 1)}});
    if (!passage.crosses(side)) continue;
    for (const std::size_t corner : {side + 0U, side + 1U}) {
      const bool inner = occludee.isInnerVertex(face.corner(corner));
      planes.push_back({inner ? PlaneKind::Covering : PlaneKind::Sliding, {vertex(corner), from, to}});
    }
  }
}

RelevantPlane nearestTo(const DVec3& eye, const std::vector<RelevantPlane>& planes) {
  return std::ranges::min(planes, {}, [&](const RelevantPlane& plane) { return std::abs(plane.heightOf(eye)); });
}

}  // namespace

ContactReading readContact(Sight& sight, const DVec3& from, const DVec3& to, const Occludee& occludee) {
  ContactReading reading{.margin = marginFromSphere(sight.eye(), from, to, occludee.bounds())};
  if (reading.margin >= kAmpleMargin) return reading;

  VertexReadings vertices;
  for (std::size_t i = 0; i < occludee.vertices().size(); ++i)
    vertices[i] = sight.read(from, to, occludee.vertices()[i]);
  reading.margin = kNever;
  forEachFace(occludee.shownFaces(), [&](std::size_t face) {
    reading.margin = std::min(reading.margin, readFace(sight, from, to, occludee, face, vertices, reading.contact));
  });
  return reading;
}

void appendContactPlanes(const DVec3& eye, const DVec3& from, const DVec3& to, const Occludee& occludee,
                         const Contact& contact, std::vector<RelevantPlane>& planes) {
  forEachFace(contact.faces,
              [&](std::size_t face) { appendPassagePlanes(from, to, occludee, face, contact.passages[face], planes); });
  if (contact.faces != 0 || marginFromSphere(eye, from, to, occludee.bounds()) >= kAmpleMargin) return;
  std::vector<RelevantPlane> touching;
  for (const DVec3& vertex : occludee.vertices()) touching.push_back({PlaneKind::Touch, {vertex, from, to}});
  planes.push_back(nearestTo(eye, touching));
}

RelevantPlane planeBetween(const Walk& walk, const DVec3& from, const DVec3& to, const Occludee& occludee,
                           const Contact& before, const Contact& after) {
  FaceSet changed = before.faces ^ after.faces;
  forEachFace(before.faces & after.faces,
              [&](std::size_t face) { changed |= before.passages[face] != after.passages[face] ? 1U << face : 0; });
  const std::size_t face = std::countr_zero(changed);
  const Contact& overlapping = (before.faces >> face & 1U) != 0 ? before : after;
  std::vector<RelevantPlane> planes;
  appendPassagePlanes(from, to, occludee, face, overlapping.passages[face], planes);

  const auto wasCrossed = [&](const RelevantPlane& plane) {
    return (plane.heightOf(walk.eye) > 0) != (plane.heightOf(walk.lastEye) > 0);
  };
  const auto crossed = std::ranges::find_if(planes, wasCrossed);
  RelevantPlane plane = crossed != planes.end() ? *crossed : nearestTo(walk.eye, planes);
  if (before.faces == 0 || after.faces == 0) plane.kind = PlaneKind::Touch;
  return plane;
}

}  // namespace sightline::incremental

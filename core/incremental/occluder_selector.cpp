#include "core/incremental/occluder_selector.h"

#include <algorithm>
#include <utility>

namespace sightline::incremental {
namespace {

/// A panel with this many edges more than a quadrilateral counts for half its solid angle, being dearer to keep up.
constexpr double kEdgesThatHalve = 6;

double farthestAlong(const DVec3& normal, const Box& box) {
  return glm::dot(glm::max(normal, 0.0), DVec3(box.max)) + glm::dot(glm::min(normal, 0.0), DVec3(box.min));
}

double nearestAlong(const DVec3& normal, const Occludee& occludee) {
  if (!occludee.owner()) return -farthestAlong(-normal, occludee.bounds());
  double nearest = kNever;
  occludee.forEachVertex([&](const DVec3& vertex) { nearest = std::min(nearest, glm::dot(normal, vertex)); });
  return nearest;
}

double farthestAlong(const DVec3& normal, const OccluderFace& face) {
  const Box& bounds = face.panel->bounds;
  if (!face.panel->flat) return farthestAlong(normal, bounds);
  // What continues below the scene is left out: a ray that meets it reaches no occludee afterwards, or before.
  double farthest = -kNever;
  for (const Edge& edge : face.surface->edgesOf(*face.panel))
    farthest = std::max(farthest, glm::dot(normal, glm::max(face.surface->vertices[edge.from], DVec3(bounds.min))));
  return farthest;
}

/// Looks for a plane with the eye and the face on one side and the occludee on the other: the face's own, or else a
/// vertical one or one across the line of sight.
bool separate(OccluderFace& face, const Occludee& occludee, const DVec3& eye) {
  const auto separates = [&](const DVec3& normal, double reach) {
    face.separatorNormal = normal;
    face.separatorOffset = nearestAlong(normal, occludee) - face.slack;
    return std::max(reach, glm::dot(normal, eye)) + face.slack < face.separatorOffset;
  };
  const Slab& own = face.panel->slab;
  const Slab away = glm::dot(own.normal, eye) < own.low ? own : own.flipped();
  if (glm::dot(away.normal, eye) >= away.low - face.slack) return false;
  if (separates(away.normal, away.high)) return true;

  const DVec3 towards = DVec3(occludee.bounds().center()) - eye;
  const std::array directions{DVec3(towards.x, 0, towards.z), DVec3(towards.x, 0, 0), DVec3(0, 0, towards.z),
                              DVec3(0, std::max(towards.y, 0.0), 0)};
  return std::ranges::any_of(directions, [&](const DVec3& direction) {
    return direction != DVec3(0) &&
           separates(glm::normalize(direction), farthestAlong(glm::normalize(direction), face));
  });
}

/// How far along a ray a panel can be and still lie in front of the occludee.
float reachOf(const Occludee& occludee, const Vec3& origin, const Vec3& direction) {
  const Vec3 a = (occludee.bounds().min - origin) / (direction + 1e-20F);
  const Vec3 b = (occludee.bounds().max - origin) / (direction + 1e-20F);
  const float entry = std::max(largestComponent(glm::min(a, b)), 0.0F);
  return occludee.owner() ? std::max(entry, -largestComponent(-glm::max(a, b))) : entry;
}

}  // namespace

std::optional<OccluderFace> OccluderSelector::bestFaceAt(const Occlusion& occlusion, const DVec3& eye,
                                                         const DVec3& point) const {
  if (point == eye) return {};
  const Occludee& occludee = occlusion.occludee();
  const DVec3 direction = glm::normalize(point - eye);
  Sight sight(eye);
  const Sight::Spot spot = sight.spotOf(point);
  std::optional<OccluderFace> best;
  float toExceed = 0;
  panels_.search(eye, direction, reachOf(occludee, eye, direction), [&](OccluderFace face, float near, float far) {
    const Panel& panel = *face.panel;
    const double cosine = glm::dot(panel.slab.normal, direction);
    const double height = glm::dot(panel.slab.normal, eye);
    const double low = (panel.slab.low - face.slack - height) / cosine;
    const double high = (panel.slab.high + face.slack - height) / cosine;
    const double distance = std::max<double>(std::min(low, high), near);
    const double solidAngle = panel.area * std::abs(cosine) / (distance * distance + panel.area);
    const double worth = solidAngle / (1 + std::max(panel.edgeCount - 4.0, 0.0) / kEdgesThatHalve);
    if (distance <= std::min<double>(std::max(low, high), far) && worth > toExceed && face.object != occludee.owner() &&
        !occlusion.silhouette().holds(panel) && face.windingAbout(sight, spot) * cosine > 0 &&
        separate(face, occludee, eye)) {
      best = face;
      toExceed = static_cast<float>(worth);
    }
    return toExceed;
  });
  return best;
}

bool OccluderSelector::canCover(const Occlusion& occlusion, const DVec3& eye, const DVec3& point) const {
  Sight sight(eye);
  return occlusion.silhouette().layersAt(sight, sight.spotOf(point)) > 0 || bestFaceAt(occlusion, eye, point);
}

Choice OccluderSelector::cover(Occlusion& occlusion, const DVec3& eye, const DVec3& point) const {
  Sight sight(eye);
  if (occlusion.silhouette().layersAt(sight, sight.spotOf(point)) > 0) return {.succeeded = true};
  const std::optional<OccluderFace> face = bestFaceAt(occlusion, eye, point);
  return face ? Choice{.succeeded = occlusion.add(*face, eye)} : Choice{.witness = point};
}

Choice OccluderSelector::seed(Occlusion& occlusion, const DVec3& eye) const {
  const DVec3 ahead = DVec3(occlusion.occludee().bounds().center()) - eye;
  const DVec3 right(-ahead.z, 0, ahead.x);
  const DVec3 up = glm::cross(right, ahead) / std::max(glm::length(ahead), 1e-9);
  // The top comes first, being the likeliest to show.
  const std::array outwards{up * 4.0 + right, up * 4.0 - right, right * 4.0 - up, -right * 4.0 - up};
  std::array<std::pair<double, DVec3>, outwards.size()> outermost;
  outermost.fill({-kNever, eye});
  occlusion.occludee().forEachVertex([&](const DVec3& vertex) {
    const DVec3 direction = glm::normalize(vertex - eye);
    for (std::size_t i = 0; i < outwards.size(); ++i)
      if (const double reach = glm::dot(outwards[i], direction); reach > outermost[i].first)
        outermost[i] = {reach, vertex};
  });
  for (const auto& [reach, vertex] : outermost) {
    const Choice choice = cover(occlusion, eye, glm::mix(vertex, ahead + eye, 0.002));
    if (!choice.succeeded) return choice;
  }
  return {.succeeded = true};
}

Choice OccluderSelector::close(Occlusion& occlusion, const DVec3& eye, const Effort& most) const {
  for (;;) {
    const std::optional<DVec3> opening = occlusion.findOpening(eye);
    if (!opening) return {.succeeded = !occlusion.inDoubt() && occlusion.occludee().allFaces() != 0};
    const Silhouette& silhouette = occlusion.silhouette();
    const auto isOver = [](const Silhouette::Edge& edge) { return edge.contact.faces != 0; };
    if (silhouette.faces().size() >= most.faces ||
        std::cmp_greater(std::ranges::count_if(silhouette.edges(), isOver), most.edgesOver))
      return {};
    const std::optional<OccluderFace> face = bestFaceAt(occlusion, eye, *opening);
    if (!face) return {.witness = opening};
    if (!occlusion.add(*face, eye)) return {};
  }
}

}  // namespace sightline::incremental

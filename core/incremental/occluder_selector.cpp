#include "core/incremental/occluder_selector.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

constexpr float kLeastSheetArea = 1;  // square metres
constexpr std::uint32_t kMostEdgesOfFace = 96;

/// The stretch of a ray within a box; `begin` exceeds `end` for a miss.
struct Span {
  float begin;
  float end;
};

class RayProbe {
 public:
  RayProbe(const DVec3& eye, const DVec3& point)
      : direction_(glm::normalize(point - eye)), origin_(eye), inverse_(1.0F / Vec3(direction_ + 1e-20)) {}

  const DVec3& direction() const { return direction_; }
  Span through(const Box& box) const {
    const Vec3 a = (box.min - origin_) * inverse_;
    const Vec3 b = (box.max - origin_) * inverse_;
    return {std::max(largestComponent(glm::min(a, b)), 0.0F), -largestComponent(-glm::max(a, b))};
  }

 private:
  DVec3 direction_;
  Vec3 origin_;
  Vec3 inverse_;
};

double nearestAlong(const DVec3& normal, const Occludee& occludee) {
  double nearest = kNever;
  for (const DVec3& vertex : occludee.vertices()) nearest = std::min(nearest, glm::dot(normal, vertex));
  return nearest;
}

double farthestAlong(const DVec3& normal, const OccluderFace& face) {
  const Box& bounds = face.panel->bounds;
  if (!face.panel->flat)
    return glm::dot(normal, glm::mix(DVec3(bounds.min), DVec3(bounds.max), glm::greaterThan(normal, DVec3(0))));
  // What continues below the scene is left out: a ray that meets it reaches no occludee afterwards, or before.
  double farthest = -kNever;
  for (const Edge& edge : face.surface->edgesOf(*face.panel))
    farthest = std::max(farthest, glm::dot(normal, DVec3(glm::max(face.surface->vertices[edge.from], bounds.min))));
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

/// Finds the best face along one ray.
class FaceSearch {
 public:
  FaceSearch(const Occlusion& occlusion, const DVec3& eye, const DVec3& point)
      : occlusion_(occlusion), eye_(eye), point_(point), ray_(eye, point) {
    const Span span = ray_.through(occlusion.occludee().bounds());
    reach_ = occlusion.occludee().isBox() ? span.begin : std::max(span.begin, span.end);
  }

  /// How far along the ray a box begins, if something in it could beat the best so far.
  std::optional<float> distanceOf(const Box& box) const {
    const Span span = ray_.through(box);
    if (span.begin > std::min(span.end, reach_)) return {};
    const Vec3 size = box.size();
    return glm::dot(size, size) > 2 * bestSolidAngle_ * span.begin * span.begin ? std::optional(span.begin)
                                                                                : std::nullopt;
  }

  void consider(ObjectId object, const ObjectPanels& source) {
    for (const Panel& panel : source.panels) {
      if (panel.sheetArea < kLeastSheetArea) break;
      const Span span = ray_.through(panel.bounds.grown(source.slack));
      if (span.begin > std::min(span.end, reach_) || panel.edgeCount < 3 || panel.edgeCount > kMostEdgesOfFace)
        continue;
      const double cosine = glm::dot(panel.slab.normal, ray_.direction());
      const double distance =
          std::clamp<double>((panel.slab.low - glm::dot(panel.slab.normal, eye_)) / cosine, span.begin, span.end);
      const double solidAngle = panel.area * std::abs(cosine) / (distance * distance + panel.area);
      if (!(solidAngle > bestSolidAngle_) || occlusion_.silhouette().holds(panel)) continue;
      OccluderFace face{source.surface, &panel, object, source.slack};
      Sight sight(eye_);
      if (face.windingAbout(sight, point_) * cosine <= 0 || !separate(face, occlusion_.occludee(), eye_)) continue;
      best_ = face;
      bestSolidAngle_ = static_cast<float>(solidAngle);
    }
  }

  const std::optional<OccluderFace>& best() const { return best_; }

 private:
  const Occlusion& occlusion_;
  DVec3 eye_;
  DVec3 point_;
  RayProbe ray_;
  float reach_;
  float bestSolidAngle_ = 0;
  std::optional<OccluderFace> best_;
};

}  // namespace

std::optional<OccluderFace> OccluderSelector::bestFaceAt(const Occlusion& occlusion, const DVec3& eye,
                                                         const DVec3& point) const {
  if (point == eye) return {};
  FaceSearch search(occlusion, eye, point);
  const std::span<const BoxTree::Node> nodes = scene_.tree.nodes();
  // Near nodes go first: they hold the large solid angles, against which the far ones are dropped.
  std::vector<std::uint32_t> pending;
  pending.reserve(64);
  if (!nodes.empty()) pending.push_back(0);
  while (!pending.empty()) {
    const std::uint32_t at = pending.back();
    pending.pop_back();
    if (!search.distanceOf(nodes[at].bounds)) continue;
    if (nodes[at].isLeaf()) {
      const auto object = idAt<ObjectId>(scene_.tree.itemsOf(nodes[at]).front());
      if (occluders_.of(object).joined && object != occlusion.occludee().owner())
        search.consider(object, occluders_.of(object));
      continue;
    }
    std::array children{at + 1, at + 1 + nodes[at + 1].subtreeSize()};
    const Vec3 apart = nodes[children[1]].bounds.center() - nodes[children[0]].bounds.center();
    if (glm::dot(apart, Vec3(point - eye)) > 0) std::swap(children[0], children[1]);
    pending.insert(pending.end(), children.begin(), children.end());
  }
  return search.best();
}

bool OccluderSelector::canCover(const Occlusion& occlusion, const DVec3& eye, const DVec3& point) const {
  Sight sight(eye);
  return occlusion.silhouette().layersAt(sight, point) > 0 || bestFaceAt(occlusion, eye, point);
}

Choice OccluderSelector::cover(Occlusion& occlusion, const DVec3& eye, const DVec3& point) const {
  Sight sight(eye);
  if (occlusion.silhouette().layersAt(sight, point) > 0) return {.succeeded = true};
  const std::optional<OccluderFace> face = bestFaceAt(occlusion, eye, point);
  return face ? Choice{.succeeded = occlusion.add(*face, eye)} : Choice{.witness = point};
}

Choice OccluderSelector::seed(Occlusion& occlusion, const DVec3& eye) const {
  const std::span<const DVec3> vertices = occlusion.occludee().vertices();
  const DVec3 ahead = DVec3(occlusion.occludee().bounds().center()) - eye;
  const DVec3 right(-ahead.z, 0, ahead.x);
  const DVec3 up = glm::cross(right, ahead) / std::max(glm::length(ahead), 1e-9);
  // The top comes first, being the likeliest to show.
  for (const DVec3& outwards : {up * 4.0 + right, up * 4.0 - right, right * 4.0 - up, -right * 4.0 - up}) {
    const DVec3 vertex = std::ranges::max(
        vertices, {}, [&](const DVec3& v) { return glm::dot(outwards, v - eye) / glm::distance(v, eye); });
    const Choice choice = cover(occlusion, eye, glm::mix(vertex, ahead + eye, 0.002));
    if (!choice.succeeded) return choice;
  }
  return {.succeeded = true};
}

Choice OccluderSelector::close(Occlusion& occlusion, const Walk& walk, std::size_t mostFaces) const {
  Crossings none;
  for (;;) {
    occlusion.update(walk, none);
    if (occlusion.isHidden() || occlusion.silhouette().faces().size() >= mostFaces)
      return {.succeeded = occlusion.isHidden()};
    const std::optional<DVec3> opening = occlusion.opening(walk.eye);
    if (!opening) return {};
    const std::optional<OccluderFace> face = bestFaceAt(occlusion, walk.eye, *opening);
    if (!face) return {.witness = opening};
    if (!occlusion.add(*face, walk.eye)) return {};
  }
}

}  // namespace sightline::incremental

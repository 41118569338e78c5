#include "render/verify/sight_lines.h"

#include <algorithm>
#include <glm/matrix.hpp>

#include "core/geometry/tolerance.h"
#include "core/scene/cutout.h"
#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

Box padded(const Box& box) { return box.grown(tolerance::slack(box.magnitude())); }

float slackAt(const Ray& ray, float distance) {
  return tolerance::slack(largestComponent(glm::abs(ray.origin)) + distance);
}

/// Tests boxes against a ray whose direction may have any length.
class Slabs {
 public:
  explicit Slabs(const Ray& ray) : ray_(ray) {
    for (int axis = 0; axis < 3; ++axis)
      inverse_[axis] = ray.direction[axis] == 0 ? std::numeric_limits<float>::max() : 1 / ray.direction[axis];
  }

  bool operator()(const Box& box) const {
    const Vec3 toMin = (box.min - ray_.origin) * inverse_;
    const Vec3 toMax = (box.max - ray_.origin) * inverse_;
    const float enters = largestComponent(glm::min(toMin, toMax));
    const float leaves = -largestComponent(-glm::max(toMin, toMax));
    return std::max(enters, 0.0F) <= std::min(leaves, ray_.reach);
  }

 private:
  Ray ray_;
  Vec3 inverse_{};
};

/// In the ray's own parameter. The edge tests are in double precision, so neighbouring triangles leave no crack.
std::optional<float> distanceTo(const std::array<Vec3, 3>& corners, const Ray& ray) {
  const DVec3 direction(ray.direction);
  const auto relative = [&](int corner) { return DVec3(corners[corner]) - DVec3(ray.origin); };
  const DVec3 a = relative(0);
  const DVec3 b = relative(1);
  const DVec3 c = relative(2);
  const DVec3 sides(glm::dot(direction, glm::cross(a, b)), glm::dot(direction, glm::cross(b, c)),
                    glm::dot(direction, glm::cross(c, a)));
  if (largestComponent(sides) > 0 && largestComponent(-sides) > 0) return std::nullopt;
  const auto distance = static_cast<float>(glm::dot(a, glm::cross(b, c)) / (sides.x + sides.y + sides.z));
  return std::isfinite(distance) && distance > 0 && distance <= ray.reach ? std::optional(distance) : std::nullopt;
}

BoxTree triangleTreeOf(const Mesh& mesh) {
  std::vector<Box> boxes(mesh.triangles.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (const Vec3& corner : mesh.corners(i)) boxes[i].add(corner);
    boxes[i] = padded(boxes[i]);
  }
  return BoxTree(boxes);
}

}  // namespace

SightLines::SightLines(const World& world)
    : scene_(world.scene()),
      rays_(world.rays()),
      hasSeeThrough_(!std::ranges::all_of(scene_.materials, &Material::blocksSight)) {
  std::vector<bool> used(scene_.meshes.size());
  for (const Object& object : scene_.objects) {
    const std::uint32_t mesh = indexOf(object.mesh);
    if ((object.moves || used[mesh]) && !triangleTrees_.contains(object.mesh))
      triangleTrees_.emplace(object.mesh, triangleTreeOf(scene_.meshes[mesh]));
    used[mesh] = true;
  }
  setTime(0);
}

void SightLines::setTime(double time) {
  if (time == time_ && !moverTree_.nodes().empty()) return;
  time_ = time;
  std::vector<Box> boxes;
  for (const Mover& mover : scene_.traffic.movers()) boxes.push_back(padded(scene_.boundsAt(mover.object, time)));
  moverTree_ = BoxTree(boxes);
}

void SightLines::follow(const Ray& ray, std::vector<RayHit>& hits) const {
  hits.clear();
  Ray open = ray;
  std::optional<RayHit> end = rays_.firstOpaqueHit(ray);
  if (end) open.reach = end->distance;

  moverTree_.search(Slabs(open),
                    [&](std::uint32_t mover) { addHitsOn(scene_.traffic.movers()[mover].object, open, hits); });
  for (const RayHit& hit : hits) {
    if (!hit.blocksSight || hit.distance > open.reach) continue;
    open.reach = hit.distance;
    end = hit;
  }

  if (const std::optional<RayHit> cutOut = hasSeeThrough_ ? addSeeThroughHits(open, hits) : std::nullopt) {
    open.reach = cutOut->distance;
    end = cutOut;
  }
  std::erase_if(hits, [&](const RayHit& hit) { return hit.blocksSight || hit.distance >= open.reach; });
  if (end) hits.push_back(*end);
}

bool SightLines::coincides(const Ray& ray, const RayHit& hit, const std::vector<bool>& kept) const {
  const float slack = slackAt(ray, hit.distance);
  const Vec3 point = ray.origin + ray.direction * hit.distance;
  const auto isNear = [&](const Box& box) { return box.distanceTo(point) <= slack; };
  std::vector<RayHit> rivals;
  const auto addRival = [&](ObjectId object) {
    if (kept[indexOf(object)]) addHitsOn(object, ray, rivals);
  };
  scene_.tree.search(isNear, [&](std::uint32_t object) { addRival(idAt<ObjectId>(object)); });
  moverTree_.search(isNear, [&](std::uint32_t mover) { addRival(scene_.traffic.movers()[mover].object); });
  return std::ranges::any_of(rivals, [&](const RayHit& rival) {
    return rival.blocksSight &&
           std::abs((rival.distance - hit.distance) * glm::dot(hit.normal, ray.direction)) <= slack;
  });
}

std::optional<RayHit> SightLines::addSeeThroughHits(Ray ray, std::vector<RayHit>& hits) const {
  const Vec3 eye = ray.origin;
  const float reach = ray.reach;
  for (float travelled = 0; travelled < reach;) {
    ray = {eye + ray.direction * travelled, ray.direction, reach - travelled};
    std::optional<RayHit> hit = rays_.firstHit(ray);
    if (!hit || hit->blocksSight) break;
    hit->distance += travelled;
    const Mesh& mesh = scene_.meshOf(hit->object);
    const Material& material = scene_.material(materialOf(mesh, hit->triangle));
    const Solidity solidity = alphaTested_ && mayBeCutOut(material)
                                  ? solidityAt(scene_, material, mesh, hit->triangle, hit->weights)
                                  : Solidity::Veiled;
    if (solidity == Solidity::Solid) return hit;
    if (solidity == Solidity::Veiled) hits.push_back(*hit);
    travelled = hit->distance + slackAt(ray, hit->distance);
  }
  return std::nullopt;
}

void SightLines::addHitsOn(ObjectId object, const Ray& ray, std::vector<RayHit>& hits) const {
  const Mesh& mesh = scene_.meshOf(object);
  const Transform placement = scene_.transformAt(object, time_);
  const auto test = [&](std::uint32_t triangle) {
    std::array<Vec3, 3> corners = mesh.corners(triangle);
    for (Vec3& corner : corners) corner = transformPoint(placement, corner);
    const std::optional<float> distance = distanceTo(corners, ray);
    if (!distance) return;
    const Vec3 normal = glm::normalize(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
    hits.push_back({object, *distance, glm::faceforward(normal, ray.direction, normal),
                    scene_.material(materialOf(mesh, triangle)).blocksSight()});
  };

  const auto tree = triangleTrees_.find(scene_.object(object).mesh);
  if (tree != triangleTrees_.end() && std::isnormal(glm::determinant(glm::mat3(placement)))) {
    const glm::mat3 toMesh = glm::inverse(glm::mat3(placement));
    const Ray local{toMesh * (ray.origin - placement[3]), toMesh * ray.direction, ray.reach};
    tree->second.search(Slabs(local), test);
  } else {
    for (std::uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) test(triangle);
  }
}

}  // namespace sightline

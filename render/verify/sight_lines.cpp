#include "render/verify/sight_lines.h"

#include <algorithm>
#include <glm/matrix.hpp>

#include "core/geometry/tolerance.h"
#include "core/scene/cutout.h"
#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

constexpr float kNoEnd = std::numeric_limits<float>::infinity();
constexpr double kNoEntry = std::numeric_limits<double>::infinity();
/// Metres. Surfaces farther apart do not coincide, however coarse the floats are there.
constexpr float kWidestCoincidence = 0.002F;

Box padded(const Box& box) { return box.grown(tolerance::slack(box.magnitude())); }

float slackAt(const SightLine& line, float distance) {
  return tolerance::slack(static_cast<float>(largestComponent(glm::abs(line.eye))) + distance);
}

/// The distance of the nearest opaque hit.
float reachOf(std::span<const RayHit> hits) {
  float reach = kNoEnd;
  for (const RayHit& hit : hits)
    if (hit.blocksSight) reach = std::min(reach, hit.distance);
  return reach;
}

/// Leaves the see-through hits before the nearest opaque one, and then that one.
void dropHiddenHits(std::vector<RayHit>& hits) {
  const float reach = reachOf(hits);
  const auto last =
      std::ranges::find_if(hits, [&](const RayHit& hit) { return hit.blocksSight && hit.distance == reach; });
  if (last == hits.end()) return;
  const RayHit end = *last;
  std::erase_if(hits, [&](const RayHit& hit) { return hit.distance >= reach; });
  hits.push_back(end);
}

/// Tests boxes against a line whose direction may have any length.
class Slabs {
 public:
  explicit Slabs(const SightLine& line, double margin = 0) : eye_(line.eye), margin_(margin) {
    for (int axis = 0; axis < 3; ++axis) inverse_[axis] = line.direction[axis] == 0 ? 1e200 : 1 / line.direction[axis];
  }

  /// `kNoEntry` if the line misses the box.
  double entryInto(const Box& box) const {
    const DVec3 toMin = (DVec3(box.min) - margin_ - eye_) * inverse_;
    const DVec3 toMax = (DVec3(box.max) + margin_ - eye_) * inverse_;
    const double enters = std::max(largestComponent(glm::min(toMin, toMax)), 0.0);
    return enters <= -largestComponent(-glm::max(toMin, toMax)) ? enters : kNoEntry;
  }

 private:
  DVec3 eye_;
  double margin_;
  DVec3 inverse_{};
};

/// Visits the items whose boxes the line enters before the nearest opaque one of `hits`, which `visit` may add to. The
/// nearer child of each node goes first, so that little is visited behind a wall.
template <class Visit>
void searchAlong(const BoxTree& tree, const Slabs& slabs, const std::vector<RayHit>& hits, const Visit& visit) {
  using Branch = std::pair<double, std::size_t>;
  const std::span<const BoxTree::Node> nodes = tree.nodes();
  if (nodes.empty()) return;
  const auto branchAt = [&](std::size_t at) { return Branch(slabs.entryInto(nodes[at].bounds), at); };
  float reach = reachOf(hits);
  for (std::vector<Branch> open{branchAt(0)}; !open.empty();) {
    const auto [entry, at] = open.back();
    open.pop_back();
    if (entry >= reach) continue;
    if (nodes[at].isLeaf()) {
      visit(tree.itemsOf(nodes[at]).front());
      reach = reachOf(hits);
    } else {
      const auto [near, far] = std::minmax({branchAt(at + 1), branchAt(at + 1 + nodes[at + 1].subtreeSize())});
      open.insert(open.end(), {far, near});
    }
  }
}

/// Leaves out the hit's object and material. Neighbouring triangles test their edge alike, and so leave no crack.
std::optional<RayHit> hitOnTriangle(const Mesh& mesh, std::uint32_t triangle, const DTransform& placement,
                                    const SightLine& line) {
  const auto fromEye = [&](int corner) {
    return transformPoint(placement, DVec3(mesh.positions[mesh.triangles[triangle][corner]])) - line.eye;
  };
  const DVec3 a = fromEye(0);
  const DVec3 b = fromEye(1);
  const DVec3 c = fromEye(2);
  const DVec3 sides(glm::dot(line.direction, glm::cross(b, c)), glm::dot(line.direction, glm::cross(c, a)),
                    glm::dot(line.direction, glm::cross(a, b)));
  if (largestComponent(sides) > 0 && largestComponent(-sides) > 0) return std::nullopt;
  const DVec3 across = glm::cross(b - a, c - a);
  const double facing = glm::dot(across, line.direction);
  const auto distance = static_cast<float>(glm::dot(across, a) / facing);
  if (!std::isfinite(distance) || distance <= 0) return std::nullopt;
  return RayHit{.distance = distance,
                .normal = glm::normalize(facing < 0 ? across : -across),
                .triangle = triangle,
                .weights = DVec2(sides.y, sides.z) / facing};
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

void SightLines::followExactly(const SightLine& line, std::vector<RayHit>& hits) const {
  hits.clear();
  searchAlong(scene_.tree, Slabs(line, tolerance::slack(scene_.bounds.magnitude())), hits,
              [&](std::uint32_t object) { addHitsOn(idAt<ObjectId>(object), line, hits); });
  addMoverHits(line, hits);
  dropHiddenHits(hits);
}

void SightLines::follow(const SightLine& line, std::vector<RayHit>& hits) const {
  const std::optional<RayHit> end = rays_.firstOpaqueHit({line.eye, line.direction});
  if (end && !hitOnTriangle(scene_.meshOf(end->object), end->triangle, DTransform(scene_.object(end->object).transform),
                            line)) {
    followExactly(line, hits);
    return;
  }
  hits.clear();
  if (end) hits.push_back(*end);
  addMoverHits(line, hits);
  if (hasSeeThrough_) addSeeThroughHits(line, hits);
  dropHiddenHits(hits);
}

bool SightLines::coincides(const SightLine& line, const RayHit& hit, const std::vector<bool>& kept) const {
  const float slack = slackAt(line, hit.distance);
  const Vec3 point = line.eye + line.direction * double{hit.distance};
  const auto isNear = [&](const Box& box) { return box.distanceTo(point) <= slack; };
  std::vector<RayHit> rivals;
  const auto addRival = [&](ObjectId object) {
    if (kept[indexOf(object)]) addHitsOn(object, line, rivals);
  };
  scene_.tree.search(isNear, [&](std::uint32_t object) { addRival(idAt<ObjectId>(object)); });
  moverTree_.search(isNear, [&](std::uint32_t mover) { addRival(scene_.traffic.movers()[mover].object); });
  return std::ranges::any_of(rivals, [&](const RayHit& rival) {
    const float apart = std::abs((rival.distance - hit.distance) * glm::dot(hit.normal, Vec3(line.direction)));
    return rival.blocksSight && apart <= std::min(slack, kWidestCoincidence);
  });
}

void SightLines::addSeeThroughHits(const SightLine& line, std::vector<RayHit>& hits) const {
  const float reach = reachOf(hits);
  for (float travelled = 0; travelled < reachOf(hits);) {
    std::optional<RayHit> hit =
        rays_.firstHit({line.eye + line.direction * double{travelled}, line.direction, reach - travelled});
    if (!hit || hit->blocksSight) break;
    hit->distance += travelled;
    addHit(*hit, hits);
    travelled = hit->distance + slackAt(line, hit->distance);
  }
}

void SightLines::addMoverHits(const SightLine& line, std::vector<RayHit>& hits) const {
  searchAlong(moverTree_, Slabs(line), hits,
              [&](std::uint32_t mover) { addHitsOn(scene_.traffic.movers()[mover].object, line, hits); });
}

void SightLines::addHitsOn(ObjectId object, const SightLine& line, std::vector<RayHit>& hits) const {
  const Mesh& mesh = scene_.meshOf(object);
  const DTransform placement(scene_.transformAt(object, time_));
  const auto test = [&](std::uint32_t triangle) {
    std::optional<RayHit> hit = hitOnTriangle(mesh, triangle, placement, line);
    if (!hit) return;
    hit->object = object;
    addHit(*hit, hits);
  };

  const auto tree = triangleTrees_.find(scene_.object(object).mesh);
  if (tree != triangleTrees_.end() && std::isnormal(glm::determinant(glm::dmat3(placement)))) {
    const glm::dmat3 toMesh = glm::inverse(glm::dmat3(placement));
    const Slabs slabs({toMesh * (line.eye - placement[3]), toMesh * line.direction});
    tree->second.search([&](const Box& box) { return slabs.entryInto(box) < kNoEntry; }, test);
  } else {
    for (std::uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) test(triangle);
  }
}

void SightLines::addHit(RayHit hit, std::vector<RayHit>& hits) const {
  const Mesh& mesh = scene_.meshOf(hit.object);
  const Material& material = scene_.material(materialOf(mesh, hit.triangle));
  Solidity solidity = material.blocksSight() ? Solidity::Solid : Solidity::Veiled;
  if (alphaTested_ && mayBeCutOut(material) && !scene_.object(hit.object).moves)
    solidity = solidityAt(scene_, material, mesh, hit.triangle, hit.weights);
  hit.blocksSight = solidity == Solidity::Solid;
  if (solidity != Solidity::Clear) hits.push_back(hit);
}

}  // namespace sightline

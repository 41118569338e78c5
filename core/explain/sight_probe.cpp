#include "core/explain/sight_probe.h"

#include <algorithm>

#include "core/geometry/tolerance.h"
#include "core/scene/cutout.h"
#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

/// A line through more panes and leaves than this counts as closed.
constexpr int kMostClearSurfaces = 256;

void meet(SightLine& line, Obstacle obstacle, ObjectId owner) {
  if (obstacle <= line.obstacle) return;
  line.obstacle = obstacle;
  line.owner = owner;
}

bool passesThrough(const SightLine& line, const Box& box) {
  const DVec3 low = (DVec3(box.min) - line.from) / (line.to - line.from);
  const DVec3 high = (DVec3(box.max) - line.from) / (line.to - line.from);
  const double entry = std::max(largestComponent(glm::min(low, high)), 0.0);
  const double exit = std::min(-largestComponent(-glm::max(low, high)), 1.0);
  return entry <= exit;
}

/// The share of the way along the line at which it meets a triangle.
std::optional<double> shareAt(const SightLine& line, const std::array<DVec3, 3>& corners) {
  const DVec3 along = line.to - line.from;
  const DVec3 a = corners[0] - line.from;
  const DVec3 b = corners[1] - line.from;
  const DVec3 c = corners[2] - line.from;
  const DVec3 sides(glm::dot(along, glm::cross(a, b)), glm::dot(along, glm::cross(b, c)),
                    glm::dot(along, glm::cross(c, a)));
  if (largestComponent(sides) > 0 && largestComponent(-sides) > 0) return {};
  const double share = glm::dot(a, glm::cross(b, c)) / (sides.x + sides.y + sides.z);
  return share > 0 && share < 1 ? std::optional(share) : std::nullopt;
}

}  // namespace

SightProbe::SightProbe(const World& world, const View& view, ObjectId target)
    : scene_(world.scene()), rays_(world.rays()), target_(target) {
  Box between = scene_.boundsAt(target, view.time);
  between.add(Vec3(view.camera.eye));
  slack_ = tolerance::slack(between.magnitude());
  for (const Mover& mover : scene_.traffic.movers()) {
    const Transform pose = scene_.traffic.pose(mover, view.time);
    const Box bounds = mover.meshBounds.transformed(pose).grown(slack_);
    if (bounds.overlaps(between)) movers_.push_back({mover.object, bounds, pose});
  }
  std::ranges::stable_partition(movers_, [&](const PlacedMover& mover) { return mover.object != target; });
}

Ray SightProbe::rayAlong(const SightLine& line) const {
  return {line.from, glm::normalize(line.to - line.from), static_cast<float>(line.length()) - slack_};
}

SightLine SightProbe::lookPastWalls(const DVec3& from, const DVec3& to) const {
  SightLine line{from, to};
  if (line.length() <= slack_) return line;
  const std::optional<RayHit> hit = rays_.firstOpaqueHit(rayAlong(line));
  if (hit && hit->object == target_)
    line.to = glm::mix(from, to, hit->distance / line.length());
  else if (hit)
    meet(line, Obstacle::Opaque, hit->object);
  return line;
}

SightLine SightProbe::look(const DVec3& from, const DVec3& to) const {
  SightLine line = lookPastWalls(from, to);
  if (line.obstacle == Obstacle::Opaque || line.length() <= slack_) return line;
  meetClearSurfaces(line);
  for (const PlacedMover& mover : movers_)
    if (line.isWitness() && passesThrough(line, mover.bounds)) meetMover(mover, line);
  return line;
}

void SightProbe::meetClearSurfaces(SightLine& line) const {
  const Ray whole = rayAlong(line);
  float passed = 0;
  for (int met = 1; passed < whole.reach && line.isWitness(); ++met) {
    const auto hit = rays_.firstHit({whole.origin + passed * whole.direction, whole.direction, whole.reach - passed});
    if (!hit) return;
    const Mesh& mesh = scene_.meshOf(hit->object);
    const Material& material = scene_.material(materialOf(mesh, hit->triangle));
    Solidity solidity = hit->blocksSight ? Solidity::Solid : Solidity::Veiled;
    if (mayBeCutOut(material)) solidity = solidityAt(scene_, material, mesh, hit->triangle, hit->weights);
    passed += hit->distance;
    if (solidity != Solidity::Clear && hit->object == target_) {
      line.to = glm::mix(line.from, line.to, passed / line.length());
      return;
    }
    if (solidity == Solidity::Veiled) meet(line, Obstacle::Glass, hit->object);
    if (solidity == Solidity::Solid || met == kMostClearSurfaces)
      meet(line, hit->blocksSight ? Obstacle::Opaque : Obstacle::CutOut, hit->object);
    passed += slack_;
  }
}

void SightProbe::meetMover(const PlacedMover& mover, SightLine& line) const {
  const Mesh& mesh = scene_.meshOf(mover.object);
  for (std::size_t i = 0; i < mesh.triangles.size() && line.isWitness(); ++i) {
    const auto placed = [&](int corner) {
      return transformPoint(mover.pose, DVec3(mesh.positions[mesh.triangles[i][corner]]));
    };
    const std::optional<double> share = shareAt(line, {placed(0), placed(1), placed(2)});
    if (!share) continue;
    if (mover.object == target_)
      line.to = glm::mix(line.from, line.to, *share);
    else
      meet(line, scene_.material(materialOf(mesh, i)).blocksSight() ? Obstacle::Mover : Obstacle::Glass, mover.object);
  }
}

}  // namespace sightline

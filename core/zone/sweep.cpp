#include "core/zone/sweep.h"

#include <limits>

namespace sightline::zone {

void Sweep::run(const View& view, std::optional<float> foliage, VisibleZone& zone, std::vector<ObjectId>& visible) {
  begin(view.camera, foliage);
  // Rays on the plan start at the observer, which may be beside the eye.
  const DVec2 apart = glm::abs(zone.observer() - DVec2(view.camera.eye.x, view.camera.eye.z));
  const double reach = std::max({layout_.reach(), apart.x, apart.y}) + sectors_.front().slack;
  zone.sweep([this, reach](SiteId site) {
    reached_.push_back({site, passes(site, reach)});
    return reached_.back().passed;
  });
  advanceTo(std::numeric_limits<float>::infinity());

  const Frustum frustum(view.camera);
  visible.clear();
  collectMovers(frustum, view.time, visible);
  collectStanding(frustum, visible);
}

void Sweep::begin(const Camera& camera, std::optional<float> foliage) {
  eye_ = {camera.eye.x, camera.eye.z};
  sectors_ = sectorsOf(camera);
  occlusion_.reset(sectors_);
  countsFoliage_ = foliage.has_value();
  if (foliage) canopy_.begin(camera, *foliage);
  skylines_.clear();
  for (const Sector& sector : sectors_) skylines_.emplace_back(sector, layout_.districts());
  reached_.clear();
  occluders_.clear();
  undecided_.clear();
  offer(layout_.outliersWithScreens(), 0);
  if (countsFoliage_) offer(layout_.otherOutliers(), 0);
}

/// A line of sight to a resident keeps within `reach` of a ray to its site. So it passes that close to each site on
/// that ray, and none of those can be closed behind.
bool Sweep::passes(SiteId site, double reach) {
  const PlanBox plan = layout_.sites().boxOf(site);
  const Box pillar{Vec3(plan.min.x - reach, -kBoundless, plan.min.y - reach),
                   Vec3(plan.max.x + reach, kBoundless, plan.max.y + reach)};
  advanceTo(squaredDistanceTo(pillar));
  if (isClosedBehind(pillar)) return false;
  const std::span<const Resident> residents = layout_.residentsOf(site);
  if (residents.size() > 2 && plainlyHides(layout_.boundsOf(site))) return true;
  for (const Resident& resident : residents) offer(resident);
  return true;
}

bool Sweep::isClosedBehind(const Box& pillar) const {
  for (std::size_t i = 0; i < sectors_.size(); ++i) {
    const Window window = sectors_[i].windowOf(pillar);
    if (window.empty()) continue;
    const Window shadow = skylines_[i].narrowed(window);
    if (occlusion_.horizons()[i].hides(shadow)) continue;
    // Only a lone sector heads the same way as the canopy, and so has the same elevations.
    if (!countsFoliage_ || sectors_.size() > 1 || !canopy_.hidesAllBehind(pillar, {shadow.low(), shadow.high()}))
      return false;
  }
  return true;
}

float Sweep::squaredDistanceTo(const Box& box) const {
  const Vec2 offset = eye_ - glm::clamp(eye_, Vec2(box.min.x, box.min.z), Vec2(box.max.x, box.max.z));
  return glm::dot(offset, offset);
}

/// Only what may hide something has to be taken in order.
void Sweep::offer(const Resident& resident) {
  if (!resident.hasScreens && !countsFoliage_) {
    undecided_.push_back(&resident);
  } else if (!plainlyHides(resident.bounds)) {
    // A roof comes after the walls under it, which mostly hide it.
    const Box& bounds = resident.bounds;
    const Vec3 inset = resident.hasScreens && !resident.hasWalls ? bounds.size() / 4.0F : Vec3(0);
    enqueue({.squaredDistance = squaredDistanceTo({bounds.min + inset, bounds.max - inset}), .resident = &resident});
  }
}

void Sweep::offer(const Outliers& outliers, std::uint32_t index) {
  if (outliers.objects.empty()) return;
  const BoxTree::Node& node = outliers.tree.nodes()[index];
  if (node.isLeaf())
    offer(outliers.objectIn(node));
  else if (!hides(node.bounds))
    enqueue({.squaredDistance = squaredDistanceTo(node.bounds), .node = index, .outliers = &outliers});
}

void Sweep::enqueue(const Waiting& waiting) {
  waiting_.push_back(waiting);
  std::ranges::push_heap(waiting_, std::greater(), &Waiting::squaredDistance);
}

void Sweep::advanceTo(float squaredDistance) {
  while (!waiting_.empty() && waiting_.front().squaredDistance <= squaredDistance) {
    std::ranges::pop_heap(waiting_, std::greater(), &Waiting::squaredDistance);
    const Waiting next = waiting_.back();
    waiting_.pop_back();
    if (next.resident != nullptr) {
      take(*next.resident);
    } else {
      const std::uint32_t first = next.node + 1;
      offer(*next.outliers, first);
      offer(*next.outliers, first + next.outliers->tree.nodes()[first].subtreeSize());
    }
  }
}

void Sweep::take(const Resident& resident) {
  if (hides(resident.bounds) || (resident.hasScreens && occlusion_.hidesTriangles(resident))) return;
  if (countsFoliage_) canopy_.add(resident.object);
  if (resident.hasScreens && occlusion_.add(resident.object))
    occluders_.push_back(resident.object);
  else
    undecided_.push_back(&resident);
}

void Sweep::collectMovers(const Frustum& frustum, double time, std::vector<ObjectId>& visible) const {
  scene_.traffic.regionTree().search(
      [&](const Box& region) { return mayShow(region, frustum); },
      [&](std::uint32_t region) { scene_.traffic.appendObjectsIn(idAt<RegionId>(region), time, visible); });
  std::erase_if(visible, [&](ObjectId mover) { return !mayShow(scene_.boundsAt(mover, time), frustum); });
}

/// Even the occluders are tested again, as an object that starts farther away may still be in front of one.
void Sweep::collectStanding(const Frustum& frustum, std::vector<ObjectId>& visible) {
  for (const ObjectId occluder : occluders_)
    if (mayShow(scene_.object(occluder).bounds, frustum)) visible.push_back(occluder);
  const auto decide = [&](const Resident& resident) {
    if (mayShow(resident.bounds, frustum) && !occlusion_.hidesTriangles(resident)) visible.push_back(resident.object);
  };
  for (const Resident* resident : undecided_) decide(*resident);
  if (countsFoliage_) return;
  layout_.otherOutliers().tree.descend([&](const BoxTree::Node& node) {
    if (node.isLeaf()) decide(layout_.otherOutliers().objectIn(node));
    return !node.isLeaf() && !hides(node.bounds);
  });
}

}  // namespace sightline::zone

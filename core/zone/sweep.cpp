#include "core/zone/sweep.h"

#include <limits>

namespace sightline::zone {

void Sweep::run(const View& view, VisibleZone& zone, std::vector<ObjectId>& visible) {
  begin(view.camera);
  const double reach = layout_.reach() + glm::distance(zone.observer(), eye_);
  zone.sweep([this, reach](SiteId site) { 
    reached_.push_back({site, passes(site, reach)});
    return reached_.back().passed;
 });
  advanceTo(std::numeric_limits<double>::infinity());
  collect(view, visible);
}

void Sweep::begin(const Camera& camera) {
  eye_ = {camera.eye.x, camera.eye.z};
  sectors_ = sectorsOf(camera);
  occlusion_.reset(sectors_);
  skylines_.clear();
  for (const Sector& sector : sectors_) skylines_.emplace_back(sector, layout_.districts());
  candidates_.clear();
  reached_.clear();
  occluders_.clear();
  if (!layout_.outliers().empty()) enqueue(layout_.outlierTree().nodes().front().bounds, 0, nullptr);
}

/// A line of sight to a resident keeps within `reach` of a ray to its site. So it passes that close to each site on
/// that ray, and none of those can be closed behind.
bool Sweep::passes(SiteId site, double reach) {
  const PlanBox box = layout_.sites().boxOf(site);
  const DVec2 center = (box.min + box.max) / 2.0;
  const double radius = reach + glm::distance(center, box.max);
  advanceTo(glm::distance(center, eye_) - radius);
  if (isClosedBehind(center, radius)) return false;
  for (const Resident& resident : layout_.residentsOf(site))
    if (!occlusion_.hides(resident.bounds)) enqueue(resident.bounds, 0, &resident);
  return true;
}

bool Sweep::isClosedBehind(const DVec2& center, double radius) const {
  for (std::size_t i = 0; i < sectors_.size(); ++i) {
    const Span shadow = sectors_[i].spanOfPillar(center, radius);
    if (!shadow.empty() && !occlusion_.horizons()[i].hides(skylines_[i].narrowed(shadow))) return false;
  }
  return true;
}

void Sweep::enqueue(const Box& bounds, std::uint32_t node, const Resident* resident) {
  const Vec2 eye(eye_);
  const Vec2 offset = eye - glm::clamp(eye, Vec2(bounds.min.x, bounds.min.z), Vec2(bounds.max.x, bounds.max.z));
  waiting_.push_back({glm::dot(offset, offset), node, resident});
  std::push_heap(waiting_.begin(), waiting_.end());
}

void Sweep::advanceTo(double distance) {
  while (!waiting_.empty() && waiting_.front().squaredDistance <= distance * std::abs(distance)) {
    std::pop_heap(waiting_.begin(), waiting_.end());
    const Waiting next = waiting_.back();
    waiting_.pop_back();
    if (next.resident != nullptr)
      take(*next.resident);
    else
      open(next.node);
  }
}

void Sweep::open(std::uint32_t node) {
  const BoxTree& tree = layout_.outlierTree();
  const std::span<const BoxTree::Node> nodes = tree.nodes();
  if (nodes[node].isLeaf()) {
    take({nodes[node].bounds, layout_.outliers()[tree.itemsOf(nodes[node]).front()]});
    return;
  }
  for (const std::uint32_t child : {node + 1, node + 1 + nodes[node + 1].subtreeSize()})
    if (!occlusion_.hides(nodes[child].bounds)) enqueue(nodes[child].bounds, child, nullptr);
}

void Sweep::take(const Resident& resident) {
  if (occlusion_.hides(resident.bounds)) return;
  const bool covers = occlusion_.add(resident.object);
  if (covers) occluders_.push_back(resident.object);
  candidates_.push_back({resident, covers});
}

/// Tests the candidates once more, as an object that starts farther away may still be in front of one.
void Sweep::collect(const View& view, std::vector<ObjectId>& visible) const {
  const Frustum frustum(view.camera);
  const auto mayShow = [&](const Box& box) { return !occlusion_.hides(box) && frustum.mayShow(box); };
  visible.clear();
  scene_.traffic.regionTree().search(
      mayShow, [&](std::uint32_t region) { scene_.traffic.appendObjectsIn(idAt<RegionId>(region), view.time, visible); });
  std::erase_if(visible, [&](ObjectId mover) { return !mayShow(scene_.boundsAt(mover, view.time)); });
  for (const auto& [resident, covers] : candidates_)
    if (mayShow(resident.bounds) && (covers || !occlusion_.hidesTriangles(resident.object)))
      visible.push_back(resident.object);
}

}  // namespace sightline::zone

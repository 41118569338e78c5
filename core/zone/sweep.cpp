#include "core/zone/sweep.h"

#include <limits>

namespace sightline::zone {

void Sweep::run(const View& view, std::optional<float> foliage, VisibleZone& zone, std::vector<ObjectId>& visible) {
  begin(view.camera);
  countsFoliage_ = foliage.has_value();
  if (foliage) canopy_.begin(view.camera, *foliage);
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
  advanceTo(glm::distance(glm::clamp(eye_, box.min, box.max), eye_) - reach);
  if (isClosedBehind(box, reach)) return false;
  const std::span<const Resident> residents = layout_.residentsOf(site);
  if (residents.size() > 2 && hides(layout_.boundsOf(site))) return true;
  for (const Resident& resident : residents)
    if (!hides(resident.bounds)) enqueue(resident.bounds, 0, &resident);
  return true;
}

bool Sweep::isClosedBehind(const PlanBox& site, double reach) const {
  const DVec2 center = (site.min + site.max) / 2.0;
  const double radius = reach + glm::distance(center, site.max);
  for (std::size_t i = 0; i < sectors_.size(); ++i) {
    const Span pillar = sectors_[i].spanOfPillar(center, radius);
    if (pillar.empty()) continue;
    const Span shadow = skylines_[i].narrowed(pillar);
    if (occlusion_.horizons()[i].hides(shadow)) continue;
    if (!countsFoliage_ || shadow.nearness.ahead >= kBoundless) return false;
    const auto level = [&](const Line& line) { return sectors_[i].eye.y + line.ahead / shadow.nearness.ahead; };
    if (!canopy_.hidesAllBehind({Vec3(site.min.x - reach, level(shadow.low), site.min.y - reach),
                                 Vec3(site.max.x + reach, level(shadow.high), site.max.y + reach)}))
      return false;
  }
  return true;
}

void Sweep::enqueue(const Box& bounds, std::uint32_t node, const Resident* resident) {
  const Vec2 eye(eye_);
  const Vec2 offset = eye - glm::clamp(eye, Vec2(bounds.min.x, bounds.min.z), Vec2(bounds.max.x, bounds.max.z));
  waiting_.push_back({glm::dot(offset, offset), node, resident});
  std::ranges::push_heap(waiting_, std::greater(), &Waiting::squaredDistance);
}

void Sweep::advanceTo(double distance) {
  while (!waiting_.empty() && waiting_.front().squaredDistance <= distance * std::abs(distance)) {
    std::ranges::pop_heap(waiting_, std::greater(), &Waiting::squaredDistance);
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
    if (!hides(nodes[child].bounds)) enqueue(nodes[child].bounds, child, nullptr);
}

void Sweep::take(const Resident& resident) {
  if (hides(resident.bounds)) return;
  if (countsFoliage_) canopy_.add(resident.object);
  const bool covers = occlusion_.add(resident.object);
  if (covers) occluders_.push_back(resident.object);
  candidates_.push_back({resident, covers});
}

/// Tests the candidates once more, as an object that starts farther away may still be in front of one.
void Sweep::collect(const View& view, std::vector<ObjectId>& visible) const {
  const Frustum frustum(view.camera);
  const auto mayShow = [&](const Box& box) { return !hides(box) && frustum.mayShow(box); };
  visible.clear();
  scene_.traffic.regionTree().search(mayShow, [&](std::uint32_t region) {
    scene_.traffic.appendObjectsIn(idAt<RegionId>(region), view.time, visible);
  });
  std::erase_if(visible, [&](ObjectId mover) { return !mayShow(scene_.boundsAt(mover, view.time)); });
  for (const auto& [resident, covers] : candidates_)
    if (mayShow(resident.bounds) && (covers || !occlusion_.hidesTriangles(resident.object)))
      visible.push_back(resident.object);
}

}  // namespace sightline::zone

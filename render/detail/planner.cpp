#include "render/detail/planner.h"

#include <algorithm>
#include <bit>
#include <unordered_set>

#include "core/geometry/frustum.h"
#include "render/draw_order.h"

namespace sightline {
namespace {

constexpr std::uint32_t kMoves = ~0U;
/// A choice gets finer as soon as it must, but coarser only once the object has shrunk this much further.
constexpr float kBacklash = 1.07F;
/// A stand-in is cheaper than its listed objects one by one, if they are at least one in so many.
constexpr std::uint32_t kSparsestGroup = 8;

/// The surface of a box. A quarter of it faces the eye, on average.
double skinOf(const Vec3& size) { return 2 * glm::dot(size, Vec3(size.y, size.z, size.x)); }

/// How large things are in the picture.
class Magnification {
 public:
  Magnification(const Camera& camera, const Resolution& resolution)
      : eye_(camera.eye),
        focalLength_(static_cast<float>(resolution.height / (2 * camera.tanHalfFov()))),
        tangents_(DVec2(camera.aspect, 1) * camera.tanHalfFov()) {
    const auto [right, up, ahead] = camera.axes();
    toView_ = glm::transpose(glm::mat3(right, up, ahead));
    toViewReach_ = {glm::abs(toView_[0]), glm::abs(toView_[1]), glm::abs(toView_[2])};
  }

  float distanceTo(const Box& box) const { return box.distanceTo(eye_); }

  /// The most pixels, across or up, that a metre in any direction takes within the part of the box that is in view.
  /// Perspective stretches things towards the edges of the picture.
  float pixelsPerMetre(const Box& box) const {
    const Vec3 middle = toView_ * (box.center() - eye_);
    const Vec3 reach = toViewReach_ * (box.size() / 2.0F);
    const float depth = std::max(middle.z - reach.z, distanceTo(box) / glm::length(Vec3(tangents_, 1)));
    if (!(depth > 0)) return std::numeric_limits<float>::infinity();
    const Vec2 slopes = glm::min((glm::abs(Vec2(middle)) + Vec2(reach)) / depth, tangents_);
    const float slope = std::max(slopes.x, slopes.y);
    return focalLength_ * std::sqrt(1 + slope * slope) / depth;
  }

  /// About how many times a surface of this area within the box is drawn to a pixel, summed over the picture.
  double fragmentsOf(float area, const Box& box, std::size_t picture) const {
    const Vec3 size = box.size();
    const double skin = skinOf(size);
    if (!(skin > 0)) return 0;
    const double scale = focalLength_ / (distanceTo(box) + glm::length(size) / 4);
    return std::min(skin / 4 * scale * scale, static_cast<double>(picture)) * 2 * area / skin;
  }

 private:
  Vec3 eye_;
  float focalLength_;  ///< in pixels
  Vec2 tangents_;
  glm::mat3 toView_{1};
  glm::mat3 toViewReach_{1};
};

/// Draws with their distances. The bits of a distance sort as it does, and the order of arrival settles ties.
template <class Draw>
class DrawQueue {
 public:
  void add(const Draw& draw, float distance) {
    keys_.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(distance)} << 32U | draws_.size());
    draws_.push_back(draw);
  }

  std::vector<Draw> nearestFirst() {
    std::ranges::sort(keys_);
    std::vector<Draw> sorted;
    sorted.reserve(keys_.size());
    for (const std::uint64_t key : keys_) sorted.push_back(draws_[key & 0xFFFFFFFFU]);
    return sorted;
  }

 private:
  std::vector<std::uint64_t> keys_;
  std::vector<Draw> draws_;
};

}  // namespace

/// The making of one plan.
class Planner::Cut {
 public:
  Cut(Planner& planner, const PlanRequest& request, const Levels* levels)
      : planner_(planner),
        scene_(planner.scene_),
        costs_(planner.costs_),
        request_(request),
        levels_(levels),
        magnification_(request.view.camera, request.resolution),
        frustum_(request.view.camera),
        plan_{.tally = {.error = request.pixelSize > 1 ? request.pixelSize : 0}} {}

  DrawPlan inFull() {
    const double time = request_.view.time;
    for (const ObjectId object : nearestFirst(scene_, request_.view, request_.objects))
      if (!repeatsACopy(object))
        plan_.meshes.push_back(counted({object}, scene_.transformAt(object, time), scene_.boundsAt(object, time),
                                       scene_.trianglesOf(object)));
    plan_.tally.objects = request_.objects.size();
    return finish();
  }

  DrawPlan withinError() {
    const std::span<const BoxTree::Node> nodes = scene_.tree.nodes();
    const std::span<const Mover> movers = scene_.traffic.movers();
    planner_.held_.resize(nodes.size() + movers.size());
    for (const ObjectId object : planner_.listed_.mark(scene_, request_.objects)) {
      const Mover& mover = *scene_.traffic.find(object);
      const Transform placement = scene_.traffic.pose(mover, request_.view.time);
      const Box bounds = mover.meshBounds.transformed(placement);
      if (frustum_.mayShow(bounds)) addObject(object, placement, bounds, nodes.size() + (&mover - movers.data()));
      ++plan_.tally.objects;
    }
    scene_.tree.descend([&](const BoxTree::Node& node) {
      const std::uint32_t listed = planner_.listed_.countIn(node);
      if (listed > 0 && !settle(node, &node - nodes.data(), listed)) return true;
      plan_.tally.objects += listed;
      return false;
    });
    plan_.meshes = meshes_.nearestFirst();
    plan_.clouds = clouds_.nearestFirst();
    chooseSurfelResolution();
    return finish();
  }

 private:
  /// Deals with all of a node's listed objects at once, if that can be done.
  bool settle(const BoxTree::Node& node, std::size_t at, std::uint32_t listed) {
    if (at >= endOfInView_) {
      const Containment containment = frustum_.classify(node.bounds);
      if (containment == Containment::Outside) return true;
      if (containment == Containment::Inside) endOfInView_ = at + node.subtreeSize();
    }
    if (node.isLeaf()) {
      const auto object = idAt<ObjectId>(scene_.tree.itemsOf(node)[0]);
      if (!repeatsACopy(object)) addObject(object, scene_.object(object).transform, node.bounds, at);
      return true;
    }
    // Neighbours in the tree are far apart in memory, and many of these are about to be read.
    constexpr std::uint32_t kFewObjects = 8;
    if (node.itemCount <= kFewObjects)
      for (const std::uint32_t item : scene_.tree.itemsOf(node)) __builtin_prefetch(&scene_.objects[item].transform);
    const std::vector<StandIn>& standIns = levels_->standIns;
    while (nextStandIn_ < standIns.size() && standIns[nextStandIn_].node < at) ++nextStandIn_;
    if (nextStandIn_ == standIns.size() || standIns[nextStandIn_].node != at) return false;
    if (listed * (request_.exact ? 1 : kSparsestGroup) < node.itemCount) return false;
    const SurfelCloud& cloud = standIns[nextStandIn_].cloud;
    const float pixelsPerMetre = magnification_.pixelsPerMetre(node.bounds);
    if (cloud.error() * steadied(pixelsPerMetre, at) > request_.error) return false;
    addCloud({&cloud, Transform(1)}, node.bounds, cloud.error() * pixelsPerMetre);
    return true;
  }

  /// Whether one of the object's family is in the plan already. From now on, one is.
  bool repeatsACopy(ObjectId object) {
    if (levels_ == nullptr) return false;
    const auto copy = std::ranges::lower_bound(levels_->copies, object, {}, &Copy::object);
    return copy != levels_->copies.end() && copy->object == object && !drawnFamilies_.insert(copy->family).second;
  }

  float steadied(float pixelsPerMetre, std::size_t slot) {
    float& held = planner_.held_[slot];
    return held = std::clamp(held, pixelsPerMetre, pixelsPerMetre * kBacklash);
  }

  void addObject(ObjectId object, const Transform& placement, const Box& bounds, std::size_t slot) {
    const MeshLevels& levels = levels_->meshes[indexOf(scene_.object(object).mesh)];
    const float scale = largestScaleOf(placement);
    const float pixelsPerMetre = magnification_.pixelsPerMetre(bounds);
    const auto allowed = static_cast<float>(request_.error / (steadied(pixelsPerMetre, slot) * scale));

    const auto level = static_cast<std::uint32_t>(
        std::ranges::upper_bound(levels.simplified, allowed, {}, &MeshLevels::Simplified::error) -
        levels.simplified.begin());
    const std::size_t triangles = level == 0 ? scene_.trianglesOf(object) : levels.simplified[level - 1].triangles();
    // Both would fill the same pixels, so those are left out, and the choice changes only with the levels.
    const SurfelCloud* cloud = levels.cloudWithin(allowed);
    if (cloud != nullptr && costOf(*cloud) < costs_.object + costs_.triangle * static_cast<double>(triangles)) {
      addCloud({cloud, placement}, bounds, cloud->error() * scale * pixelsPerMetre);
      return;
    }
    meshes_.add(counted({object, level}, placement, bounds, triangles), magnification_.distanceTo(bounds));
    if (level > 0) noteError(levels.simplified[level - 1].error * scale * pixelsPerMetre);
  }

  void addCloud(const CloudDraw& draw, const Box& bounds, float error) {
    if (draw.cloud->size() > 0) clouds_.add(draw, magnification_.distanceTo(bounds));
    plan_.tally.surfels += draw.cloud->size();
    nanoseconds_ += costOf(*draw.cloud);
    noteError(error);
    cloudError_ = std::max(cloudError_, error);
  }

  void noteError(double pixels) { plan_.tally.error = std::max(plan_.tally.error, std::min(pixels, request_.error)); }

  double costOf(const SurfelCloud& cloud) const {
    const Vec3 cells = cloud.bounds.size() / cloud.cell + 1.0F;
    const auto count = static_cast<double>(cloud.size());
    return costs_.cloud + costs_.surfel * count + costs_.frontSurfel * std::fmin(count, skinOf(cells) / 4);
  }

  /// Adds the draw to the totals, and gives it its estimate.
  MeshDraw counted(MeshDraw draw, const Transform& placement, const Box& bounds, std::size_t triangles) {
    double cost = costs_.object + costs_.triangle * static_cast<double>(triangles);
    if (levels_ != nullptr && frustum_.mayShow(bounds)) {
      const float area =
          levels_->meshes[indexOf(scene_.object(draw.object).mesh)].surface.area * areaScaleOf(placement);
      cost += costs_.pixel * magnification_.fragmentsOf(area, bounds, request_.resolution.pixels()) /
              (request_.pixelSize * request_.pixelSize);
    }
    plan_.tally.triangles += triangles;
    nanoseconds_ += cost;
    draw.milliseconds = static_cast<float>(cost / 1e6);
    return draw;
  }

  /// The smallest pixels that keep the squares small, in steps that stay the same from frame to frame.
  void chooseSurfelResolution() {
    double size = std::max(request_.error / kErrorOnSurfelPixels, request_.pixelSize);
    while (size > request_.pixelSize && cloudError_ <= size / 2 * kErrorOnSurfelPixels)
      size = std::max(size / 2, request_.pixelSize);
    plan_.surfelResolution = request_.resolution.withPixelsOf(size);
    if (size > request_.pixelSize) noteError(size);
  }

  DrawPlan finish() {
    const auto canvas = static_cast<double>(request_.resolution.withPixelsOf(request_.pixelSize).pixels());
    const double stretched = request_.pixelSize > 1 ? static_cast<double>(request_.resolution.pixels()) : 0;
    plan_.milliseconds = (nanoseconds_ + costs_.framePixel * (canvas + stretched / 2)) / 1e6;
    return std::move(plan_);
  }

  Planner& planner_;
  const Scene& scene_;
  const DrawingCosts& costs_;
  const PlanRequest& request_;
  const Levels* levels_;
  Magnification magnification_;
  Frustum frustum_;
  DrawPlan plan_;
  DrawQueue<MeshDraw> meshes_;
  DrawQueue<CloudDraw> clouds_;
  std::unordered_set<std::uint32_t> drawnFamilies_;
  double nanoseconds_ = 0;
  float cloudError_ = 0;
  std::size_t endOfInView_ = 0;  ///< the nodes before this one, from the current one on, lie wholly in the frustum
  std::size_t nextStandIn_ = 0;
};

DrawPlan Planner::plan(const PlanRequest& request, const Levels* levels) {
  Cut cut(*this, request, levels);
  return request.error > 0 && levels != nullptr ? cut.withinError() : cut.inFull();
}

std::vector<ObjectId> Planner::Listed::mark(const Scene& scene, std::span<const ObjectId> objects) {
  if (places_.empty()) {
    places_.assign(scene.objects.size(), kMoves);
    std::uint32_t place = 0;
    if (!scene.tree.nodes().empty())
      for (const std::uint32_t item : scene.tree.itemsOf(scene.tree.nodes().front())) places_[item] = place++;
    before_.resize(place / 64 + 1);
  }
  words_.assign(before_.size(), 0);
  std::vector<ObjectId> movers;
  for (const ObjectId object : objects) {
    if (const std::uint32_t place = places_[indexOf(object)]; place == kMoves)
      movers.push_back(object);
    else
      words_[place / 64] |= std::uint64_t{1} << place % 64;
  }
  for (std::size_t i = 1; i < words_.size(); ++i) before_[i] = before_[i - 1] + std::popcount(words_[i - 1]);
  return movers;
}

std::uint32_t Planner::Listed::countBefore(std::uint32_t place) const {
  return before_[place / 64] + std::popcount(words_[place / 64] & ((std::uint64_t{1} << place % 64) - 1));
}

}  // namespace sightline

#include "core/pvs/projection/side_sweep.h"

#include <numbers>

#include "core/pvs/members.h"
#include "core/pvs/projection/eye_masks.h"
#include "core/pvs/projection/occludee_tester.h"

namespace sightline {
namespace {

/// How finely a stage is resolved.
struct Effort {
  bool sweeping;
  int planes;
  double pixelsPerHalfCell;  ///< finer pixels would gain little
  double mostPixels;         ///< that are stored
  double leastAngle;         ///< radians; a sheet that looks smaller is not worth drawing
  double leastPixels;        ///< nor is one that is narrower than this
  std::size_t mostEdges;     ///< of the occluders that join at one plane
  double costOfEdge;         ///< that is drawn
  double costOfPixel;
};

constexpr Effort kSinglePlane{.sweeping = false,
                              .planes = 1,
                              .pixelsPerHalfCell = 9,
                              .mostPixels = 1e5,
                              .leastAngle = 0.006,
                              .leastPixels = 12,
                              .mostEdges = 40'000,
                              .costOfEdge = 0.28,
                              .costOfPixel = 0.0004};
/// From a wide cell, occluders fuse only on a plane that is close to them.
constexpr Effort kFromWideCell = [] {
  Effort effort = kSinglePlane;
  effort.planes = 3;
  return effort;
}();
constexpr float kHalfSizeOfWideCell = 1.5F;
constexpr Effort kSweep{.sweeping = true,
                        .planes = 8,
                        .pixelsPerHalfCell = 23,
                        .mostPixels = 1e6,
                        .leastAngle = 0.004,
                        .leastPixels = 4,
                        .mostEdges = 2'000'000,
                        .costOfEdge = 0.11,
                        .costOfPixel = 0.007};

// Fitted to the times of cells in towns, game levels and forests. See `BakedSet::cost`.
constexpr double kCostOfSide = 70;
constexpr double kCostOfPooledEdge = 0.002;
constexpr double kCostOfOccludeeStep = 0.015;
constexpr double kCostOfUmbraStep = 0.012;

constexpr double kMostPixelsInWindow = 1e6;
constexpr double kMostPixelsAcross = 4096;
constexpr double kFinestPixelSlope = 0x1p-14;
constexpr double kCoarsestPixelSlope = 0x1p-4;

/// Among many objects, each is a small part of what is drawn, and smaller cells are the cheaper way to hide it.
std::size_t umbraStepsOfSide(const Scene& scene) {
  return std::clamp<std::size_t>(1'500'000'000 / scene.objects.size(), 500'000, 3'000'000);
}

/// Memory that each thread keeps from one cell to the next.
struct Workspace {
  DepthMap map;
  DepthMap spare;
  DepthMap convexOnly;
  EyeMasks eyes;
  OccluderPainter painter;
};

class SideSweep {
 public:
  SideSweep(const World& world, const CellSide& side, SweepJob& job, Workspace& workspace)
      : scene_(world.scene()),
        occluders_(world.lazyOccluders()),
        side_(side),
        job_(job),
        work_(workspace),
        umbras_(scene_, occluders_, side.cell(), job.allowed, job.onUmbra),
        pool_(world, side),
        pooled_(scene_.objects.size()),
        interest_(side.reachablePart(side.boundsOf(job.interest))),
        firstDistance_(2 * largestComponent(side.halfSize())) {}

  void run() {
    walkOutwards();
    job_.cost += kCostOfSide + kCostOfUmbraStep * static_cast<double>(umbras_.steps());
  }

 private:
  struct Met {
    std::uint32_t member;
    Box bounds;
    float solidAngle;  ///< as an occluder
  };

  /// Space is taken in stages, each reaching twice as far as the last.
  void walkOutwards() {
    if (interest_.empty() || !start()) return;
    const Effort& amongSolids =
        largestComponent(side_.cell().halfSize) > kHalfSizeOfWideCell ? kFromWideCell : kSinglePlane;
    for (DepthRange stage{-side_.halfSize().z, 2 * firstDistance_}; stage.near <= interest_.max.z;
         stage = {stage.far, 2 * stage.far}) {
      gather(stage);
      const Effort& effort = isMostlyFoliage() ? kSweep : amongSolids;
      // Even steps in nearness wear the shadows down by the same number of pixels.
      const float nearest = 1 / std::max(stage.near, firstDistance_);
      DepthRange range{stage.near, stage.near};
      for (int plane = 1; plane <= effort.planes; ++plane) {
        const float share = static_cast<float>(plane) / static_cast<float>(effort.planes);
        range = {range.far, plane == effort.planes ? stage.far : 1 / glm::mix(nearest, 1 / stage.far, share)};
        if (!advance(range, effort)) return;
      }
    }
  }

  Box partOf(const Box& bounds, const DepthRange& range) const { return side_.reachablePart(range.clip(bounds)); }
  bool mayShow(const Box& part) const { return !part.empty() && work_.map.mayShow(part); }

  bool start() {
    ProjectionPlane plane(side_.halfSize(), firstDistance_);
    const SlopeRect window = plane.fieldOfView().intersection(plane.viewsOf(interest_));
    if (window.empty()) return false;
    plane.setWindow(window, kCoarsestPixelSlope);
    work_.map.clear(plane);
    work_.eyes.forget();
    return true;
  }

  /// Walks the box trees for what the open pixels reach in a stage. So the trees also preselect the occluders: only
  /// directions that are still open get more of them.
  void gather(const DepthRange& stage) {
    met_.clear();
    Box bounds;
    bool isOfUse = false;
    const auto reached = [&](const Box& inScene) {
      bounds = side_.boundsOf(inScene);
      isOfUse = pool_.hasUseFor(inScene);
      return mayShow(partOf(bounds, stage));
    };
    scene_.tree.search(reached, [&](std::uint32_t object) {
      const float distance = std::max({bounds.min.z, stage.near, firstDistance_});
      const bool allowed = (job_.allowed.empty() || job_.allowed[object] != 0) && isOfUse;
      met_.push_back(
          {object, bounds, allowed ? occluders_.of(idAt<ObjectId>(object)).area / (distance * distance) : 0});
    });
    std::ranges::sort(met_, {}, [](const Met& met) { return std::pair(-met.solidAngle, met.member); });
    scene_.traffic.regionTree().search(
        reached, [&](std::uint32_t region) { met_.push_back({memberOf(scene_, idAt<RegionId>(region)), bounds, 0}); });
  }

  /// Leaves cast short shadows, which add up only when the planes follow each other closely.
  bool isMostlyFoliage() const {
    double balance = 0;
    for (const Met& met : met_) {
      if (met.solidAngle <= 0) break;
      const ObjectPanels& panels = occluders_.of(idAt<ObjectId>(met.member));
      balance += std::min(met.solidAngle, 1.0F) * (panels.looseArea / panels.area - 0.5);
    }
    return balance > 0;
  }

  /// Draws the occluders of a range and tests its occludees. Returns false when no ray of interest is left.
  bool advance(const DepthRange& range, const Effort& effort) {
    // With a single plane, the range is the stage that was gathered.
    std::vector<const Met*> reached;
    reached.reserve(met_.size());
    for (const Met& met : met_)
      if (effort.planes == 1 || mayShow(partOf(met.bounds, range))) reached.push_back(&met);
    selectOccluders(reached, range, effort);

    DepthMap* convexOnly = nullptr;
    if (const std::optional<double> best = pool_.bestPlaneFor(range)) {
      if (!movePlaneTo(std::max(*best, work_.map.plane().distance()), range, effort)) return false;
      if (!effort.sweeping) {
        convexOnly = &work_.convexOnly;
        convexOnly->clearLike(work_.map);
      }
      pool_.paint(range, work_.painter, work_.map, convexOnly);
      job_.cost += effort.costOfEdge * static_cast<double>(pool_.painted().edgeCount()) +
                   effort.costOfPixel * work_.map.storedPixels();
      if (job_.onPlane) job_.onPlane({side_, range, work_.map, pool_.painted(), work_.painter, effort.sweeping});
    }

    OccludeeTester test(side_, range, work_.map, convexOnly, umbras_, effort.sweeping ? 0 : umbraStepsOfSide(scene_));
    for (const Met* met : reached) {
      if (job_.undecided[met->member] == 0 || !test.mayShow(partOf(met->bounds, range))) continue;
      if (isObjectMember(scene_, met->member) && !test.mayShow(scene_, idAt<ObjectId>(met->member))) continue;
      job_.undecided[met->member] = 0;
      job_.found.push_back(met->member);
    }
    job_.cost += kCostOfOccludeeStep * static_cast<double>(test.steps());
    work_.map.closeBefore(range.far);
    return true;
  }

  /// Takes objects by falling solid angle, until they are too small or the budget is spent.
  void selectOccluders(std::span<const Met* const> reached, const DepthRange& range, const Effort& effort) {
    const double leastWidth = std::max(effort.leastAngle * range.near, effort.leastPixels * pixelWidth(effort));
    std::size_t edges = 0;
    for (const Met* met : reached) {
      if (met->solidAngle < effort.leastAngle * effort.leastAngle || edges > effort.mostEdges) break;
      if (pooled_[met->member]) continue;
      pooled_[met->member] = true;
      edges += pool_.add(idAt<ObjectId>(met->member), static_cast<float>(leastWidth * leastWidth));
    }
    job_.cost += kCostOfPooledEdge * static_cast<double>(edges);
  }

  double pixelWidth(const Effort& effort) const {
    return largestComponent(side_.halfSize()) / effort.pixelsPerHalfCell;
  }

  /// The window holds the rays that are still open and still matter, in pixels whose slope is a power of two.
  std::optional<ProjectionPlane> planeAt(double distance, const DepthRange& range, const Effort& effort) const {
    ProjectionPlane plane(side_.halfSize(), distance);
    const Box remaining = DepthRange{range.near, interest_.max.z}.clip(interest_);
    if (remaining.empty()) return {};
    const SlopeRect window =
        plane.fieldOfView().intersection(plane.viewsOf(remaining)).intersection(work_.map.openSlopes(distance));
    if (window.empty()) return {};

    const DVec2 size = window.max - window.min;
    const double storedArea = work_.map.storedPixels() * std::pow(work_.map.plane().pixelSlope(), 2);
    const double affordable =
        std::max({std::sqrt(std::min(size.x * size.y, storedArea) / effort.mostPixels),
                  std::sqrt(size.x * size.y / kMostPixelsInWindow), std::max(size.x, size.y) / kMostPixelsAcross});
    const double wanted = std::max({affordable, pixelWidth(effort) / distance, kFinestPixelSlope});
    const double pixelSlope = std::ldexp(1.0, std::ilogb(wanted * std::numbers::sqrt2));
    plane.setWindow(window, std::min(pixelSlope, work_.map.plane().pixelSlope()));
    return plane;
  }

  bool movePlaneTo(double distance, const DepthRange& range, const Effort& effort) {
    const std::optional<ProjectionPlane> plane = planeAt(distance, range, effort);
    if (!plane) return false;
    work_.spare.reproject(work_.map, range.near, *plane);
    if (effort.sweeping)
      work_.eyes.carry(work_.map, range.near, work_.spare);
    else
      work_.eyes.forget();
    std::swap(work_.map, work_.spare);
    return true;
  }

  const Scene& scene_;
  const LazyOccluders& occluders_;
  const CellSide& side_;
  SweepJob& job_;
  Workspace& work_;
  UmbraTest umbras_;
  OccluderPool pool_;
  std::vector<bool> pooled_;
  Box interest_;
  float firstDistance_;
  std::vector<Met> met_;
};

}  // namespace

SweepJob SweepJob::aboutAll(const Scene& scene) {
  return {.undecided = std::vector<std::uint8_t>(memberCount(scene), 1), .interest = scene.bounds};
}

SweepJob SweepJob::about(const Scene& scene, std::span<const std::uint32_t> members) {
  SweepJob job{.undecided = std::vector<std::uint8_t>(memberCount(scene), 0)};
  for (const std::uint32_t member : members) {
    job.undecided[member] = 1;
    job.interest.add(boundsOfMember(scene, member));
  }
  return job;
}

void sweepCell(const World& world, const ViewCell& cell, SweepJob& job) {
  if (job.interest.empty()) return;
  for (int side = 0; side < CellSide::kCount; ++side) sweepSide(world, CellSide(cell, side), job);
}

void sweepSide(const World& world, const CellSide& side, SweepJob& job) {
  thread_local Workspace workspace;
  SideSweep(world, side, job, workspace).run();
}

}  // namespace sightline

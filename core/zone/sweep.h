#pragma once

#include "core/culling/culler.h"
#include "core/geometry/frustum.h"
#include "core/zone/foliage/canopy.h"
#include "core/zone/horizon/skyline.h"
#include "core/zone/layout.h"
#include "core/zone/occlusion.h"
#include "core/zone/plan/visible_zone.h"

namespace sightline::zone {

/// One frame's sweep outwards from the eye. The zone hands it sites, it takes their residents from near to far, and
/// each that shows adds to the occlusion. Rays stop at a site behind which all is covered.
class Sweep {
 public:
  Sweep(const Scene& scene, const Layout& layout, const Screens& screens)
      : scene_(scene), layout_(layout), occlusion_(scene, screens), canopy_(scene) {}

  /// The zone's observer must be at the view's eye. With `foliage`, rays also stop where they have met that opacity.
  void run(const View& view, std::optional<float> foliage, VisibleZone& zone, std::vector<ObjectId>& visible);

  struct ReachedSite {
    SiteId site;
    bool passed;
  };

  // These speak of the latest run.
  const Occlusion& occlusion() const { return occlusion_; }
  /// Null if foliage did not count.
  Canopy* canopy() { return countsFoliage_ ? &canopy_ : nullptr; }
  std::span<const Sector> sectors() const { return sectors_; }
  std::span<const ReachedSite> reached() const { return reached_; }
  /// The objects that covered something, from near to far.
  std::span<const ObjectId> occluders() const { return occluders_; }

 private:
  /// An object, or a node of a tree of outliers, that waits for its turn.
  struct Waiting {
    float squaredDistance;
    std::uint32_t node = 0;
    const Outliers* outliers = nullptr;
    const Resident* resident = nullptr;  ///< null for a node
  };

  void begin(const Camera& camera, std::optional<float> foliage);
  bool passes(SiteId site, double reach);
  bool isClosedBehind(const Box& pillar) const;
  bool isBehindFoliage(const Box& box) const { return countsFoliage_ && canopy_.hides(box); }
  bool hides(const Box& box) const { return occlusion_.hides(box) || isBehindFoliage(box); }
  bool plainlyHides(const Box& box) const { return occlusion_.plainlyHides(box) || isBehindFoliage(box); }
  bool mayShow(const Box& box, const Frustum& frustum) const { return !hides(box) && frustum.mayShow(box); }
  float squaredDistanceTo(const Box& box) const;

  void offer(const Resident& resident);
  void offer(const Outliers& outliers, std::uint32_t index);
  void enqueue(const Waiting& waiting);
  void advanceTo(float squaredDistance);
  void take(const Resident& resident);
  /// `visible` must be empty.
  void collectMovers(const Frustum& frustum, double time, std::vector<ObjectId>& visible) const;
  void collectStanding(const Frustum& frustum, std::vector<ObjectId>& visible);

  const Scene& scene_;
  const Layout& layout_;
  Occlusion occlusion_;
  Canopy canopy_;
  bool countsFoliage_ = false;
  Vec2 eye_{0};  ///< on the plan
  std::vector<Sector> sectors_;
  std::vector<Skyline> skylines_;           ///< one for each sector
  std::vector<Waiting> waiting_;            ///< a heap, with the nearest on top
  std::vector<const Resident*> undecided_;  ///< to be tested against the finished horizons
  std::vector<ReachedSite> reached_;
  std::vector<ObjectId> occluders_;
};

}  // namespace sightline::zone

#pragma once

#include "core/culling/culler.h"
#include "core/geometry/frustum.h"
#include "core/zone/foliage/canopy.h"
#include "core/zone/layout.h"
#include "core/zone/occlusion.h"
#include "core/zone/plan/visible_zone.h"
#include "core/zone/skyline.h"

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
  /// An object, or a node of the outliers' tree, that waits for its turn.
  struct Waiting {
    float squaredDistance;
    std::uint32_t node;
    const Resident* resident;  ///< null for a node
  };
  struct Candidate {
    Resident resident;
    bool covers;
  };

  void begin(const Camera& camera);
  bool passes(SiteId site, double reach);
  bool isClosedBehind(const PlanBox& site, double reach) const;
  bool hides(const Box& box) const { return occlusion_.hides(box) || (countsFoliage_ && canopy_.hides(box)); }
  void enqueue(const Box& bounds, std::uint32_t node, const Resident* resident);
  void advanceTo(double distance);
  void open(std::uint32_t node);
  void take(const Resident& resident);
  void collect(const View& view, std::vector<ObjectId>& visible) const;

  const Scene& scene_;
  const Layout& layout_;
  Occlusion occlusion_;
  Canopy canopy_;
  bool countsFoliage_ = false;
  DVec2 eye_{0};
  std::vector<Sector> sectors_;
  std::vector<Skyline> skylines_;  ///< one for each sector
  std::vector<Waiting> waiting_;   ///< a heap, with the nearest on top
  std::vector<Candidate> candidates_;
  std::vector<ReachedSite> reached_;
  std::vector<ObjectId> occluders_;
};

}  // namespace sightline::zone

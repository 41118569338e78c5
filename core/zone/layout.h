#pragma once

#include <span>
#include <vector>

#include "core/scene/scene.h"
#include "core/zone/plan/sites.h"

namespace sightline::zone {

struct Resident {
  Box bounds;
  ObjectId object{};
};

/// Where the sweep finds each object that stands still. Most are residents of a site. The outliers would make poor
/// ones: they are far wider than the rest, like the ground, or far taller.
class Layout {
 public:
  explicit Layout(const Scene& scene);

  const Sites& sites() const { return sites_; }
  std::span<const Resident> residentsOf(SiteId site) const {
    return std::span(residents_).subspan(starts_[indexOf(site)], starts_[indexOf(site) + 1] - starts_[indexOf(site)]);
  }
  const Box& boundsOf(SiteId site) const { return siteBounds_[indexOf(site)]; }  ///< of its residents
  /// No point of a resident is farther than this from its site, on the plan.
  double reach() const { return reach_; }
  /// A few boxes that hold all residents, and so bound how high and how low they are in each part of the scene.
  std::span<const Box> districts() const { return districts_; }

  /// Its items index `outliers()`.
  const BoxTree& outlierTree() const { return outlierTree_; }
  std::span<const ObjectId> outliers() const { return outliers_; }

 private:
  struct Division;
  Layout(const Scene& scene, Division division);
  static Division divide(const Scene& scene);
  void settle(const Scene& scene, std::span<const ObjectId> objects);

  Sites sites_;
  std::vector<std::uint32_t> starts_;
  std::vector<Resident> residents_;
  std::vector<Box> siteBounds_;
  double reach_ = 0;
  std::vector<Box> districts_;
  std::vector<ObjectId> outliers_;
  BoxTree outlierTree_;
};

}  // namespace sightline::zone

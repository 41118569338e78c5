#pragma once

#include <span>
#include <vector>

#include "core/scene/scene.h"
#include "core/zone/plan/sites.h"
#include "core/zone/resident.h"

namespace sightline::zone {

/// Objects in a tree of their own.
struct Outliers {
  std::vector<Resident> objects;
  BoxTree tree;  ///< its items index `objects`

  const Resident& objectIn(const BoxTree::Node& leaf) const { return objects[tree.itemsOf(leaf).front()]; }
};

/// Where the sweep finds each object that stands still. Most are residents of a site. The outliers would make poor
/// ones: they are far wider than the rest, like the ground, or far taller.
class Layout {
 public:
  Layout(const Scene& scene, const Screens& screens);

  const Sites& sites() const { return sites_; }
  std::span<const Resident> residentsOf(SiteId site) const {
    return std::span(residents_).subspan(starts_[indexOf(site)], starts_[indexOf(site) + 1] - starts_[indexOf(site)]);
  }
  const Box& boundsOf(SiteId site) const { return siteBounds_[indexOf(site)]; }  ///< of its residents
  /// No point of a resident is farther than this from its site, along either axis of the plan.
  double reach() const { return reach_; }
  /// A few boxes that hold all residents, and so bound how high and how low they are in each part of the scene.
  std::span<const Box> districts() const { return districts_; }

  const Outliers& outliersWithScreens() const { return withScreens_; }
  const Outliers& otherOutliers() const { return withoutScreens_; }

 private:
  struct Division;
  Layout(const Scene& scene, const Division& division);
  static Division divide(const Scene& scene, const Screens& screens);
  void settle(std::span<const Resident> residents);

  Sites sites_;
  std::vector<std::uint32_t> starts_;
  std::vector<Resident> residents_;
  std::vector<Box> siteBounds_;
  double reach_ = 0;
  std::vector<Box> districts_;
  Outliers withScreens_, withoutScreens_;
};

}  // namespace sightline::zone

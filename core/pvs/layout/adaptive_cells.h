#pragma once

#include "core/pvs/bake_function.h"
#include "core/pvs/layout/coverage.h"
#include "core/pvs/layout/partition.h"
#include "core/pvs/seen_share.h"

namespace sightline {

struct BakedCell {
  ViewCell cell;
  VisibleSet set;
};

/// How finely a whole bake is divided. The default is as fine as can be.
struct Grain {
  /// The weight of the eyes that a parent cell holds.
  double parentWeight = 0;
  /// The need at which a parent gets a single child.
  double threshold = 0;

  /// Waste falls about as the width of the cells does, so this many make the last one save the same everywhere.
  std::size_t childrenFor(double need) const;
};

/// One parent cell and one of its children, which stand for many.
struct Probe {
  BakedCell parent;
  BakedCell child;          ///< of no size if the parent needs none
  bool isTall = false;      ///< so the children do not replace the parent
  bool isChildCut = false;  ///< it is only a part of the parent
  float count = 0;          ///< of the bake's parents that it stands for
  float need = 0;
  float parentCost = 0;
  float childCost = 0;
  float mostChildren = 0;  ///< that the finest width allows
  float surplus = 1;       ///< the children that it gets for each one that is asked for
};

/// Covers eye positions with oriented cells that adapt to the walls and to what can be seen, after section 6.1 of
/// Durand et al., "Conservative Visibility Preprocessing using Extended Projections" (2000).
///
/// *Parents* cover everything, a crouch and a jump included. Their *children* are flat, for a standing eye, and test
/// only the parent's set. An eye takes the smallest cell that holds it.
///
/// A parent's *waste* is the triangles of its set less those that rays from an eye in it reach. Its *need* is the
/// waste, times its weight, over the cost of baking it. Unlike the gain of a trial split, waste also shows a gain that
/// only much smaller cells bring.
class AdaptiveCells {
 public:
  static constexpr std::size_t kUsualChildren = 14;

  /// Only a wall makes cells narrower than `finestWidth`. The world must outlive this.
  AdaptiveCells(const World& world, const Coverage& coverage, float finestWidth);

  /// Districts are independent squares of the plan, in an order that keeps neighbours together.
  std::size_t districtCount() const { return districtStarts_.size() - 1; }
  /// Of the eyes that were surveyed and those that they stand for.
  double totalWeight() const { return weightsBefore_.back() / share_; }
  double totalDistricts() const { return static_cast<double>(districtCount()) / share_; }

  // Any number of threads may call the rest.

  std::vector<BakedCell> bakeDistrict(std::size_t district, const Grain& grain, const BakeFunction& bake) const;
  /// The first probes, of any number, are spread evenly over the eyes.
  Probe probe(std::size_t number, double parentWeight, const BakeFunction& bake) const;

 private:
  std::size_t districtOfProbe(std::size_t number) const;
  std::vector<EyeSpace> spacesOf(std::size_t district) const;
  std::vector<EyeSpaces> parentsIn(EyeSpaces district, double parentWeight) const;
  std::vector<EyeSpaces> childrenIn(EyeSpaces spaces, const ViewCell& parent, std::size_t count, bool isTight) const;
  double unseenShare(EyeSpaces spaces, const VisibleSet& set, const SightSampling& sampling) const;
  double needOf(EyeSpaces spaces, const BakedSet& baked) const;
  bool isWorthKeeping(const VisibleSet& child, const VisibleSet& parent) const;
  void bakeFamily(EyeSpaces spaces, const Grain& grain, const BakeFunction& bake, std::vector<BakedCell>& cells) const;

  const Scene& scene_;
  const RayCaster& rays_;
  SetWeigher weigher_;
  VisibleSet everything_;
  float finestWidth_;
  double share_;  ///< of all eyes that `eyes_` holds
  std::vector<EyeBox> eyes_;
  std::vector<std::size_t> districtStarts_;  ///< in `eyes_`, and then its end
  std::vector<double> weightsBefore_;        ///< each district, and then the sum
};

}  // namespace sightline

#pragma once

#include "core/pvs/bake_scene.h"
#include "core/pvs/view_cell.h"

/// Says how good a bake is, against what can really be seen from a sample of the places that it covers.
namespace sightline {

/// Watches the cells go by, and keeps for each of some eyes the set that a culler would use there.
class PlaceSampler {
 public:
  explicit PlaceSampler(std::span<const Vec3> eyes);

  void add(const ViewCell& cell, const VisibleSet& set);
  /// Those that a cell holds.
  std::vector<SampledPlace> places() &&;

 private:
  std::vector<SampledPlace> places_;
  std::vector<float> volumes_;  ///< of their cells so far
};

enum class Grade : std::uint8_t {
  Good,
  Fair,
  Poor,
  LittleToHide  ///< most of the scene is in plain sight, so no bake can do much
};

/// Such as "good" or "little-to-hide".
std::string_view nameOf(Grade grade);

/// Shares are of all triangles, in all directions, as means over the places.
struct Appraisal {
  std::size_t places = 0;
  double keptShare = 0;
  double seenShare = 0;  ///< in the objects that rays reach

  /// The share of what cannot be seen that the cells hide.
  double achieved() const;
  Grade grade() const;
  /// The figures and the grade, in two sentences.
  std::string summary() const;
};

Appraisal appraise(const World& world, std::span<const SampledPlace> places);

}  // namespace sightline

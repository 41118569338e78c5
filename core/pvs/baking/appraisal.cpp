#include "core/pvs/baking/appraisal.h"

#include <fmt/core.h>

#include "core/pvs/layout/cell_grid.h"
#include "core/pvs/seen_share.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr float kNoCell = std::numeric_limits<float>::infinity();
constexpr SightSampling kSampling{.members = 96, .raysAtMember = 200};

}  // namespace

PlaceSampler::PlaceSampler(std::span<const Vec3> eyes) : volumes_(eyes.size(), kNoCell) {
  for (const Vec3& eye : eyes) places_.push_back({eye});
}

void PlaceSampler::add(const ViewCell& cell, const VisibleSet& set) {
  const Box bounds = cell.bounds();
  for (std::size_t i = 0; i < places_.size(); ++i) {
    if (cell.volume() >= volumes_[i] || !bounds.contains(places_[i].eye) || !holds(cell, places_[i].eye)) continue;
    volumes_[i] = cell.volume();
    places_[i].set = set;
  }
}

std::vector<SampledPlace> PlaceSampler::places() && {
  std::vector<SampledPlace> held;
  for (std::size_t i = 0; i < places_.size(); ++i)
    if (volumes_[i] < kNoCell) held.push_back(std::move(places_[i]));
  return held;
}

double Appraisal::achieved() const { return seenShare < 1 ? (1 - keptShare) / (1 - seenShare) : 1; }

Grade Appraisal::grade() const {
  if (seenShare > 0.8) return Grade::LittleToHide;
  if (achieved() >= 0.75) return Grade::Good;
  return achieved() >= 0.4 ? Grade::Fair : Grade::Poor;
}

std::string_view nameOf(Grade grade) {
  constexpr std::array<std::string_view, 4> kNames{"good", "fair", "poor", "little-to-hide"};
  return kNames.at(static_cast<std::size_t>(grade));
}

std::string Appraisal::summary() const {
  const std::string verdict =
      grade() == Grade::LittleToHide
          ? "There is little to hide."
          : fmt::format("So they hide {:.0f}% of what can be hidden, which is {}.", 100 * achieved(), nameOf(grade()));
  return fmt::format(
      "At {} sampled {}, the cells keep {:.1f}% of the scene's triangles, and what can really be seen has {:.1f}%. {}",
      places, places == 1 ? "place" : "places", 100 * keptShare, 100 * seenShare, verdict);
}

Appraisal appraise(const World& world, std::span<const SampledPlace> places) {
  const Scene& scene = world.scene();
  const RayCaster& rays = world.rays();
  const SetWeigher weigher(scene);
  std::vector<double> seen(places.size());
  parallelFor(places.size(), [&](std::size_t i) {
    seen[i] = seenShare(scene, rays, weigher, places[i].set, {&places[i].eye, 1}, kSampling);
  });

  Appraisal appraisal{.places = places.size()};
  const double all = static_cast<double>(std::max<std::uint64_t>(scene.triangleCount, 1) * places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double kept = weigher.trianglesIn(places[i].set) / all;
    appraisal.keptShare += kept;
    appraisal.seenShare += kept * seen[i];
  }
  return appraisal;
}

}  // namespace sightline

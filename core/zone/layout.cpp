#include "core/zone/layout.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/geometry/tolerance.h"

namespace sightline::zone {
namespace {

constexpr std::size_t kMostSamples = 20'000;
/// An outlier is wider or taller by these factors than all but these shares of the objects.
constexpr float kWideFactor = 1.25F;
constexpr double kWideShare = 0.08;
constexpr float kTallFactor = 1.2F;
constexpr double kTallShare = 0.04;
/// Sites are spaced by the residents' size, unless that would crowd them on average.
constexpr double kSpacingPerRadius = 7;
constexpr double kResidentsPerSite = 14;
constexpr float kLeastRadius = 0.5F;  // metres
constexpr int kDistrictsAcross = 10;

Vec2 onPlan(const Vec3& point) { return {point.x, point.z}; }
float planRadius(const Box& box) { return glm::length(onPlan(box.size())) / 2; }

struct Sample {
  float value;
  float weight;
};

/// The value that a share of the weight exceeds.
float exceededBy(double share, std::vector<Sample> samples) {
  std::ranges::sort(samples, std::greater(), &Sample::value);
  double left = 0;
  for (const Sample& sample : samples) left += share * sample.weight;
  for (const Sample& sample : samples) {
    left -= sample.weight;
    if (left < 0) return sample.value;
  }
  return samples.empty() ? 0 : samples.back().value;
}

/// The largest size of a resident.
struct Limits {
  float radius;
  float height;
};

/// Objects count by their height, so that neither paving nor litter decides what is usual.
Limits limitsOf(const Scene& scene) {
  std::vector<Sample> radii;
  std::vector<Sample> heights;
  const std::size_t count = std::min(scene.objects.size(), kMostSamples);
  for (std::size_t i = 0; i < count; ++i) {
    const Box& bounds = scene.objects[i * scene.objects.size() / count].bounds;
    radii.push_back({planRadius(bounds), bounds.size().y});
    heights.push_back({bounds.size().y, 1});
  }
  return {.radius = std::max(kWideFactor * exceededBy(kWideShare, std::move(radii)), kLeastRadius),
          .height = kTallFactor * exceededBy(kTallShare, std::move(heights))};
}

std::vector<Box> districtsOf(std::span<const Resident> residents) {
  Box whole;
  for (const Resident& resident : residents) whole.add(resident.bounds);
  const Vec2 side = glm::max(onPlan(whole.size()), kLeastRadius) / float{kDistrictsAcross};
  std::vector<Box> districts(std::size_t{kDistrictsAcross} * kDistrictsAcross);
  for (const Resident& resident : residents) {
    const glm::ivec2 cell =
        glm::clamp(glm::ivec2(onPlan(resident.bounds.center() - whole.min) / side), 0, kDistrictsAcross - 1);
    districts[cell.y * kDistrictsAcross + cell.x].add(resident.bounds);
  }
  std::erase_if(districts, [](const Box& box) { return box.empty(); });
  return districts;
}

Outliers outliersAmong(std::span<const Resident> objects, bool withScreens) {
  Outliers outliers;
  std::vector<Box> boxes;
  for (const Resident& object : objects) {
    if (object.hasScreens != withScreens) continue;
    outliers.objects.push_back(object);
    boxes.push_back(object.bounds);
  }
  outliers.tree = BoxTree(boxes);
  return outliers;
}

}  // namespace

struct Layout::Division {
  std::vector<Resident> residents;
  std::vector<Vec2> anchors;
  std::vector<Resident> outliers;
  double spacing = 0;
};

Layout::Layout(const Scene& scene, const Screens& screens) : Layout(scene, divide(scene, screens)) {}

Layout::Layout(const Scene& scene, const Division& division)
    : sites_(division.anchors, division.spacing),
      districts_(districtsOf(division.residents)),
      withScreens_(outliersAmong(division.outliers, true)),
      withoutScreens_(outliersAmong(division.outliers, false)) {
  settle(division.residents);
  reach_ += tolerance::slack(scene.bounds.magnitude());
}

Layout::Division Layout::divide(const Scene& scene, const Screens& screens) {
  const Limits limits = limitsOf(scene);
  const DVec2 extent = glm::max(onPlan(scene.bounds.size()), limits.radius);
  const double areaEach = extent.x * extent.y / static_cast<double>(scene.objects.size() + 1);
  Division division{.spacing = std::min(kSpacingPerRadius * limits.radius, std::sqrt(kResidentsPerSite * areaEach))};
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    if (object.moves) continue;
    const Resident resident = residentOf(scene, screens, idAt<ObjectId>(i));
    if (planRadius(object.bounds) <= limits.radius && object.bounds.size().y <= limits.height) {
      division.residents.push_back(resident);
      division.anchors.push_back(onPlan(object.bounds.center()));
    } else {
      division.outliers.push_back(resident);
    }
  }
  return division;
}

/// Sorts the residents by site, and measures their reach.
void Layout::settle(std::span<const Resident> residents) {
  starts_.assign(sites_.count() + 1, 0);
  for (std::size_t i = 0; i < residents.size(); ++i) ++starts_[indexOf(sites_.siteOf(i))];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  residents_.resize(residents.size());
  siteBounds_.resize(sites_.count());
  for (std::size_t i = 0; i < residents.size(); ++i) {
    const Box& bounds = residents[i].bounds;
    residents_[--starts_[indexOf(sites_.siteOf(i))]] = residents[i];
    siteBounds_[indexOf(sites_.siteOf(i))].add(bounds);
    const PlanBox site = sites_.boxOf(sites_.siteOf(i));
    const DVec2 overhang = glm::max(site.min - DVec2(onPlan(bounds.min)), DVec2(onPlan(bounds.max)) - site.max);
    reach_ = std::max({reach_, overhang.x, overhang.y});
  }
}

}  // namespace sightline::zone

#include "core/pvs/layout/adaptive_cells.h"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/support/random.h"

namespace sightline {
namespace {

/// What drawing an object costs beyond its triangles.
constexpr double kTrianglesInDrawCall = 50;
/// A child is stored if it saves this share of its parent's triangles.
constexpr double kWorthKeeping = 0.02;
constexpr SightSampling kSamplingOfWaste{.members = 48, .raysAtMember = 12};
constexpr SightSampling kSamplingOfDistrict{.members = 256, .raysAtMember = 12};
constexpr double kMostChildren = 64;
constexpr float kFinestChildrenAcrossParent = 3;
/// A parent that a wall runs through loses it as an occluder, and so hides little and bakes slowly.
constexpr float kWidestWithWall = 14;
/// A nook with less than this share of a usual child's weight is left to its parent.
constexpr double kLeastChild = 0.15;
/// Against the side of a usual child.
constexpr float kLongestChild = 1.35F;
constexpr float kFewestBoxesAcrossDistrict = 4;

/// Larger boxes get larger districts, so that wide empty ground needs few.
std::pair<int, std::uint64_t> districtOf(const Box& box, float smallestSide) {
  const float wanted = std::max(box.size().x, box.size().z) * kFewestBoxesAcrossDistrict / smallestSide;
  const int level = wanted > 1 ? static_cast<int>(std::ceil(std::log2(wanted))) : 0;
  const glm::ivec3 index(glm::floor(box.center() / std::ldexp(smallestSide, level)));
  return {level, zOrder(index.x, index.z)};
}

bool hasOtherPostures(EyeSpaces spaces) {
  return std::ranges::any_of(spaces, [](const EyeSpace& s) { return s.lowest < s.low || s.highest > s.high; });
}

/// A child that follows other walls than its parent may stick out of it, and must then test everything.
std::pair<ViewCell, BakedSet> bakeChild(EyeSpaces spaces, const BakedCell& parent, const BakeFunction& bake) {
  constexpr float kWorthTurning = 1.2F;
  const ViewCell inside = cellAroundWithin(spaces, Posture::Standing, parent.cell);
  const ViewCell turned = cellAround(spaces, Posture::Standing);
  if (inside.volume() > kWorthTurning * turned.volume()) return {turned, bake(turned, nullptr)};
  return {inside, bake(inside, &parent.set)};
}

}  // namespace

std::size_t Grain::childrenFor(double need) const {
  if (need <= 0) return 0;
  const double wanted = threshold > 0 ? std::cbrt(need / threshold * need / threshold) : kMostChildren;
  return static_cast<std::size_t>(std::round(std::min(wanted, kMostChildren)));
}

AdaptiveCells::AdaptiveCells(const World& world, const Coverage& coverage, float finestWidth)
    : scene_(world.scene()),
      rays_(world.rays()),
      weigher_(scene_, kTrianglesInDrawCall),
      everything_(memberCount(scene_)),
      finestWidth_(finestWidth),
      share_(coverage.share) {
  std::iota(everything_.begin(), everything_.end(), 0);
  std::vector<std::pair<std::pair<int, std::uint64_t>, std::size_t>> order;
  order.reserve(coverage.eyes.size());
  for (std::size_t i = 0; i < coverage.eyes.size(); ++i)
    order.emplace_back(districtOf(coverage.eyes[i].box, coverage.districtWidth), i);
  std::ranges::sort(order);

  double weight = 0;
  const auto startDistrict = [&] {
    districtStarts_.push_back(eyes_.size());
    weightsBefore_.push_back(weight);
  };
  eyes_.reserve(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (i == 0 || order[i].first != order[i - 1].first) startDistrict();
    weight += weightOf(eyes_.emplace_back(coverage.eyes[order[i].second]));
  }
  startDistrict();
}

std::vector<BakedCell> AdaptiveCells::bakeDistrict(std::size_t district, const Grain& grain,
                                                   const BakeFunction& bake) const {
  std::vector<EyeSpace> spaces = spacesOf(district);
  std::vector<BakedCell> cells;
  for (const EyeSpaces group : parentsIn(spaces, grain.parentWeight)) bakeFamily(group, grain, bake, cells);
  return cells;
}

std::vector<EyeSpace> AdaptiveCells::spacesOf(std::size_t district) const {
  std::vector<EyeSpace> spaces;
  for (std::size_t i = districtStarts_[district]; i < districtStarts_[district + 1]; ++i)
    spaces.push_back(fitBetweenWalls(rays_, eyes_[i]));
  return spaces;
}

std::vector<EyeSpaces> AdaptiveCells::parentsIn(EyeSpaces district, double parentWeight) const {
  if (unseenShare(district, everything_, kSamplingOfDistrict) <= 0) return {district};
  const double count =
      std::clamp(std::round(weightOf(district) / parentWeight), 1.0, static_cast<double>(district.size()));
  return partition(rays_, district,
                   {.count = static_cast<std::size_t>(count),
                    .finestWidth = kFinestChildrenAcrossParent * finestWidth_,
                    .widestWithWall = kWidestWithWall});
}

double AdaptiveCells::unseenShare(EyeSpaces spaces, const VisibleSet& set, const SightSampling& sampling) const {
  std::vector<Vec3> eyes;
  for (const EyeSpace& space : spaces) eyes.push_back(space.middle);
  return 1 - seenShare(scene_, rays_, weigher_, set, eyes, sampling);
}

double AdaptiveCells::needOf(EyeSpaces spaces, const BakedSet& baked) const {
  const double unseen = unseenShare(spaces, baked.set, kSamplingOfWaste);
  return weightOf(spaces) * unseen * weigher_.trianglesIn(baked.set) / baked.cost;
}

bool AdaptiveCells::isWorthKeeping(const VisibleSet& child, const VisibleSet& parent) const {
  return weigher_.trianglesIn(child) < (1 - kWorthKeeping) * weigher_.trianglesIn(parent);
}

/// On a tight budget, it saves on nooks, and spends on cells that would come out long: the longest side sets the waste.
std::vector<EyeSpaces> AdaptiveCells::childrenIn(EyeSpaces spaces, const ViewCell& parent, std::size_t count,
                                                 bool isTight) const {
  if (count == 0) return {};
  PartitionGoal goal{.count = count, .finestWidth = finestWidth_};
  if (isTight) {
    const float side = 2 * std::sqrt(parent.halfSize.x * parent.halfSize.z / static_cast<float>(count));
    goal.leastWeight = kLeastChild * weightOf(spaces) / static_cast<double>(count);
    goal.longestCell = kLongestChild * side + finestWidth_ / 2;
  }
  return partition(rays_, spaces, goal);
}

void AdaptiveCells::bakeFamily(EyeSpaces spaces, const Grain& grain, const BakeFunction& bake,
                               std::vector<BakedCell>& cells) const {
  const ViewCell cell = cellAround(spaces, Posture::Any);
  BakedSet baked = bake(cell, nullptr);
  const std::size_t count = grain.childrenFor(needOf(spaces, baked));
  BakedCell parent{cell, std::move(baked.set)};

  const bool isTall = hasOtherPostures(spaces);
  const std::vector<EyeSpaces> parts = childrenIn(spaces, cell, count, grain.threshold > 0);
  std::size_t covered = 0;
  for (const EyeSpaces part : parts) {
    if (!isTall && part.size() == spaces.size()) break;
    auto [inner, child] = bakeChild(part, parent, bake);
    if (!isWorthKeeping(child.set, parent.set)) continue;
    cells.push_back({inner, std::move(child.set)});
    covered += part.size();
  }
  if (isTall || covered < spaces.size()) cells.push_back(std::move(parent));
}

/// Steps of the golden ratio through the districts, which lie end to end by their weights.
std::size_t AdaptiveCells::districtOfProbe(std::size_t number) const {
  const double weight = std::fmod(0.5 + static_cast<double>(number) * std::numbers::phi, 1) * weightsBefore_.back();
  return std::ranges::upper_bound(weightsBefore_, weight) - weightsBefore_.begin() - 1;
}

Probe AdaptiveCells::probe(std::size_t number, double parentWeight, const BakeFunction& bake) const {
  Random random(number);
  std::vector<EyeSpace> district = spacesOf(districtOfProbe(number));
  const std::vector<EyeSpaces> parents = parentsIn(district, parentWeight);
  const EyeSpaces spaces = parents[random.below(parents.size())];

  const ViewCell cell = cellAround(spaces, Posture::Any);
  const BakedSet baked = bake(cell, nullptr);
  Probe probe{.parent = {cell, baked.set},
              .isTall = hasOtherPostures(spaces),
              .count = static_cast<float>(totalWeight() / weightOf(district) * static_cast<double>(parents.size())),
              .need = static_cast<float>(needOf(spaces, baked)),
              .parentCost = baked.cost};
  if (probe.need == 0) return probe;

  const std::size_t most = childrenIn(spaces, cell, Grain{}.childrenFor(1), false).size();
  if (most == 1 && !probe.isTall) return probe;
  const std::size_t asked = std::clamp<std::size_t>(most / 2, 1, kUsualChildren);
  const std::vector<EyeSpaces> parts = childrenIn(spaces, cell, asked, true);
  probe.isChildCut = parts.size() > 1;
  probe.surplus = static_cast<float>(parts.size()) / static_cast<float>(asked);
  auto [inner, child] = bakeChild(parts[random.below(parts.size())], probe.parent, bake);
  probe.child = {inner, std::move(child.set)};
  probe.childCost = child.cost;
  probe.mostChildren = static_cast<float>(most);
  return probe;
}

}  // namespace sightline

#include "core/pvs/layout/adaptive_cells.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "core/pvs/layout/cell_grid.h"
#include "core/scene/world.h"

namespace sightline {
namespace {

using Halves = std::array<EyeSpaces, 2>;

/// A cell that draws less of the scene than this is good enough.
constexpr double kBudgetShare = 0.01;
/// Children are kept when they save this share of their parent's triangles, and split again when they save that one.
constexpr double kWorthKeeping = 0.03;
constexpr double kWorthRepeating = 0.15;
constexpr float kFinestCellsAcrossDistrict = 4;
/// Height counts for more than width: an eye that rises sees over things.
constexpr Vec3 kAxisWeights{1, 2, 1};

/// The extent of the spaces' middles along a cell's axes.
Box spreadOf(EyeSpaces spaces, const ViewCell& cell) {
  const Transform frame(cell.frame());
  Box spread;
  for (const EyeSpace& space : spaces) {
    const Vec3 offset = space.middle - cell.center;
    spread.add(Vec3(glm::dot(offset, frame[0]), offset.y, glm::dot(offset, frame[2])));
  }
  return spread;
}

Halves halved(EyeSpaces spaces, const ViewCell& cell) {
  const Transform frame(cell.frame());
  const Box spread = spreadOf(spaces, cell);
  const Vec3 size = spread.size() * kAxisWeights;
  int axis = 0;
  while (size[axis] < largestComponent(size)) ++axis;
  return cut(spaces, {transformPoint(frame, spread.center()), frame[axis]});
}

/// Larger boxes get larger districts, so that wide empty ground needs few.
std::pair<int, std::uint64_t> districtOf(const Box& box, float smallestSide) {
  const float wanted = std::max(box.size().x, box.size().z) * kFinestCellsAcrossDistrict / smallestSide;
  const int level = wanted > 1 ? static_cast<int>(std::ceil(std::log2(wanted))) : 0;
  const glm::ivec3 index(glm::floor(box.center() / std::ldexp(smallestSide, level)));
  return {level, zOrder(index.x, index.z)};
}

double areaOf(const ViewCell& cell) { return double{cell.halfSize.x} * cell.halfSize.z; }

}  // namespace

AdaptiveCells::AdaptiveCells(const World& world, std::span<const EyeBox> eyes, float finestWidth)
    : rays_(world.rays()),
      weigher_(world.scene()),
      triangleBudget_(static_cast<double>(world.scene().triangleCount) * kBudgetShare),
      finestWidth_(finestWidth) {
  std::vector<std::pair<std::pair<int, std::uint64_t>, std::size_t>> order;
  order.reserve(eyes.size());
  for (std::size_t i = 0; i < eyes.size(); ++i)
    order.emplace_back(districtOf(eyes[i].box, finestWidth * kFinestCellsAcrossDistrict), i);
  std::ranges::sort(order);

  eyes_.reserve(eyes.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (i == 0 || order[i].first != order[i - 1].first) districtStarts_.push_back(i);
    eyes_.push_back(eyes[order[i].second]);
  }
  districtStarts_.push_back(eyes_.size());
}

std::vector<BakedCell> AdaptiveCells::bakeDistrict(std::size_t district, const BakeFunction& bake) const {
  std::vector<EyeSpace> spaces;
  for (std::size_t i = districtStarts_[district]; i < districtStarts_[district + 1]; ++i)
    spaces.push_back(fitBetweenWalls(rays_, eyes_[i]));

  std::vector<BakedCell> leaves;
  for (const EyeSpaces room : separateAtWalls(rays_, spaces, finestWidth_)) {
    const ViewCell cell = cellAround(room);
    refine(room, {cell, bake(cell, nullptr)}, bake, leaves);
  }
  return leaves;
}

bool AdaptiveCells::canHalve(EyeSpaces spaces, const ViewCell& cell) const {
  return largestComponent(spreadOf(spaces, cell).size() * kAxisWeights) > finestWidth_;
}

/// Halves twice, which spares the bakes of every other generation.
std::vector<EyeSpaces> AdaptiveCells::quartered(EyeSpaces spaces, const ViewCell& cell) const {
  std::vector<EyeSpaces> parts;
  for (const EyeSpaces half : halved(spaces, cell)) {
    const Halves quarters = !half.empty() && canHalve(half, cell) ? halved(half, cell) : Halves{half};
    std::ranges::copy_if(quarters, std::back_inserter(parts), [](EyeSpaces part) { return !part.empty(); });
  }
  return parts;
}

void AdaptiveCells::refine(EyeSpaces spaces, BakedCell parent, const BakeFunction& bake,
                           std::vector<BakedCell>& leaves) const {
  const double before = weigher_.trianglesIn(parent.set);
  if (before <= triangleBudget_ || !canHalve(spaces, parent.cell)) {
    leaves.push_back(std::move(parent));
    return;
  }

  const std::vector<EyeSpaces> parts = quartered(spaces, parent.cell);
  std::vector<BakedCell> children;
  double area = 0;
  double after = 0;
  for (const EyeSpaces part : parts) {
    const ViewCell cell = cellAroundWithin(part, parent.cell);
    children.push_back({cell, bake(cell, &parent.set)});
    area += areaOf(cell);
    after += areaOf(cell) * weigher_.trianglesIn(children.back().set);
  }

  const double saving = 1 - after / (area * before);
  if (saving >= kWorthRepeating && parts.size() > 1)
    for (std::size_t i = 0; i < parts.size(); ++i) refine(parts[i], std::move(children[i]), bake, leaves);
  else if (saving >= kWorthKeeping)
    std::ranges::move(children, std::back_inserter(leaves));
  else
    leaves.push_back(std::move(parent));
}

}  // namespace sightline

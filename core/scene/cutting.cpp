#include "core/scene/cutting.h"

#include <algorithm>

#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

constexpr std::size_t kPieceTriangles = 128;
/// Longer than a house or a tree: large, whatever its detail.
constexpr double kLargeSize = 50;
/// A mesh placed this often is a prop, such as a tree, and its detail alone does not make it large.
constexpr std::size_t kPropCopies = 16;
/// Pieces grow beyond their usual size where one mesh and its copies would make more objects than this.
constexpr std::size_t kMostObjectsPerMesh = 1U << 16U;

bool isLarge(std::size_t triangles, double size, std::size_t copies) {
  if (size > kLargeSize) return true;
  if (copies >= kPropCopies) return false;
  return (size > 20 && triangles > 4000) || (size > 10 && triangles > 30'000);
}

double preciseHalfArea(const Box& box) {
  const DVec3 size = box.size();
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

/// Splits ranges of pieces in two by the surface area heuristic. The triangles are kept sorted in four ways: along each
/// axis, and by size, so that a few huge ones can be set aside instead of inflating every piece.
class Cutter {
 public:
  Cutter(const Mesh& mesh, const Transform& placement, std::size_t pieceCount)
      : boxes_(mesh.triangles.size()), goesFirst_(boxes_.size()), pieceCount_(pieceCount) {
    for (std::size_t i = 0; i < boxes_.size(); ++i)
      for (const Vec3& corner : mesh.corners(i)) boxes_[i].add(transformPoint(placement, corner));
    for (int axis = 0; axis < 3; ++axis) orders_[axis] = sortedBy([axis](const Box& b) { return b.center()[axis]; });
    orders_[3] = sortedBy([](const Box& box) { return largestComponent(box.size()); });

    for (std::vector<Range> pending{{0, pieceCount}}; !pending.empty();) {
      const Range range = pending.back();
      pending.pop_back();
      if (range.end - range.begin < 2) continue;
      const Cut cut = cheapestCut(range);
      apply(cut, range);
      pending.insert(pending.end(), {{range.begin, cut.piece}, {cut.piece, range.end}});
    }
  }

  std::span<std::uint32_t> trianglesOf(std::size_t piece) { return slice(0, {piece, piece + 1}); }

 private:
  struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  struct Cut {
    std::size_t order = 0;
    std::size_t piece = 0;  ///< the first on the second side
    double cost = std::numeric_limits<double>::infinity();
  };

  template <class Key>
  std::vector<std::uint32_t> sortedBy(const Key& key) const {
    std::vector<std::pair<float, std::uint32_t>> keyed(boxes_.size());
    for (std::uint32_t i = 0; i < keyed.size(); ++i) keyed[i] = {key(boxes_[i]), i};
    std::ranges::sort(keyed);
    std::vector<std::uint32_t> order(keyed.size());
    std::ranges::transform(keyed, order.begin(), [](const auto& entry) { return entry.second; });
    return order;
  }

  std::span<std::uint32_t> slice(std::size_t order, const Range& range) {
    const std::size_t first = range.begin * boxes_.size() / pieceCount_;
    return std::span(orders_[order]).subspan(first, range.end * boxes_.size() / pieceCount_ - first);
  }

  Cut cheapestCut(const Range& range) {
    const std::size_t count = range.end - range.begin;
    const std::size_t fewest = std::max<std::size_t>(count / 8, 1);  // keeps the depth logarithmic
    Cut best{.piece = range.begin + count / 2};
    for (std::size_t order = 0; order < orders_.size(); ++order) {
      std::vector<Box> before(count);
      for (std::size_t i = 0; i < count; ++i)
        for (const std::uint32_t triangle : slice(order, {range.begin + i, range.begin + i + 1}))
          before[i].add(boxes_[triangle]);
      std::vector<Box> after = before;
      for (std::size_t i = 1; i < count; ++i) {
        before[i].add(before[i - 1]);
        after[count - 1 - i].add(after[count - i]);
      }
      for (std::size_t i = fewest; i <= count - fewest; ++i) {
        const double cost = preciseHalfArea(before[i - 1]) * static_cast<double>(i) +
                            preciseHalfArea(after[i]) * static_cast<double>(count - i);
        if (cost < best.cost) best = {order, range.begin + i, cost};
      }
    }
    return best;
  }

  void apply(const Cut& cut, const Range& range) {
    for (const std::uint32_t triangle : slice(cut.order, {range.begin, cut.piece})) goesFirst_[triangle] = true;
    for (const std::uint32_t triangle : slice(cut.order, {cut.piece, range.end})) goesFirst_[triangle] = false;
    for (std::size_t order = 0; order < orders_.size(); ++order)
      std::ranges::stable_partition(slice(order, range), [&](std::uint32_t i) -> bool { return goesFirst_[i]; });
  }

  std::vector<Box> boxes_;
  std::array<std::vector<std::uint32_t>, 4> orders_;
  std::vector<bool> goesFirst_;
  std::size_t pieceCount_;
};

}  // namespace

std::size_t pieceCountFor(std::size_t triangles, double size, std::size_t copies) {
  if (triangles < 2 * kPieceTriangles || !isLarge(triangles, size, copies)) return 1;
  const std::size_t nearest = (triangles + kPieceTriangles / 2) / kPieceTriangles;
  return std::max<std::size_t>(std::min(nearest, kMostObjectsPerMesh / copies), 1);
}

std::vector<Mesh> cutMesh(const Mesh& mesh, const Transform& placement, std::size_t count) {
  Cutter cutter(mesh, placement, count);
  std::vector<Mesh> pieces(count);
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::sort(cutter.trianglesOf(i));
    pieces[i] = subMesh(mesh, cutter.trianglesOf(i));
  }
  return pieces;
}

}  // namespace sightline

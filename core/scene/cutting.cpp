#include "core/scene/cutting.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/scene/mesh_editing.h"
#include "core/support/parallel.h"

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

/// The indices of the keys in rising order, and equal ones in their own. A radix sort, as the lists are long.
std::vector<std::uint32_t> orderOf(std::span<const float> keys) {
  constexpr unsigned kBits = 11;
  constexpr std::uint32_t kSign = 1U << 31U;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> keyed(keys.size());
  for (std::uint32_t i = 0; i < keyed.size(); ++i) {
    const auto bits = std::bit_cast<std::uint32_t>(keys[i] + 0.0F);  // adding 0 turns -0 into 0
    keyed[i] = {bits >= kSign ? ~bits : bits | kSign, i};
  }
  auto moved = keyed;
  for (unsigned shift = 0; shift < 32; shift += kBits) {
    const auto digitOf = [shift](const auto& entry) { return (entry.first >> shift) % (1U << kBits); };
    std::array<std::uint32_t, 1U << kBits> places{};
    for (const auto& entry : keyed) ++places[digitOf(entry)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    for (const auto& entry : keyed) moved[places[digitOf(entry)]++] = entry;
    keyed.swap(moved);
  }
  std::vector<std::uint32_t> order(keyed.size());
  std::ranges::transform(keyed, order.begin(), [](const auto& entry) { return entry.second; });
  return order;
}

/// Splits ranges of pieces in two by the surface area heuristic. The triangles are kept sorted in four ways: along each
/// axis, and by size, so that a few huge ones can be set aside instead of inflating every piece.
class Cutter {
 public:
  Cutter(const Mesh& mesh, const Transform& placement, std::size_t pieceCount)
      : boxes_(mesh.triangles.size()), goesFirst_(boxes_.size()), setAside_(boxes_.size()), pieceCount_(pieceCount) {
    for (std::size_t i = 0; i < boxes_.size(); ++i)
      for (const Vec3& corner : mesh.corners(i)) boxes_[i].add(transformPoint(placement, corner));
    parallelFor(orders_.size(), [&](std::size_t order) {
      orders_[order] = sortedBy([order](const Box& box) {
        return order < 3 ? box.center()[static_cast<int>(order)] : largestComponent(box.size());
      });
      pieceBounds_[order].resize(pieceCount);
      measure(order, {0, pieceCount});
    });
    divide({0, pieceCount});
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

  /// The halves hold different triangles, so they can go on side by side.
  void divide(const Range& range) {
    constexpr std::size_t kFewestForThreads = 256;
    if (range.end - range.begin < 2) return;
    const Cut cut = cheapestCut(range);
    apply(cut, range);
    const std::array<Range, 2> halves{{{range.begin, cut.piece}, {cut.piece, range.end}}};
    if (range.end - range.begin >= kFewestForThreads)
      parallelFor(halves.size(), [&](std::size_t half) { divide(halves[half]); });
    else
      for (const Range& half : halves) divide(half);
  }

  template <class Key>
  std::vector<std::uint32_t> sortedBy(const Key& key) const {
    std::vector<float> keys(boxes_.size());
    std::ranges::transform(boxes_, keys.begin(), key);
    return orderOf(keys);
  }

  Box boundsOfPiece(std::size_t order, std::size_t piece) {
    Box bounds;
    for (const std::uint32_t triangle : slice(order, {piece, piece + 1})) bounds.add(boxes_[triangle]);
    return bounds;
  }

  std::size_t firstTriangleOf(std::size_t piece) const { return piece * boxes_.size() / pieceCount_; }

  std::span<std::uint32_t> slice(std::size_t order, const Range& range) {
    const std::size_t first = firstTriangleOf(range.begin);
    return std::span(orders_[order]).subspan(first, firstTriangleOf(range.end) - first);
  }

  Cut cheapestCut(const Range& range) {
    const std::size_t count = range.end - range.begin;
    const std::size_t fewest = std::max<std::size_t>(count / 8, 1);  // keeps the depth logarithmic
    Cut best{.piece = range.begin + count / 2};
    for (std::size_t order = 0; order < orders_.size(); ++order) {
      const std::span<const Box> pieces = std::span(pieceBounds_[order]).subspan(range.begin, count);
      std::vector<Box> before(pieces.begin(), pieces.end());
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
    for (const std::uint32_t triangle : slice(cut.order, {range.begin, cut.piece})) goesFirst_[triangle] = 1;
    for (const std::uint32_t triangle : slice(cut.order, {cut.piece, range.end})) goesFirst_[triangle] = 0;
    for (std::size_t order = 0; order < orders_.size(); ++order) {
      if (order == cut.order) continue;
      partition(slice(order, range), std::span(setAside_).subspan(firstTriangleOf(range.begin)));
      measure(order, range);
    }
  }

  /// Stable, and without a branch to mispredict.
  void partition(std::span<std::uint32_t> triangles, std::span<std::uint32_t> aside) const {
    std::size_t first = 0;
    std::size_t second = 0;
    for (const std::uint32_t triangle : triangles) {
      triangles[first] = aside[second] = triangle;
      first += goesFirst_[triangle];
      second += 1 - goesFirst_[triangle];
    }
    std::copy_n(aside.begin(), second, triangles.subspan(first).begin());
  }

  void measure(std::size_t order, const Range& range) {
    for (std::size_t piece = range.begin; piece < range.end; ++piece)
      pieceBounds_[order][piece] = boundsOfPiece(order, piece);
  }

  std::vector<Box> boxes_;
  std::array<std::vector<std::uint32_t>, 4> orders_;
  std::array<std::vector<Box>, 4> pieceBounds_;  ///< if the triangles were dealt out in each order
  std::vector<std::uint8_t> goesFirst_;
  std::vector<std::uint32_t> setAside_;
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
  parallelFor(count, [&](std::size_t i) {
    std::ranges::sort(cutter.trianglesOf(i));
    pieces[i] = subMesh(mesh, cutter.trianglesOf(i));
  });
  return pieces;
}

}  // namespace sightline

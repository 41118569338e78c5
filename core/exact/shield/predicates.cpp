#include "core/exact/shield/predicates.h"

#include <algorithm>

namespace sightline::shield {
namespace {

/// A sum kept without rounding, as doubles of rising size whose bits do not overlap.
class UnroundedSum {
 public:
  void addDeterminant(const DVec3& a, const DVec3& b, const DVec3& c) {
    for (int axis = 0; axis < 3; ++axis) {
      addProduct(a[axis], b[(axis + 1) % 3], c[(axis + 2) % 3]);
      addProduct(-a[axis], b[(axis + 2) % 3], c[(axis + 1) % 3]);
    }
  }

  int sign() const {
    if (count_ == 0) return 0;
    return parts_[count_ - 1] > 0 ? 1 : -1;
  }

 private:
  void addProduct(double x, double y, double z) {
    const double rounded = x * y;
    for (const double factor : {rounded, std::fma(x, y, -rounded)}) {
      const double product = factor * z;
      add(std::fma(factor, z, -product));
      add(product);
    }
  }

  void add(double carried) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < count_; ++at) {
      const double sum = carried + parts_[at];
      const double share = sum - carried;
      const double lost = (carried - (sum - share)) + (parts_[at] - share);
      if (lost != 0) parts_[kept++] = lost;
      carried = sum;
    }
    if (carried != 0) parts_[kept++] = carried;
    count_ = kept;
  }

  std::array<double, 96> parts_{};  ///< enough for four determinants of six products, each in four parts
  std::size_t count_ = 0;
};

}  // namespace

int exactSideOf(const DVec3& a, const DVec3& b, const DVec3& c, const DVec3& point) {
  // Differences would be rounded, so the determinant is expanded into those of the points themselves.
  UnroundedSum volume;
  volume.addDeterminant(b, c, point);
  volume.addDeterminant(c, a, point);
  volume.addDeterminant(a, b, point);
  volume.addDeterminant(a, c, b);
  return volume.sign();
}

Stab stab(const Segment& segment, const Corners& triangle) {
  const auto& [a, b, c] = triangle;
  const int ends = sideOf(a, b, c, segment[0]) * sideOf(a, b, c, segment[1]);
  if (ends > 0) return Stab::Misses;
  const int first = sideOf(segment[0], segment[1], a, b);
  const int second = sideOf(segment[0], segment[1], b, c);
  if (first * second < 0) return Stab::Misses;
  const int third = sideOf(segment[0], segment[1], c, a);
  if (first * third < 0 || second * third < 0) return Stab::Misses;
  return ends * first * second * third == 0 ? Stab::Grazes : Stab::Pierces;
}

DVec3 piercingPoint(const Segment& segment, const Corners& triangle) {
  const DVec3 normal = glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]);
  const double before = std::abs(glm::dot(normal, segment[0] - triangle[0]));
  const double after = std::abs(glm::dot(normal, segment[1] - triangle[0]));
  return glm::mix(segment[0], segment[1], before > 0 ? before / (before + after) : 0);
}

}  // namespace sightline::shield

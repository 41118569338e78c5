#include "core/zone/foliage/crown.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>
#include <numbers>

#include "core/scene/cutout.h"
#include "core/zone/foliage/leaves.h"

namespace sightline::zone {
namespace {

constexpr float kThicknessUnit = 1.0F / 256;
/// No foliage is perfectly opaque, so an opacity of 1 stands for this share of rays getting through.
constexpr float kLeastClearShare = 1e-9F;
constexpr float kHeadingStep = 2 * std::numbers::pi_v<float> / Crown::kHeadings;
/// A flat crown is given this share of its length as its width, so that its frame can be inverted.
constexpr float kFlattestCrown = 0.01F;

/// A grid of parallel rays over the square from -1 to 1, with a bit for each that is set once it is stopped.
class RayGrid {
 public:
  /// Stops the rays through a triangle at whose barycentric weights `stops` holds.
  template <class Stops>
  void addTriangle(std::array<Vec2, 3> corners, const Stops& stops) {
    for (Vec2& corner : corners) corner = (corner + 1.0F) * Vec2(kColumns, kRows) / 2.0F - 0.5F;
    const auto [a, b, c] = corners;
    const float area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    if (!std::isnormal(area)) return;
    const Vec2 perColumn = Vec2(c.y - a.y, a.y - b.y) / area;
    const Vec2 perRow = Vec2(a.x - c.x, b.x - a.x) / area;
    const glm::ivec2 first = glm::max(glm::ceil(glm::min(a, glm::min(b, c))), Vec2(0));
    const glm::ivec2 last = glm::min(glm::floor(glm::max(a, glm::max(b, c))), Vec2(kColumns - 1, kRows - 1));
    if (first.x > last.x) return;
    const std::uint64_t columns = (~0ULL << first.x) & (~0ULL >> (kColumns - 1 - last.x));
    for (int row = first.y; row <= last.y; ++row)
      for (std::uint64_t open = columns & ~stopped_[row]; open != 0; open &= open - 1) {
        const int column = std::countr_zero(open);
        const Vec2 offset = Vec2(column, row) - a;
        const Vec2 weights = perColumn * offset.x + perRow * offset.y;
        if (weights.x >= 0 && weights.y >= 0 && weights.x + weights.y <= 1 && stops(weights))
          stopped_[row] |= 1ULL << column;
      }
  }

  Crown::Side innerBoxes() const {
    Crown::Side side{};
    for (int lane = 0; lane < Crown::kLanes; ++lane)
      for (int layer = 0; layer < Crown::kLayers; ++layer) {
        int stopped = 0;
        for (int row = layer * kRaysPerSide; row < (layer + 1) * kRaysPerSide; ++row)
          stopped += std::popcount(static_cast<std::uint8_t>(stopped_[row] >> (lane * kRaysPerSide)));
        // Half a ray is taken to get through, for the gaps that lie between the rays.
        side[lane][layer] = thicknessOf(static_cast<float>(stopped) / (kRaysPerSide * kRaysPerSide + 0.5F));
      }
    return side;
  }

 private:
  static constexpr int kRaysPerSide = 8;  ///< of one inner box
  static constexpr int kColumns = Crown::kLanes * kRaysPerSide;
  static constexpr int kRows = Crown::kLayers * kRaysPerSide;

  std::array<std::uint64_t, kRows> stopped_{};
};

std::vector<Vec3> cornersOf(const Mesh& mesh, const std::vector<MeshPart>& parts, const glm::mat3& map) {
  std::vector<Vec3> corners;
  for (const MeshPart& part : parts)
    for (std::uint32_t i = 0; i < part.triangleCount; ++i)
      for (const Vec3& corner : mesh.corners(part.firstTriangle + i)) corners.push_back(map * corner);
  return corners;
}

/// The turn about the vertical that takes the x axis to the direction in which the points spread most on the plan.
glm::mat3 principalAxesOf(const std::vector<Vec3>& points) {
  DVec3 mean(0);
  for (const Vec3& point : points) mean += DVec3(point) / static_cast<double>(points.size());
  DVec2 doubled(0);
  for (const Vec3& point : points) {
    const DVec3 offset = DVec3(point) - mean;
    doubled += DVec2(offset.x * offset.x - offset.z * offset.z, 2 * offset.x * offset.z);
  }
  const auto angle = static_cast<float>(std::atan2(doubled.y, doubled.x) / 2);
  return {Vec3(std::cos(angle), 0, std::sin(angle)), Vec3(0, 1, 0), Vec3(-std::sin(angle), 0, std::cos(angle))};
}

/// Fits an upright elliptic cylinder round the points, and moves them into its coordinates. Returns the map back.
Transform fitCylinder(std::vector<Vec3>& points) {
  const glm::mat3 axes = principalAxesOf(points);
  Box bounds;
  for (Vec3& point : points) bounds.add(point = point * axes);
  Vec3 half = glm::max(bounds.size(), largestComponent(bounds.size()) * kFlattestCrown) / 2.0F;
  float radius = kFlattestCrown;
  for (const Vec3& point : points) {
    const Vec3 inBox = (point - bounds.center()) / half;
    radius = std::max(radius, glm::length(Vec2(inBox.x, inBox.z)));
  }
  half *= Vec3(radius, 1, radius);
  for (Vec3& point : points) point = (point - bounds.center()) / half;
  return {axes[0] * half.x, axes[1] * half.y, axes[2] * half.z, axes * bounds.center()};
}

Crown::Side measureSide(const Scene& scene, const Mesh& mesh, const std::vector<MeshPart>& parts,
                        const std::vector<Vec3>& corners, float heading) {
  const Vec3 across(std::cos(heading), 0, std::sin(heading));
  const auto seen = [&](std::size_t corner) { return Vec2(glm::dot(corners[corner], across), corners[corner].y); };
  RayGrid rays;
  std::size_t corner = 0;
  for (const MeshPart& part : parts) {
    const Material& material = scene.material(part.material);
    for (std::uint32_t i = 0; i < part.triangleCount; ++i, corner += 3)
      rays.addTriangle({seen(corner), seen(corner + 1), seen(corner + 2)}, [&](const Vec2& weights) {
        return material.blocksSight() ||
               solidityAt(scene, material, mesh, part.firstTriangle + i, weights) == Solidity::Solid;
      });
  }
  return rays.innerBoxes();
}

Crown::Side thinnerOf(Crown::Side side, const Crown::Side& other) {
  for (int lane = 0; lane < Crown::kLanes; ++lane)
    for (int layer = 0; layer < Crown::kLayers; ++layer)
      side[lane][layer] = std::min(side[lane][layer], other[lane][layer]);
  return side;
}

}  // namespace

Thickness thicknessOf(float opacity) {
  return static_cast<Thickness>(std::ceil(-std::log(std::max(1 - opacity, kLeastClearShare)) / kThicknessUnit));
}

float opacityOf(int thickness) { return 1 - std::exp(-static_cast<float>(thickness) * kThicknessUnit); }

const Crown::Side& Crown::sideAcross(const Vec2& across) const {
  // Folding the circle three times is much quicker than an arc tangent.
  static_assert(kHeadings == 16);
  constexpr float kTanOfStep = std::numbers::sqrt2_v<float> - 1;
  const Vec2 size = glm::abs(across);
  int heading = std::min(size.x, size.y) > kTanOfStep * std::max(size.x, size.y) ? 1 : 0;
  if (size.y > size.x) heading = 3 - heading;
  if (across.x < 0) heading = 7 - heading;
  return sides[across.y < 0 ? 15 - heading : heading];
}

std::optional<Crown> measureCrown(const Scene& scene, const Mesh& mesh, const Transform& placement) {
  const glm::mat3 upright(placement);
  const std::vector<MeshPart> parts = foliageOf(scene, mesh);
  std::vector<Vec3> corners = cornersOf(mesh, parts, upright);
  if (corners.empty() || !std::isnormal(glm::determinant(upright))) return std::nullopt;
  Crown crown{.frame = glm::inverse(upright) * fitCylinder(corners)};
  if (!std::isnormal(glm::determinant(glm::mat3(crown.frame)))) return std::nullopt;

  constexpr int kHalf = Crown::kHeadings / 2;
  std::array<Crown::Side, Crown::kHeadings> measured{};
  for (int i = 0; i < kHalf; ++i) {
    measured[i] = measureSide(scene, mesh, parts, corners, static_cast<float>(i) * kHeadingStep);
    std::ranges::reverse_copy(measured[i], measured[i + kHalf].begin());
  }
  // A side serves all headings up to the next one.
  for (int i = 0; i < Crown::kHeadings; ++i)
    crown.sides[i] = thinnerOf(measured[i], measured[(i + 1) % Crown::kHeadings]);
  return crown;
}

}  // namespace sightline::zone

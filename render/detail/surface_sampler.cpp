#include "render/detail/surface_sampler.h"

#include <algorithm>
#include <cmath>

#include "core/scene/cutout.h"
#include "core/support/disjoint_sets.h"
#include "render/passes/shells.h"

namespace sightline {
namespace {

float areaOf(const std::array<Vec3, 3>& corners) {
  return static_cast<float>(glm::length(glm::cross(DVec3(corners[1] - corners[0]), DVec3(corners[2] - corners[0]))) /
                            2);
}

/// For each vertex, about how wide the connected sheet is that it belongs to: the area over the length.
std::vector<float> sheetWidthsOf(const Mesh& mesh, const Transform& placement) {
  const std::vector<std::uint32_t> places = placesOf(mesh.positions);
  DisjointSets sheets(places.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    sheets.join(places[a], places[b]);
    sheets.join(places[a], places[c]);
  }
  std::vector<float> areas(places.size());
  std::vector<Box> bounds(places.size());
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const std::uint32_t sheet = sheets.find(places[mesh.triangles[i][0]]);
    std::array<Vec3, 3> corners = mesh.corners(i);
    for (Vec3& corner : corners) bounds[sheet].add(corner = transformPoint(placement, corner));
    areas[sheet] += areaOf(corners);
  }
  std::vector<float> widths(places.size());
  for (std::size_t i = 0; i < widths.size(); ++i)
    if (const std::uint32_t sheet = sheets.find(places[i]); areas[sheet] > 0)
      widths[i] = areas[sheet] / glm::length(bounds[sheet].size());
  return widths;
}

/// Samples the triangles that have one material.
class TriangleSampler {
 public:
  TriangleSampler(const Scene& scene, const Mesh& mesh, const Material& material, VoxelGrid& grid)
      : mesh_(mesh),
        material_(material),
        texture_(material.texture && !mesh.uvs.empty() ? &scene.textures[indexOf(*material.texture)] : nullptr),
        opacity_(opacityOf(material)),
        // Coverage needs more samples than colour does.
        step_(grid.cell() / (texture_ != nullptr && material.alphaMode != AlphaMode::Opaque ? 4.0F : 2.0F)),
        grid_(grid) {}

  void sample(const Triangle& triangle, const Paint& paint, const Transform& placement, float sheetWidth) {
    takeCorners(triangle, paint, placement);
    const float area = areaOf({corners_[0].position, corners_[1].position, corners_[2].position});
    if (!(area > 0)) return;
    // What is solid within a card of leaves is far narrower than the card.
    width_ = isUnbroken() ? sheetWidth : step_ / 8;
    sampleInColumns(area);
  }

 private:
  static constexpr float kSolid = 0.9F;  ///< the alpha from which on nothing is taken to show through

  struct Corner {
    Vec3 position{0};
    Vec4 color{0};
    Vec2 uv{0};
  };

  /// Turns the triangle so that its longest side runs from the first corner to the second.
  void takeCorners(const Triangle& triangle, const Paint& paint, const Transform& placement) {
    const std::vector<Vec3>& at = mesh_.positions;
    Vec3 normal = glm::cross(at[triangle[1]] - at[triangle[0]], at[triangle[2]] - at[triangle[0]]);
    if (!mesh_.normals.empty())
      normal = unitOr(mesh_.normals[triangle[0]] + mesh_.normals[triangle[1]] + mesh_.normals[triangle[2]], normal);
    patch_.normals = NormalMoments::of(unitOr(transformNormal(placement, normal), {0, 1, 0}));
    const Vec3 paintedNormal = paint.plain() ? unitOr(transformNormal(paint.placement(), normal), {0, 1, 0}) : Vec3(0);
    for (std::size_t i = 0; i < corners_.size(); ++i) {
      const std::uint32_t vertex = triangle[i];
      corners_[i] = {
          transformPoint(placement, at[vertex]),
          paint.colorOf(mesh_, vertex, material_, transformPoint(paint.placement(), at[vertex]), paintedNormal),
          texture_ != nullptr ? mesh_.uvs[vertex] : Vec2(0)};
    }
    const auto side = [&](int i) { return glm::distance(corners_[i].position, corners_[(i + 1) % 3].position); };
    const std::array sides{side(0), side(1), side(2)};
    std::ranges::rotate(corners_, corners_.begin() + (std::ranges::max_element(sides) - sides.begin()));
  }

  /// Columns stand on the longest side, so a sliver takes only as many samples as it is long.
  void sampleInColumns(float area) {
    const Vec3 base = corners_[1].position - corners_[0].position;
    const float length = glm::length(base);
    const float apex =
        std::clamp(glm::dot(corners_[2].position - corners_[0].position, base) / (length * length), 1e-4F, 1 - 1e-4F);
    const auto heightAt = [&](float x) { return std::min(x / apex, (1 - x) / (1 - apex)); };
    const auto shareUpTo = [&](float x) { return x < apex ? x * x / apex : 1 - (1 - x) * (1 - x) / (1 - apex); };

    const int columns = stepsAlong(length);
    if (columns == 1) {
      addSample(Vec2(1 / 3.0F), area);
      return;
    }
    const float stride = 1 / static_cast<float>(columns);
    for (int column = 0; column < columns; ++column) {
      const float x = (static_cast<float>(column) + 0.5F) * stride;
      const int rows = stepsAlong(heightAt(x) * 2 * area / length);
      const float share = (shareUpTo(x + stride / 2) - shareUpTo(x - stride / 2)) / static_cast<float>(rows);
      for (int row = 0; row < rows; ++row) {
        const float y = heightAt(x) * (static_cast<float>(row) + 0.5F) / static_cast<float>(rows);
        addSample({x - y * apex, y}, area * share);
      }
    }
  }

  int stepsAlong(float length) const { return static_cast<int>(length / step_) + 1; }

  /// `weights` are those of the second and the third corner.
  template <class Value>
  Value blend(Value Corner::* field, const Vec2& weights) const {
    const Value& first = corners_[0].*field;
    return first + (corners_[1].*field - first) * weights.x + (corners_[2].*field - first) * weights.y;
  }

  /// Its alpha is the share of the background that it hides.
  Vec4 colorAt(const Vec2& weights) const {
    Vec4 color = blend(&Corner::color, weights);
    if (texture_ != nullptr) color *= texelAt(*texture_, blend(&Corner::uv, weights));
    if (material_.alphaMode == AlphaMode::Mask) color.a = color.a >= material_.alphaCutoff ? 1 : 0;
    if (material_.alphaMode == AlphaMode::Opaque) color.a = 1;
    color.a *= opacity_;
    return color;
  }

  /// Many solid walls are marked as alpha-tested or blended. A card of leaves is clear near a corner or a side.
  bool isUnbroken() const {
    constexpr std::array kProbes{Vec2(0.03F), Vec2(0.94F, 0.03F), Vec2(0.03F, 0.94F), Vec2(0.33F),
                                 Vec2(0.48F), Vec2(0.48F, 0.03F), Vec2(0.03F, 0.48F)};
    return material_.blocksSight() ||
           std::ranges::all_of(kProbes, [&](const Vec2& probe) { return colorAt(probe).a > kSolid; });
  }

  void addSample(const Vec2& weights, float area) {
    const Vec4 color = colorAt(weights);
    patch_.position = blend(&Corner::position, weights);
    patch_.area = area * color.a;
    patch_.color = color;
    patch_.width = color.a > kSolid ? width_ : 0;
    grid_.add(patch_);
  }

  const Mesh& mesh_;
  const Material& material_;
  const Image* texture_;
  float opacity_;
  float step_;
  VoxelGrid& grid_;
  std::array<Corner, 3> corners_;
  float width_ = 0;
  Patch patch_;
};

}  // namespace

SurfaceSize surfaceSizeOf(const Mesh& mesh) {
  double area = 0;
  double length = 0;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = mesh.corners(i);
    area += areaOf({a, b, c});
    length += std::max({glm::distance(a, b), glm::distance(b, c), glm::distance(c, a)});
  }
  return {static_cast<float>(area), static_cast<float>(length)};
}

void sampleSurface(const Scene& scene, const Mesh& mesh, const Paint& paint, const Transform& placement,
                   VoxelGrid& grid) {
  const std::vector<float> widths = sheetWidthsOf(mesh, placement);
  for (const MeshPart& part : mesh.parts) {
    TriangleSampler sampler(scene, mesh, scene.material(part.material), grid);
    for (const Triangle& triangle : std::span(mesh.triangles).subspan(part.firstTriangle, part.triangleCount))
      sampler.sample(triangle, paint, placement, widths[triangle[0]]);
  }
}

}  // namespace sightline

#include "core/scene/ground/inferred_ground.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/planar.h"
#include "core/scene/ground/delaunay.h"
#include "core/scene/placed_triangles.h"

namespace sightline {
namespace {

constexpr float kGroundMargin = 30;

/// The weights of a triangle's corners at a point of its plane. All are positive inside.
DVec3 weightsAt(const DVec2& point, const DVec2& a, const DVec2& b, const DVec2& c) {
  return DVec3(signedDoubleArea(point, b, c), signedDoubleArea(a, point, c), signedDoubleArea(a, b, point)) /
         signedDoubleArea(a, b, c);
}

/// Weighs the feet by the inverse fourth power of their distance. A far group of them counts as one.
float heightAmong(const BoxTree& feet, const Vec2& place) {
  double sum = 0;
  double weights = 0;
  feet.descend([&](const BoxTree::Node& node) {
    const Vec3 middle = node.bounds.center();
    const double distance = glm::distance(Vec2(middle.x, middle.z), place) + 1;
    if (!node.isLeaf() && 3 * largestComponent(node.bounds.size()) > distance) return true;
    const double weight = node.itemCount / (distance * distance * distance * distance);
    sum += weight * middle.y;
    weights += weight;
    return false;
  });
  return static_cast<float>(sum / weights);
}

BoxTree treeOfPoints(std::span<const Vec3> points) {
  std::vector<Box> boxes(points.size());
  std::ranges::transform(points, boxes.begin(), [](const Vec3& point) { return Box{point, point}; });
  return BoxTree(boxes);
}

/// Lays a coarse lattice over the plan, and then pins it to the feet that it misses.
class SheetFitter {
 public:
  explicit SheetFitter(std::span<const Vec3> feet)
      : feet_(feet),
        tree_(treeOfPoints(feet)),
        plan_(tree_.nodes().front().bounds),
        unit_(std::max(kFinestUnit, (largestComponent(plan_.size()) + 2 * kGroundMargin) / kUnitsAcross)),
        margin_(std::max(kGroundMargin, 2 * unit_)),
        sheet_(latticeOver(pointOf(plan_.max + margin_))) {
    for (const Delaunay::Point& point : sheet_.points()) heights_.push_back(heightAmong(tree_, placeOf(point)));
  }

  /// The worst misses go first, so that a large town that runs out of points is evenly coarse.
  Mesh fit() && {
    constexpr std::size_t kMostPoints = 30'000;
    for (const float tolerance : {8.0F, 4.0F, 2.0F, 1.0F, 0.5F, 0.25F, 0.1F, 0.1F, 0.1F})
      for (const Vec3& foot : feet_)
        if (heights_.size() < kMostPoints && missAt(foot) > tolerance && sheet_.insert(pointOf(foot)))
          heights_.push_back(foot.y);

    Mesh mesh{.triangles = sheet_.triangles()};
    for (std::size_t i = 0; i < heights_.size(); ++i) {
      const Vec2 place = placeOf(sheet_.points()[i]);
      mesh.positions.emplace_back(place.x, heights_[i], place.y);
    }
    return mesh;
  }

 private:
  static constexpr float kFinestUnit = 0.25F;
  static constexpr float kUnitsAcross = 0.9F * Delaunay::kLargestCoordinate;

  static Delaunay latticeOver(const Delaunay::Point& farCorner) {
    constexpr int kMostSquares = 32;
    constexpr int kLeastSpacing = 64;
    const int spacing = std::max(kLeastSpacing, std::max(farCorner.x, farCorner.y) / kMostSquares + 1);
    return {farCorner / spacing + 1, spacing};
  }

  Delaunay::Point pointOf(const Vec3& point) const {
    return glm::round((Vec2(point.x - plan_.min.x, point.z - plan_.min.z) + margin_) / unit_);
  }
  Vec2 placeOf(const Delaunay::Point& point) const {
    return Vec2(plan_.min.x, plan_.min.z) + (Vec2(point) * unit_ - margin_);
  }

  double missAt(const Vec3& foot) const {
    const auto [a, b, c] = sheet_.triangleAt(pointOf(foot));
    const DVec3 weights = weightsAt(pointOf(foot), sheet_.points()[a], sheet_.points()[b], sheet_.points()[c]);
    return std::abs(glm::dot(weights, DVec3(heights_[a], heights_[b], heights_[c])) - foot.y);
  }

  std::span<const Vec3> feet_;
  BoxTree tree_;
  Box plan_;
  float unit_;  ///< metres in a step of the triangulation's coordinates
  float margin_;
  Delaunay sheet_;
  std::vector<float> heights_;  ///< of its points
};

BoxTree treeOfTriangles(const Mesh& mesh) {
  std::vector<Box> boxes(mesh.triangles.size());
  for (std::size_t i = 0; i < boxes.size(); ++i)
    for (const Vec3& corner : mesh.corners(i)) boxes[i].add(corner);
  return BoxTree(boxes);
}

}  // namespace

InferredGround::InferredGround(std::span<const Vec3> feet)
    : mesh_(SheetFitter(feet).fit()), tree_(treeOfTriangles(mesh_)) {}

std::optional<InferredGround::Point> InferredGround::at(const Vec2& place) const {
  std::optional<Point> found;
  tree_.search([&](const Box& box) { return !found && box.contains({place.x, box.min.y, place.y}); },
               [&](std::uint32_t triangle) {
                 const auto [a, b, c] = mesh_.corners(triangle);
                 const DVec3 weights = weightsAt(place, {a.x, a.z}, {b.x, b.z}, {c.x, c.z});
                 if (!glm::all(glm::greaterThan(weights, DVec3(-1e-9)))) return;
                 found = {static_cast<float>(glm::dot(weights, DVec3(a.y, b.y, c.y))),
                          glm::normalize(vectorAreaOf({a, c, b}))};
               });
  return found;
}

Box InferredGround::under(const Box& plan) const {
  constexpr int kSamples = 4;
  const Box part = bounds().intersection({{plan.min.x, bounds().min.y, plan.min.z},  //
                                          {plan.max.x, bounds().max.y, plan.max.z}});
  Box found;
  for (int i = 0; i < kSamples * kSamples && !part.empty(); ++i) {
    const Vec3 share = Vec3(glm::ivec3(i % kSamples, 0, i / kSamples)) / (kSamples - 1.0F);
    const Vec3 place = glm::clamp(glm::mix(part.min, part.max, share), part.min, part.max);
    if (const std::optional<Point> ground = at({place.x, place.z})) found.add(Vec3(place.x, ground->height, place.z));
  }
  return found;
}

std::shared_ptr<const InferredGround> inferGround(const Scene& scene, TownEvidence evidence) {
  const std::vector<Vec3> feet = feetOfGroundlessBuildings(scene, evidence);
  return feet.empty() ? nullptr : std::make_shared<InferredGround>(feet);
}

}  // namespace sightline

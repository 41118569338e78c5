#include "core/incremental/occludee.h"

#include <algorithm>
#include <utility>

#include "core/geometry/tolerance.h"

namespace sightline::incremental {
namespace {

/// The low and the high side in x, y and z, each wound about its inward normal.
constexpr std::array<std::array<std::uint8_t, 4>, 6> kSidesOfBox{
    {{0, 2, 6, 4}, {1, 5, 7, 3}, {0, 4, 5, 1}, {2, 3, 7, 6}, {0, 1, 3, 2}, {4, 6, 7, 5}}};

/// What is left of some sides' edges when opposite ones cancel.
constexpr Occludee::Face hullOfSides(unsigned sides) {
  std::array<std::array<bool, 8>, 8> joins{};
  for (std::size_t side = 0; side < kSidesOfBox.size(); ++side)
    for (std::size_t i = 0; i < 4; ++i)
      joins[kSidesOfBox[side][i]][kSidesOfBox[side][(i + 1) % 4]] = (sides >> side & 1U) != 0;
  const auto nextAfter = [&](std::uint8_t from) {
    std::uint8_t to = 0;
    while (to < 8 && (!joins[from][to] || joins[to][from])) ++to;
    return to;
  };
  std::uint8_t corner = 0;
  while (corner < 8 && nextAfter(corner) == 8) ++corner;
  Occludee::Face hull;
  for (; corner < 8 && hull.size < Occludee::kMostSides && (hull.size == 0 || corner != hull.corners[0]);
       corner = nextAfter(corner))
    hull.corners[hull.size++] = corner;
  return hull;
}

constexpr auto kHulls = [] {
  std::array<Occludee::Face, 64> hulls;
  for (unsigned sides = 0; sides < hulls.size(); ++sides) hulls[sides] = hullOfSides(sides);
  return hulls;
}();

}  // namespace

Occludee Occludee::ofBox(const Box& box) {
  Occludee occludee;
  occludee.bounds_ = box.grown(tolerance::slack(box.magnitude()));
  return occludee;
}

std::vector<Occludee> Occludee::ofTriangles(const Scene& scene, ObjectId object) {
  const Mesh& mesh = scene.meshOf(object);
  std::vector<std::array<DVec3, 3>> triangles(mesh.triangles.size());
  std::vector<Box> boxes(triangles.size());
  const DTransform placement(scene.object(object).transform);
  const auto placed = [&](const Vec3& corner) { return transformPoint(placement, DVec3(corner)); };
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    std::ranges::transform(mesh.corners(i), triangles[i].begin(), placed);
    const auto& [a, b, c] = triangles[i];
    if (glm::cross(b - a, c - a) == DVec3(0)) continue;
    for (const DVec3& corner : triangles[i]) boxes[i].add(corner);
  }

  std::vector<Occludee> groups;
  const BoxTree tree(boxes);
  tree.descend([&](const BoxTree::Node& node) {
    if (node.itemCount > kMostFaces) return true;
    Occludee& group = groups.emplace_back();
    group.owner_ = object;
    group.bounds_ = node.bounds.grown(tolerance::slack(node.bounds.magnitude()));
    for (const std::uint32_t triangle : tree.itemsOf(node)) group.addTriangle(triangles[triangle]);
    return false;
  });
  return groups;
}

void Occludee::addTriangle(const std::array<DVec3, 3>& corners) {
  Face& added = triangles_.emplace_back();
  for (const DVec3& corner : corners) {
    const auto index = static_cast<std::size_t>(std::ranges::find(vertices_, corner) - vertices_.begin());
    if (index == vertices_.size()) vertices_.push_back(corner);
    added.corners[added.size++] = static_cast<std::uint8_t>(kCornersOfBox + index);
  }
}

DVec3 Occludee::pointIn(std::size_t face) const {
  if (isBox()) return glm::mix(DVec3(bounds_.min), DVec3(bounds_.max), DVec3(0.4871, 0.5317, 0.4593));
  const auto& corners = triangles_[face].corners;
  // The first and the last corner swap when the face turns, so they weigh the same.
  return (vertex(corners[0]) + vertex(corners[2])) * 0.3719 + vertex(corners[1]) * 0.2562;
}

DVec3 Occludee::hit(const DVec3& eye, const DVec3& ray, std::size_t face) const {
  if (isBox())
    return eye + ray * largestComponent(glm::min((DVec3(bounds_.min) - eye) / ray, (DVec3(bounds_.max) - eye) / ray));
  const auto [a, b, c] = planeOf(triangles_[face].corners).points;
  const DVec3 normal = glm::cross(b - a, c - a);
  return eye + ray * (glm::dot(normal, a - eye) / glm::dot(normal, ray));
}

bool Occludee::isInnerEdge(std::size_t from, std::size_t to) const {
  const auto runs = [&](std::size_t a, std::size_t b) {
    return std::ranges::any_of(triangles_, [&](const Face& face) {
      return (face.corner(0) == a && face.corner(1) == b) || (face.corner(1) == a && face.corner(2) == b) ||
             (face.corner(2) == a && face.corner(0) == b);
    });
  };
  return runs(from, to) && runs(to, from);
}

bool Occludee::isInnerVertex(std::size_t vertex) const {
  bool inner = vertex >= kCornersOfBox;
  for (const Face& face : triangles_)
    for (std::size_t i = 0; i < face.size; ++i)
      inner = inner && (face.corner(i) != vertex || isInnerEdge(vertex, face.corner(i + 1)));
  return inner;
}

RelevantPlane Occludee::planeOf(std::span<const std::uint8_t> corners) const {
  return {PlaneKind::Splitting, {vertex(corners[0]), vertex(corners[1]), vertex(corners[2])}};
}

void Occludee::appendSplittingPlanes(std::vector<RelevantPlane>& planes) const {
  if (isBox_)
    for (const auto& side : kSidesOfBox) planes.push_back(planeOf(side));
  else
    for (const Face& triangle : triangles_) planes.push_back(planeOf(triangle.corners));
}

bool Occludee::face(Sight& sight, Crossings& crossings) {
  unsigned nearSides = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (sight.eye()[axis] < bounds_.min[axis]) nearSides |= 1U << (2 * axis);
    if (sight.eye()[axis] > bounds_.max[axis]) nearSides |= 2U << (2 * axis);
  }
  const unsigned turned = nearSides ^ std::exchange(nearSides_, nearSides);
  bool changed = turned != 0;
  hull_ = kHulls[nearSides];
  if (isBox_) {
    forEachFace(turned, [&](std::size_t side) { crossings.push_back(planeOf(kSidesOfBox[side])); });
    return changed;
  }
  for (Face& triangle : triangles_) {
    const RelevantPlane plane = planeOf(triangle.corners);
    if (sight.isInside(plane.points[0], plane.points[1], plane.points[2])) continue;
    std::swap(triangle.corners[0], triangle.corners[2]);
    crossings.push_back(plane);
    changed = true;
  }
  return changed;
}

void Occludee::watchFacings(const DVec3& eye, PlaneWatch& watch) const {
  for (int axis = 0; axis < 3; ++axis) {
    DVec3 normal(0);
    normal[axis] = 1;
    if (eye[axis] <= bounds_.max[axis]) watch.add({}, HalfSpace::of(normal, eye[axis] - bounds_.min[axis]), eye);
    if (eye[axis] >= bounds_.min[axis]) watch.add({}, HalfSpace::of(normal, eye[axis] - bounds_.max[axis]), eye);
  }
  if (isBox_) return;
  for (const Face& triangle : triangles_) {
    const auto [a, b, c] = planeOf(triangle.corners).points;
    watch.add({}, HalfSpace::through(a, b, c, eye), eye);
  }
}

}  // namespace sightline::incremental

#include "core/incremental/occludee.h"

#include <algorithm>

#include "core/geometry/tolerance.h"

namespace sightline::incremental {

Occludee Occludee::ofBox(const Box& box) {
  Occludee occludee;
  occludee.bounds_ = box.grown(tolerance::slack(box.magnitude()));
  occludee.vertices_.reserve(8);
  for (unsigned corner = 0; corner < 8; ++corner) occludee.vertices_.emplace_back(occludee.bounds_.corner(corner));
  // Wound about the inward normals, so that a face is turned when it is on the far side.
  occludee.faces_ = {{{0, 1, 3, 2}, 4}, {{4, 6, 7, 5}, 4}, {{0, 2, 6, 4}, 4},
                     {{1, 5, 7, 3}, 4}, {{0, 4, 5, 1}, 4}, {{2, 3, 7, 6}, 4}};
  return occludee;
}

std::vector<Occludee> Occludee::ofTriangles(const Scene& scene, ObjectId object) {
  const Mesh& mesh = scene.meshOf(object);
  std::vector<std::array<Vec3, 3>> triangles(mesh.triangles.size());
  std::vector<Box> boxes(triangles.size());
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    auto& [a, b, c] = triangles[i] = mesh.corners(i);
    for (Vec3& corner : triangles[i]) corner = transformPoint(scene.object(object).transform, corner);
    if (glm::cross(DVec3(b) - DVec3(a), DVec3(c) - DVec3(a)) == DVec3(0)) continue;
    for (const Vec3& corner : triangles[i]) boxes[i].add(corner);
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

void Occludee::addTriangle(const std::array<Vec3, 3>& corners) {
  Face& added = faces_.emplace_back();
  for (const Vec3& corner : corners) {
    const auto index = static_cast<std::size_t>(std::ranges::find(vertices_, DVec3(corner)) - vertices_.begin());
    if (index == vertices_.size()) vertices_.emplace_back(corner);
    added.corners[added.size++] = static_cast<std::uint8_t>(index);
  }
}

DVec3 Occludee::pointIn(std::size_t face) const {
  const auto& corners = faces_[face].corners;
  // The first and the last of three corners swap when the face turns, so they weigh the same.
  const DVec3 ends = vertices_[corners[0]] + vertices_[corners[2]];
  return ends * 0.3719 + vertices_[corners[1]] * 0.2562;
}

std::optional<DVec3> Occludee::hit(const DVec3& eye, const DVec3& point, std::size_t face) const {
  Sight sight(eye);
  const auto corner = [&](std::size_t index) { return vertices_[faces_[face].corner(index)]; };
  for (std::size_t i = 0; i < faces_[face].size; ++i)
    if (sight.side(corner(i), corner(i + 1), point) <= 0) return {};
  const DVec3 normal = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
  return eye + (point - eye) * (glm::dot(normal, corner(0) - eye) / glm::dot(normal, point - eye));
}

bool Occludee::isInnerEdge(std::size_t face, std::size_t corner) const {
  const std::uint8_t from = faces_[face].corner(corner);
  const std::uint8_t to = faces_[face].corner(corner + 1);
  bool found = false;
  forEachFace(shown_, [&](std::size_t other) {
    for (std::size_t i = 0; i < faces_[other].size; ++i)
      found = found || (faces_[other].corner(i) == to && faces_[other].corner(i + 1) == from);
  });
  return found;
}

bool Occludee::isInnerVertex(std::size_t vertex) const {
  bool inner = true;
  forEachFace(shown_, [&](std::size_t face) {
    for (std::size_t i = 0; i < faces_[face].size; ++i)
      inner = inner && (faces_[face].corner(i) != vertex || isInnerEdge(face, i));
  });
  return inner;
}

RelevantPlane Occludee::planeOf(std::size_t face) const {
  const auto& corners = faces_[face].corners;
  return {PlaneKind::Splitting, {vertices_[corners[0]], vertices_[corners[1]], vertices_[corners[2]]}};
}

double Occludee::face(Sight& sight, Crossings& crossings) {
  double nearest = kNever;
  shown_ = 0;
  for (std::size_t i = 0; i < faces_.size(); ++i) {
    Face& face = faces_[i];
    const Sight::Reading reading =
        sight.read(vertices_[face.corners[0]], vertices_[face.corners[1]], vertices_[face.corners[2]]);
    nearest = std::min(nearest, reading.distance);
    if (!reading.inside) {
      std::swap(face.corners[0], face.corners[2]);
      face.turned = !face.turned;
      crossings.push_back(planeOf(i));
    }
    if (!isBox() || !face.turned) shown_ |= 1U << i;
  }
  return nearest;
}

}  // namespace sightline::incremental

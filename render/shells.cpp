#include "render/shells.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "core/geometry/tolerance.h"
#include "render/self_contact.h"

namespace sightline {
namespace {

/// Side 3 t + i of a mesh runs from corner i of triangle t to the next.
using Side = std::uint32_t;

constexpr Side kNoSide = ~0U;

class ShellFinder {
 public:
  ShellFinder(const Mesh& mesh, std::span<const Material> materials)
      : positions_(mesh.positions),
        triangles_(mesh.triangles.size()),
        rings_(3 * triangles_.size()),
        met_(triangles_.size(), Winding::Loose),
        windings_(met_) {
    meshopt_generateShadowIndexBuffer(triangles_.front().data(), mesh.triangles.front().data(), rings_.size(),
                                      positions_.data(), positions_.size(), sizeof(Vec3), sizeof(Vec3));
    std::iota(rings_.begin(), rings_.end(), 0U);
    linkSides(mesh.parts, materials);
    peelFins();
  }

  std::vector<Winding> find() && {
    for (std::uint32_t seed = 0; seed < triangles_.size(); ++seed)
      if (met_[seed] == Winding::Loose && gatherSheet(seed)) judgeSheet();
    return std::move(windings_);
  }

 private:
  std::uint32_t startOf(Side side) const { return triangles_[side / 3][side % 3]; }
  std::uint32_t endOf(Side side) const { return triangles_[side / 3][(side + 1) % 3]; }

  /// Links the opaque sides that join the same two corners into a ring.
  void linkSides(std::span<const MeshPart> parts, std::span<const Material> materials) {
    // For each corner, a list that holds one side of each ring that leads to a higher corner.
    std::vector<Side> latestAt(positions_.size(), kNoSide);
    std::vector<Side> earlier(rings_.size(), kNoSide);
    for (const MeshPart& part : parts) {
      if (!materials[indexOf(part.material)].blocksSight()) continue;
      for (Side side = 3 * part.firstTriangle; side < 3 * (part.firstTriangle + part.triangleCount); ++side) {
        Side& latest = latestAt[std::min(startOf(side), endOf(side))];
        Side known = latest;
        while (known != kNoSide && startOf(known) + endOf(known) != startOf(side) + endOf(side)) known = earlier[known];
        if (known == kNoSide)
          earlier[side] = std::exchange(latest, side);
        else
          std::swap(rings_[known], rings_[side]);
      }
    }
  }

  /// A triangle with a free side is on no shell. Taking it away may free others, or leave a shell that it stood on.
  void peelFins() {
    std::vector<Side> freeSides;
    for (Side side = 0; side < rings_.size(); ++side)
      if (rings_[side] == side) freeSides.push_back(side);
    while (!freeSides.empty()) {
      const Side first = freeSides.back() / 3 * 3;
      freeSides.pop_back();
      for (const Side side : {first, first + 1, first + 2}) {
        Side before = side;
        while (rings_[before] != side) before = rings_[before];
        std::swap(rings_[before], rings_[side]);
        if (before != side && rings_[before] == before) freeSides.push_back(before);
      }
    }
  }

  Side twinOf(Side side) const { return rings_[side] != side && rings_[rings_[side]] == side ? rings_[side] : kNoSide; }

  /// Collects all that twins connect with the seed, and says whether that is closed and has two sides.
  bool gatherSheet(std::uint32_t seed) {
    bool closed = true;
    sheet_.assign(1, seed);
    met_[seed] = Winding::Outward;
    for (std::size_t next = 0; next < sheet_.size(); ++next) {
      const std::uint32_t triangle = sheet_[next];
      for (const Side side : {3 * triangle, 3 * triangle + 1, 3 * triangle + 2}) {
        const Side twin = twinOf(side);
        closed = closed && twin != kNoSide;
        if (twin == kNoSide) continue;
        const Winding fitting = startOf(twin) == startOf(side) ? opposite(met_[triangle]) : met_[triangle];
        if (met_[twin / 3] == Winding::Loose) {
          met_[twin / 3] = fitting;
          sheet_.push_back(twin / 3);
        }
        closed = closed && met_[twin / 3] == fitting;
      }
    }
    return closed;
  }

  /// The sign of a closed sheet's volume tells whether the seed really was wound outward.
  void judgeSheet() {
    const DVec3 apex = positions_[triangles_[sheet_.front()][0]];
    const auto at = [&](std::uint32_t corner) { return DVec3(positions_[corner]) - apex; };
    std::vector<Triangle> faces;
    double volume = 0;
    for (const std::uint32_t triangle : sheet_) {
      Triangle& face = faces.emplace_back(triangles_[triangle]);
      if (met_[triangle] == Winding::Inward) std::swap(face[1], face[2]);
      volume += glm::dot(at(face[0]), glm::cross(at(face[1]), at(face[2])));
    }
    if (volume == 0 || mayTouchItself(positions_, faces)) return;
    for (const std::uint32_t triangle : sheet_)
      windings_[triangle] = volume > 0 ? met_[triangle] : opposite(met_[triangle]);
  }

  static Winding opposite(Winding winding) { return winding == Winding::Outward ? Winding::Inward : Winding::Outward; }

  std::span<const Vec3> positions_;
  std::vector<Triangle> triangles_;  ///< with one corner for each place
  std::vector<Side> rings_;          ///< the next side of each one's ring; the two of a ring of two are twins
  std::vector<Winding> met_;         ///< supposing that each sheet's seed is wound outward
  std::vector<Winding> windings_;
  std::vector<std::uint32_t> sheet_;
};

/// The corners are relative to the eye, here and below.
bool mayTouchEye(const std::array<DVec3, 3>& corners, float slack) {
  Box bounds;
  for (const DVec3& corner : corners) bounds.add(Vec3(corner));
  const DVec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  return bounds.grown(slack).contains(Vec3(0)) && std::abs(glm::dot(normal, corners[0])) <= slack * glm::length(normal);
}

double solidAngleOf(const std::array<DVec3, 3>& corners) {
  const DVec3 a = glm::normalize(corners[0]);
  const DVec3 b = glm::normalize(corners[1]);
  const DVec3 c = glm::normalize(corners[2]);
  return 2 * std::atan2(glm::dot(a, glm::cross(b, c)), 1 + glm::dot(a, b) + glm::dot(b, c) + glm::dot(c, a));
}

}  // namespace

std::vector<Winding> findShells(const Mesh& mesh, std::span<const Material> materials) {
  return mesh.triangles.empty() ? std::vector<Winding>() : ShellFinder(mesh, materials).find();
}

bool isOutsideShells(const Scene& scene, ObjectId object, std::span<const Winding> windings, const View& view) {
  const Box bounds = scene.boundsAt(object, view.time);
  const float slack = tolerance::slack(bounds.magnitude());
  if (!bounds.grown(slack).contains(view.camera.eye)) return true;

  // A shell fills the whole sphere round an eye inside it. From outside, its near and far sides cancel.
  const Transform map = scene.transformAt(object, view.time);
  const auto fromEye = [&](const Vec3& position) { return DVec3(transformPoint(map, position)) - view.camera.eye; };
  double angle = 0;
  for (std::size_t i = 0; i < windings.size(); ++i) {
    if (windings[i] == Winding::Loose) continue;
    const auto [a, b, c] = scene.meshOf(object).corners(i);
    const std::array corners{fromEye(a), fromEye(b), fromEye(c)};
    if (mayTouchEye(corners, slack)) return false;
    angle += windings[i] == Winding::Outward ? solidAngleOf(corners) : -solidAngleOf(corners);
  }
  return std::abs(angle) < std::numbers::pi;
}

}  // namespace sightline

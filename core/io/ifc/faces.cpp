#include "core/io/ifc/faces.h"

#include <algorithm>

#include "core/io/format_error.h"
#include "core/io/ifc/curves.h"
#include "core/io/ifc/placements.h"
#include "core/io/triangulate.h"

namespace sightline::ifc {
namespace {

using Ring = std::vector<DVec3>;

class Faces {
 public:
  explicit Faces(StepFile& file) : file_(file) {}

  Value addPoint(const DVec3& point) { return ifc::addPoint(file_, point); }

  void add(const Values& corners) {
    const Value bound = file_.add("IFCFACEBOUND", {file_.add("IFCPOLYLOOP", {listOf(corners)}), ".T."});
    faces_.push_back(file_.add("IFCFACE", {listOf({bound})}));
  }

  /// The first ring is the outline. The face is added once for each offset.
  void addWithHoles(const std::vector<Ring>& rings, std::initializer_list<DVec3> offsets = {DVec3(0)}) {
    Ring points;
    std::vector<Vec3> relative;
    std::vector<std::vector<std::uint32_t>> indices;
    for (const Ring& ring : rings) {
      indices.emplace_back();
      for (const DVec3& point : ring) {
        indices.back().push_back(static_cast<std::uint32_t>(points.size()));
        points.push_back(point);
        relative.emplace_back(point - points.front());
      }
    }
    std::vector<Triangle> triangles;
    if (!triangulateWithHoles(indices, relative, triangles)) throw FormatError("a face with holes is tangled");
    while (points.size() < relative.size()) points.push_back(points.front() + DVec3(relative[points.size()]));
    for (const DVec3& offset : offsets) {
      Values added;
      for (const DVec3& point : points) added.push_back(addPoint(point + offset));
      for (const auto& [a, b, c] : triangles) add({added[a], added[b], added[c]});
    }
  }

  void replace(Entity& shape) {
    shape = {
        shape.reference, "IFCFACEBASEDSURFACEMODEL", {listOf({file_.add("IFCCONNECTEDFACESET", {listOf(faces_)})})}};
  }

 private:
  StepFile& file_;
  Values faces_;
};

/// The items that a list of point numbers leads to, by way of the set's PnIndex if it has one.
template <class Item>
std::vector<Item> picked(const Value& numbers, const Values& renumbering, const std::vector<Item>& items) {
  std::vector<Item> result;
  for (const Value& number : itemsOf(numbers)) {
    const Value& point = renumbering.empty() ? number : renumbering[pointIndexIn(number, renumbering.size())];
    result.push_back(items[pointIndexIn(point, items.size())]);
  }
  return result;
}

}  // namespace

void restateFaceSet(StepFile& file, Entity& set) {
  const bool isPolygonal = set.type == "IFCPOLYGONALFACESET";
  const Values renumbering = itemsOf(set[isPolygonal ? 3 : 4]);
  Faces faces(file);
  Ring points;
  Values added;
  for (const Value& point : itemsOf(file.at(set[0])[0]))
    added.push_back(faces.addPoint(points.emplace_back(vectorIn(point))));
  for (const Value& face : itemsOf(set[isPolygonal ? 2 : 3])) {
    const Entity& polygon = file.at(face);
    const Values holes = itemsOf(polygon[1]);
    if (holes.empty()) {
      faces.add(picked(isPolygonal ? polygon[0] : face, renumbering, added));
      continue;
    }
    std::vector<Ring> rings{picked(polygon[0], renumbering, points)};
    for (const Value& hole : holes) rings.push_back(picked(hole, renumbering, points));
    faces.addWithHoles(rings);
  }
  faces.replace(set);
}

bool restateHollowExtrusion(StepFile& file, Entity& solid, double angleUnit) {
  const Entity& profile = file.at(solid[0]);
  std::vector<Ring> rings{pointsAlong(file, file.at(profile[2]), angleUnit)};
  for (const Value& curve : itemsOf(profile[3])) rings.push_back(pointsAlong(file, file.at(curve), angleUnit));
  if (std::ranges::any_of(rings, [](const Ring& ring) { return ring.size() < 3; })) return false;

  const DTransform frame = frameOf(file, file.at(solid[1]));
  const DVec3 sweep = frame * glm::dvec4(glm::normalize(vectorIn(file.at(solid[2])[0])) * numberIn(solid[3]), 0);
  Faces faces(file);
  for (Ring& ring : rings) {
    if (glm::distance(ring.front(), ring.back()) < 1e-9) ring.pop_back();
    for (DVec3& point : ring) point = transformPoint(frame, point);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const DVec3& a = ring[i];
      const DVec3& b = ring[(i + 1) % ring.size()];
      faces.add({faces.addPoint(a), faces.addPoint(b), faces.addPoint(b + sweep), faces.addPoint(a + sweep)});
    }
  }
  faces.addWithHoles(rings, {DVec3(0), sweep});
  faces.replace(solid);
  return true;
}

}  // namespace sightline::ifc

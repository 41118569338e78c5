#include "core/io/ifc/placements.h"

#include "core/io/limits.h"
#include "core/io/orientation.h"

namespace sightline::ifc {
namespace {

Value tupleOf(const DVec3& vector, int dimensions) {
  Values numbers{realOf(vector.x), realOf(vector.y), realOf(vector.z)};
  numbers.resize(dimensions);
  return listOf(numbers);
}

}  // namespace

DVec3 vectorIn(const Value& list) {
  Values numbers = itemsOf(list);
  numbers.resize(3);
  return {numberIn(numbers[0]), numberIn(numbers[1]), numberIn(numbers[2])};
}

Value addPoint(StepFile& file, const DVec3& point, int dimensions) {
  return file.add("IFCCARTESIANPOINT", {tupleOf(point, dimensions)});
}

Value addAxes(StepFile& file, const DTransform& frame) {
  return file.add("IFCAXIS2PLACEMENT3D", {addPoint(file, frame[3]), file.add("IFCDIRECTION", {tupleOf(frame[2], 3)}),
                                          file.add("IFCDIRECTION", {tupleOf(frame[0], 3)})});
}

DTransform frameOf(const StepFile& file, const Entity& axes) {
  const auto direction = [&](const Value& reference, const DVec3& fallback) {
    const DVec3 given = vectorIn(file.at(reference)[0]);
    return given == DVec3(0) ? fallback : glm::normalize(given);
  };
  const bool isFlat = axes.type == "IFCAXIS2PLACEMENT2D";
  const DVec3 z = direction(isFlat ? "$" : axes[1], {0, 0, 1});
  const DVec3 rough = direction(axes[isFlat ? 1 : 2], z.y == 0 && z.z == 0 ? DVec3(0, 1, 0) : DVec3(1, 0, 0));
  const DVec3 x = glm::normalize(rough - z * glm::dot(rough, z));
  return {x, glm::cross(z, x), z, vectorIn(file.at(axes[0])[0])};
}

DTransform Placements::resolve(const Value& placement, std::size_t depth) {
  const Entity& local = file_.at(placement);
  if (local.type != "IFCLOCALPLACEMENT") return DTransform(1);
  if (const auto known = known_.find(placement); known != known_.end()) return known->second;
  checkNesting(depth);
  const Entity& axes = file_.at(local[1]);
  const DTransform frame = compose(resolve(local[0], depth + 1), frameOf(file_, axes));
  reach_ = std::max(reach_, glm::length(frame[3]));
  metFlatOne_ |= axes.type == "IFCAXIS2PLACEMENT2D";
  return known_[placement] = frame;
}

}  // namespace sightline::ifc

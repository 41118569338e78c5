#pragma once

#include "core/geometry/vector.h"
#include "core/io/ifc/step_file.h"

namespace sightline::ifc {

/// A list of two or three numbers.
DVec3 vectorIn(const Value& list);
/// Adds an IfcCartesianPoint with that many coordinates.
Value addPoint(StepFile& file, const DVec3& point, int dimensions = 3);
/// Adds an IfcAxis2Placement3D.
Value addAxes(StepFile& file, const DTransform& frame);
/// From an IfcAxis2Placement2D or IfcAxis2Placement3D.
DTransform frameOf(const StepFile& file, const Entity& axes);

/// Follows chains of IfcLocalPlacement in double precision, where Assimp has floats.
class Placements {
 public:
  explicit Placements(const StepFile& file) : file_(file) {}

  /// Throws `FormatError` for a chain that is too long or circular.
  DTransform resolve(const Value& placement, std::size_t depth = 0);

  /// How far from the origin any placement so far has led, in the file's units.
  double reach() const { return reach_; }
  /// Whether one of them was two-dimensional, which Assimp would mirror.
  bool metFlatOne() const { return metFlatOne_; }

 private:
  const StepFile& file_;
  std::unordered_map<Value, DTransform> known_;
  double reach_ = 0;
  bool metFlatOne_ = false;
};

}  // namespace sightline::ifc

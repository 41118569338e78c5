#pragma once

#include <span>
#include <string_view>

#include "core/scene/scene_builder.h"

namespace sightline {

/// A number of a PLY or STL file, both in full and as the float that it becomes near the origin.
struct Coordinate {
  double exact = 0;
  float rounded = 0;
};

/// Rounds as Assimp does, which is not always to the nearest float: stored cells hold a hash of those very floats.
/// `isDouble` says that the file declares the number a double. Takes a decimal point or comma.
std::optional<Coordinate> parseCoordinate(std::string_view word, bool isDouble);

/// The vertices of a file that has no transforms, and so keeps any map coordinates in them.
class VertexList {
 public:
  void add(const std::array<Coordinate, 3>& point);
  std::size_t size() const { return rounded_.size(); }

  struct Placed {
    std::vector<Vec3> positions;
    DTransform transform{1};
  };
  /// Vertices that floats would spoil are taken relative to a point among them, to which the transform leads.
  Placed place() &&;

 private:
  std::vector<DVec3> exact_;
  std::vector<Vec3> rounded_;
};

/// Warns if the draft's floats are so far out that they cannot have kept millimetres.
void warnOfCoarseFloats(SceneDraft& draft);

}  // namespace sightline

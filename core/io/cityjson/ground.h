#pragma once

#include "core/io/cityjson/families.h"

namespace sightline::cityjson {

/// Many files hold a town's buildings and nothing between them, so that there is no street to walk in or to bake.
class MissingGround {
 public:
  void note(const CityObject& object);

  /// A rectangle just under all objects, if many buildings stand at that level and the file has no ground of its own.
  /// On a hillside, any ground would be a guess that could hide something.
  std::optional<Mesh> mesh() const;

 private:
  Box bounds_;
  std::vector<float> bases_;  ///< of the buildings
  bool hasGround_ = false;
};

}  // namespace sightline::cityjson

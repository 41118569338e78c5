#pragma once

#include <map>
#include <tuple>

#include "core/io/json.h"
#include "core/scene/material.h"

namespace sightline::cityjson {

/// Chooses the materials of surfaces, and adds each to a list once.
class Palette {
 public:
  explicit Palette(std::vector<Material>& materials) : materials_(materials) {}

  /// The colour is that of the file's `material` if there is one, or else goes by the semantic `surfaceType`, or else
  /// by the `objectType`. Windows and virtual surfaces are see-through whatever their material says.
  MaterialId choose(std::string_view objectType, std::string_view surfaceType, const Json& material);

 private:
  std::vector<Material>& materials_;
  std::map<std::tuple<std::string, float, float, float, float>, MaterialId> known_;
};

}  // namespace sightline::cityjson

#include "core/io/cityjson/ground.h"

#include <algorithm>
#include <array>

namespace sightline::cityjson {
namespace {

constexpr std::size_t kSmallestTown = 50;  ///< buildings and their parts
constexpr float kHighestBase = 1;          ///< metres above the lowest point

constexpr auto kGroundTypes = std::to_array<std::string_view>({"TINRelief", "LandUse", "Road", "TransportSquare"});

}  // namespace

void MissingGround::note(const CityObject& object) {
  if (object.instances.empty()) return;
  bounds_.add(object.bounds);
  if (object.type == "Building" || object.type == "BuildingPart") bases_.push_back(object.bounds.min.z);
  hasGround_ = hasGround_ || std::ranges::count(kGroundTypes, object.type) > 0;
}

std::optional<Mesh> MissingGround::mesh() const {
  const bool isAllFlat = bounds_.size().z <= kHighestBase;  // footprints, which a ground would drown
  if (hasGround_ || bases_.size() < kSmallestTown || isAllFlat) return std::nullopt;
  const auto standing = std::ranges::count_if(bases_, [&](float base) { return base <= bounds_.min.z + kHighestBase; });
  if (2 * standing < std::ssize(bases_)) return std::nullopt;
  return Mesh{.positions = {bounds_.corner(0), bounds_.corner(1), bounds_.corner(3), bounds_.corner(2)},
              .triangles = {{0, 1, 2}, {0, 2, 3}}};
}

}  // namespace sightline::cityjson

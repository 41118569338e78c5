#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace sightline {

enum class ObjectId : std::uint32_t {};
enum class MeshId : std::uint32_t {};
enum class MaterialId : std::uint32_t {};
enum class TextureId : std::uint32_t {};
enum class RegionId : std::uint32_t {};

template <class Id>
  requires std::is_enum_v<Id>
constexpr std::uint32_t indexOf(Id id) {
  return static_cast<std::uint32_t>(id);
}

template <class Id>
constexpr Id idAt(std::size_t index) {
  return static_cast<Id>(index);
}

}  // namespace sightline

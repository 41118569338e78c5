#pragma once

#include "core/demo/kit/mesh_maker.h"

namespace sightline::demo {

enum class CarBody : std::uint8_t { Saloon, Hatchback, Van };

inline constexpr float kCarLength = 4;

/// About 1,400 triangles. The car stands centred on the origin and faces +X.
Mesh buildCar(CarBody body, const Color& paint);

}  // namespace sightline::demo

#include "core/demo/demos.h"

#include <array>

#include "core/demo/city/city.h"

namespace sightline {

std::span<const Demo> demos() {
  static constexpr std::array kDemos{
      Demo{"demo:city", "An old town of 1.8 million triangles, with 3,000 cars", demo::generateCity}};
  return kDemos;
}

}  // namespace sightline

#include "core/demo/demos.h"

#include <array>

#include "core/demo/city/city.h"
#include "core/demo/forest/forest.h"
#include "core/demo/gallery/gallery.h"

namespace sightline {

std::span<const Demo> demos() {
  static constexpr std::array kDemos{
      Demo{"demo:city", "An old town of 1.8 million triangles, with 3,000 cars", demo::generateCity},
      Demo{"demo:forest", "A dense wood of 7,750 trees with 1,000 leaf triangles each", demo::generateForest},
      Demo{"demo:gallery", "A torus, a bowl, an arch and a lattice, for watching the incremental culler",
           demo::generateGallery}};
  return kDemos;
}

}  // namespace sightline

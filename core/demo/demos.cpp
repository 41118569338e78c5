#include "core/demo/demos.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "core/demo/city/city.h"
#include "core/demo/forest/forest.h"
#include "core/demo/gallery/gallery.h"
#include "core/support/errors.h"

namespace sightline {
namespace {

constexpr std::string_view kCountedForest = "demo:forest-huge:";

std::size_t treeCountIn(const std::string& name) {
  std::size_t trees = 0;
  const char* end = name.data() + name.size();
  if (std::from_chars(name.data() + kCountedForest.size(), end, trees).ptr != end ||
      trees < demo::kFewestHugeForestTrees || trees > demo::kMostHugeForestTrees)
    throw InputError(name, fmt::format("the number of trees must be a whole number from {} to {}",
                                       demo::kFewestHugeForestTrees, demo::kMostHugeForestTrees));
  return trees;
}

}  // namespace

std::span<const Demo> demos() {
  static constexpr std::array kDemos{
      Demo{"demo:city", "An old town of 1.8 million triangles, with 3,000 cars", demo::generateCity},
      Demo{"demo:forest", "A dense wood of 7,750 trees with 1,000 leaf triangles each", demo::generateForest},
      Demo{"demo:forest-huge", "835,089 trees with ten billion triangles, for the zone culler",
           [] { return demo::generateHugeForest(demo::kHugeForestTrees); }},
      Demo{"demo:gallery", "A torus, a bowl, an arch and a lattice, for watching the incremental culler",
           demo::generateGallery}};
  return kDemos;
}

SceneDraft generateDemo(const std::string& name) {
  if (name.starts_with(kCountedForest)) return demo::generateHugeForest(treeCountIn(name));
  std::string names;
  for (const Demo& demo : demos()) {
    if (demo.name == name) return demo.generate();
    names += (names.empty() ? "" : ", ") + std::string(demo.name);
  }
  throw InputError(name, "there is no such demo; choose from " + names);
}

}  // namespace sightline

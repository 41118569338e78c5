#include "core/culling/object_list.h"

#include <fmt/core.h>

#include <algorithm>

namespace sightline {
namespace {

constexpr std::size_t kMostNamed = 4;

/// The object's label, with its id where the label alone would not tell it from the others.
std::string nameAmong(const Scene& scene, ObjectId object, const std::vector<ObjectId>& others) {
  std::string label = scene.object(object).label();
  if (label.empty()) return fmt::format("object {}", indexOf(object));
  const bool shared = std::ranges::any_of(
      others, [&](ObjectId other) { return other != object && scene.object(other).label() == label; });
  return shared ? fmt::format("{} (object {})", label, indexOf(object)) : label;
}

}  // namespace

std::string listOf(const Scene& scene, const std::vector<ObjectId>& objects) {
  if (objects.empty()) return "the surfaces in between";
  const std::size_t named = objects.size() <= kMostNamed ? objects.size() : kMostNamed - 1;
  std::string list = nameAmong(scene, objects.front(), objects);
  for (std::size_t i = 1; i < named; ++i)
    list += (i + 1 == objects.size() ? " and " : ", ") + nameAmong(scene, objects[i], objects);
  if (named < objects.size()) list += fmt::format(" and {} more", objects.size() - named);
  return objects.size() > 1 ? list + " together" : list;
}

}  // namespace sightline

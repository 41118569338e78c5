#include "core/io/cityjson/families.h"

#include <algorithm>
#include <map>
#include <set>

namespace sightline::cityjson {
namespace {

/// The drawn children of an object that are pieces of it, as opposed to things on it or in it.
struct Parts {
  std::vector<std::size_t> members;
  Box bounds;
  double lod = 0;
};

/// Pairs of a parent and a child, whichever of them names the other.
std::set<std::pair<std::size_t, std::size_t>> linksOf(std::span<const CityObject> objects) {
  std::map<std::string_view, std::size_t> byId;
  for (std::size_t i = 0; i < objects.size(); ++i) byId.emplace(objects[i].id, i);
  std::set<std::pair<std::size_t, std::size_t>> links;
  for (std::size_t i = 0; i < objects.size(); ++i) {
    for (const std::string& id : objects[i].parents)
      if (const auto parent = byId.find(id); parent != byId.end()) links.emplace(parent->second, i);
    for (const std::string& id : objects[i].children)
      if (const auto child = byId.find(id); child != byId.end()) links.emplace(i, child->second);
  }
  std::erase_if(links, [](const auto& link) { return link.first == link.second; });
  return links;
}

bool isWrapper(const CityObject& object) {
  return object.type == "BuildingStorey" || object.type == "BuildingUnit" || object.type == "CityObjectGroup";
}

/// Levels of detail differ by eaves and bays.
bool coversPlan(const Box& cover, const Box& box) {
  constexpr float kLeeway = 1;
  const Box wide = cover.grown(kLeeway);
  return wide.min.x <= box.min.x && wide.min.y <= box.min.y && wide.max.x >= box.max.x && wide.max.y >= box.max.y;
}

/// A whole may also be the main wing, with its parts as annexes. Then all of them stay.
void dropCoarser(std::span<CityObject> objects, CityObject& whole, const Parts& parts) {
  const bool isCopy =
      whole.lod == parts.lod && whole.bounds.min == parts.bounds.min && whole.bounds.max == parts.bounds.max;
  if (isCopy || (whole.lod < parts.lod && coversPlan(parts.bounds, whole.bounds))) {
    whole.instances.clear();
  } else if (whole.lod > parts.lod && coversPlan(whole.bounds, parts.bounds) &&
             coversPlan(parts.bounds, whole.bounds)) {
    for (const std::size_t part : parts.members) objects[part].instances.clear();
  }
}

}  // namespace

void dropRepeats(std::span<CityObject> objects) {
  std::map<std::size_t, Parts> partsByWhole;
  for (const auto& [parentIndex, childIndex] : linksOf(objects)) {
    CityObject& parent = objects[parentIndex];
    CityObject& child = objects[childIndex];
    if (parent.instances.empty() || child.instances.empty()) continue;
    if (isWrapper(parent)) {
      parent.instances.clear();
    } else if (isWrapper(child) && parent.lod >= 1) {
      child.instances.clear();
    } else if (child.type.ends_with("Part")) {
      Parts& parts = partsByWhole[parentIndex];
      parts.members.push_back(childIndex);
      parts.bounds.add(child.bounds);
      parts.lod = std::max(parts.lod, child.lod);
    }
  }
  for (const auto& [whole, parts] : partsByWhole)
    if (!objects[whole].instances.empty()) dropCoarser(objects, objects[whole], parts);
}

}  // namespace sightline::cityjson

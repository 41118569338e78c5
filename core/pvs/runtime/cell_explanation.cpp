#include "core/pvs/runtime/cell_explanation.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/pvs/cell_visibility.h"

namespace sightline {
namespace {

constexpr std::size_t kMostNamed = 4;

std::string metres(float length) {
  return length < 100 ? fmt::format("{:.2g}", length) : fmt::format("{:.0f}", length);
}

/// The object's label, with its id where the label alone would not tell it from the others.
std::string nameAmong(const Scene& scene, ObjectId object, const std::vector<ObjectId>& others) {
  std::string label = scene.object(object).label();
  if (label.empty()) return fmt::format("object {}", indexOf(object));
  const bool shared = std::ranges::any_of(
      others, [&](ObjectId other) { return other != object && scene.object(other).label() == label; });
  return shared ? fmt::format("{} (object {})", label, indexOf(object)) : label;
}

/// "A", "A and B together", or "A, B, C and 5 more together".
std::string listOf(const Scene& scene, const std::vector<ObjectId>& objects) {
  if (objects.empty()) return "the surfaces in between";
  const std::size_t named = objects.size() <= kMostNamed ? objects.size() : kMostNamed - 1;
  std::string list = nameAmong(scene, objects.front(), objects);
  for (std::size_t i = 1; i < named; ++i)
    list += (i + 1 == objects.size() ? " and " : ", ") + nameAmong(scene, objects[i], objects);
  if (named < objects.size()) list += fmt::format(" and {} more", objects.size() - named);
  return objects.size() > 1 ? list + " together" : list;
}

}  // namespace

std::string describeSize(const ViewCell& cell) {
  const Vec3 size = cell.halfSize * 2.0F;
  return fmt::format("{} x {} x {} m", metres(size.x), metres(size.y), metres(size.z));
}

Explanation explainByCell(const World& world, const View& view, const ViewCell& cell, const CurrentSet& set,
                          ObjectId object) {
  const Scene& scene = world.scene();
  const Mover* mover = scene.traffic.find(object);
  const auto member = static_cast<std::uint32_t>(
      mover != nullptr ? scene.objects.size() + indexOf(scene.traffic.regionOf(*mover, view.time)) : indexOf(object));

  if (set.contains(member))
    return {
        .verdict = Verdict::Drawn,
        .method = "pvs",
        .text = fmt::format("Drawn, because its box reaches into the view, and {} may be seen from somewhere in "
                            "this {} cell.",
                            mover != nullptr ? "the stretch of its route that it is on" : "it", describeSize(cell))};

  // The set speaks for the whole cell, but these occluders only for the eye.
  std::vector<ObjectId> occluders = occludersHiding(world, cell, view.camera.eye, member);
  std::string text = fmt::format("{} from here by {}. No point of this {} cell sees it.",
                                 mover != nullptr ? "The stretch of its route that it is on is hidden" : "Hidden",
                                 listOf(scene, occluders), describeSize(cell));
  return {.verdict = Verdict::Occluded, .method = "pvs", .occluders = std::move(occluders), .text = std::move(text)};
}

}  // namespace sightline

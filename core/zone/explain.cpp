#include "core/zone/explain.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/culling/object_list.h"
#include "core/zone/sighting.h"

namespace sightline::zone {
namespace {

/// Trying to do without each occluder takes time quadratic in their number.
constexpr std::size_t kMostThinnedOccluders = 256;

/// Sweeps again with a chosen few occluders.
class Trial {
 public:
  Trial(const Scene& scene, const Screens& screens, std::span<const Sector> sectors, const Resident& subject)
      : occlusion_(scene, screens), sectors_(sectors), subject_(subject) {}

  /// How many of the objects, from the first on, it takes to hide the subject. None if all of them do not.
  std::optional<std::size_t> countNeeded(std::span<const ObjectId> objects) {
    occlusion_.reset(sectors_);
    for (std::size_t count = 0;; ++count) {
      if (occlusion_.hides(subject_.bounds) || occlusion_.hidesTriangles(subject_)) return count;
      if (count == objects.size()) return {};
      occlusion_.add(objects[count]);
    }
  }

  /// Leaves out the objects that the others can do without. If the proof fails with all, they all stay: they include
  /// those that closed the sweep in the subject's direction.
  std::vector<ObjectId> fewestOf(std::vector<ObjectId> objects) {
    const std::optional<std::size_t> needed = countNeeded(objects);
    if (needed == 0) return {};
    for (const ObjectId& object : objects)
      if (countNeeded({&object, 1})) return {object};
    if (!needed) return objects;
    objects.resize(*needed);
    if (objects.size() > kMostThinnedOccluders) return objects;
    for (std::size_t i = objects.size(); i-- > 0;) {
      std::vector<ObjectId> others = objects;
      std::erase(others, objects[i]);
      if (countNeeded(others)) objects = std::move(others);
    }
    return objects;
  }

 private:
  Occlusion occlusion_;
  std::span<const Sector> sectors_;
  Resident subject_;
};

/// Such as "5.1° wide and from -0.4° to 5.2° in elevation".
std::string describeSpan(const Sweep& sweep, const Box& box) {
  const Sighting sighting = sightingOf(sweep.occlusion(), box);
  return fmt::format("{:.1f}° wide and from {:.1f}° to {:.1f}° in elevation", sighting.widthInDegrees,
                     sighting.lowInDegrees, sighting.highInDegrees);
}

/// The other objects that cover some of a subject's span, from near to far.
std::vector<ObjectId> suspectsFor(const Sweep& sweep, const Resident& subject) {
  std::vector<ObjectId> inFront;
  for (const auto& [sector, cover] : coversBefore(sweep.occlusion(), subject.bounds)) inFront.push_back(cover.object);
  std::ranges::sort(inFront);
  std::vector<ObjectId> suspects;
  for (const ObjectId occluder : sweep.occluders())
    if (occluder != subject.object && std::ranges::binary_search(inFront, occluder)) suspects.push_back(occluder);
  return suspects;
}

}  // namespace

Explanation explainDrawn(Sweep& sweep, const Resident& subject) {
  std::string text = fmt::format("Drawn, because part of its span, {}, is not covered by anything nearer.",
                                 describeSpan(sweep, subject.bounds));
  if (Canopy* canopy = sweep.canopy())
    text += fmt::format(" Foliage reaches an opacity of {:.1f}% there.", 100 * canopy->coverOf(subject.bounds).opacity);
  // An object that covers something itself is tested last by its box alone.
  const bool byBox =
      !sweep.occlusion().mayHideTriangles(subject) || std::ranges::count(sweep.occluders(), subject.object) > 0;
  return {.verdict = Verdict::Drawn,
          .method = "zone",
          .text = std::move(text),
          .leeway = {.box = byBox ? std::optional(subject.bounds) : std::nullopt}};
}

Explanation explainHidden(const Scene& scene, const Screens& screens, Sweep& sweep, const Resident& subject) {
  Trial trial(scene, screens, sweep.sectors(), subject);
  std::vector<ObjectId> occluders = trial.fewestOf(suspectsFor(sweep, subject));
  std::string opacity = "by opaque surfaces: an opacity of 100%";
  if (Canopy* canopy = sweep.canopy(); canopy != nullptr && !trial.countNeeded(occluders)) {
    Canopy::Cover foliage = canopy->coverOf(subject.bounds);
    if (canopy->hides(subject.bounds)) occluders.clear();
    for (const ObjectId tree : foliage.objects)
      if (std::ranges::count(occluders, tree) == 0) occluders.push_back(tree);
    if (!foliage.objects.empty())
      opacity = fmt::format("by foliage, to an estimated opacity of {:.1f}%", 100 * foliage.opacity);
  }
  if (occluders.empty())
    return {.verdict = Verdict::OutsideFrustum,
            .method = "zone",
            .text = "Culled, because it is outside the view, though its box comes close."};
  std::string text = fmt::format("Hidden by {}. Its span, {}, is covered {}.", listOf(scene, occluders),
                                 describeSpan(sweep, subject.bounds), opacity);
  return {.verdict = Verdict::Occluded, .method = "zone", .occluders = std::move(occluders), .text = std::move(text)};
}

}  // namespace sightline::zone

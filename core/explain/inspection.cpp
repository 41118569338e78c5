#include "core/explain/inspection.h"

#include <fmt/core.h>

#include "core/culling/object_list.h"
#include "core/explain/target_points.h"
#include "core/geometry/frustum.h"

namespace sightline {
namespace {

constexpr int kRaysForReason = 4096;

struct Finding {
  Reason reason;
  std::string sentence;
  std::optional<SightLine> line;
};

/// Finds out why a culler kept an object to which no line of sight was found.
class Inquest {
 public:
  Inquest(const World& world, const View& view, ObjectId object, const Explanation& explanation)
      : scene_(world.scene()), view_(view), object_(object), explanation_(explanation), probe_(world, view, object) {}

  /// `best` is the least obstructed line to the object in the view.
  Finding reason(const std::optional<SightLine>& best) const {
    if (explanation_.method == "none") return {Reason::CullingOff, "It is drawn because culling is off."};
    if (!leeway().fallback.empty()) return {Reason::Fallback, "The culler has fallen back. " + leeway().fallback};
    if (!best) return {Reason::BoxInView, "The culler keeps it because its box pokes into the view."};
    if (explanation_.method == "frustum")
      return {Reason::FrustumOnly, "This culler keeps all that is in the frustum, hidden or not."};
    if (best->obstacle != Obstacle::Opaque) return behindNoOccluder(*best);
    if (const auto finding = fromCell()) return *finding;
    if (const auto finding = toBox()) return *finding;
    return {Reason::Unproven, "The culler could not prove it hidden, and keeps what is in doubt."};
  }

 private:
  using Within = TargetPoints::Within;

  const Leeway& leeway() const { return explanation_.leeway; }

  Finding behindNoOccluder(const SightLine& line) const {
    const std::string name = shortNameOf(scene_, line.owner);
    if (line.obstacle == Obstacle::Mover)
      return {Reason::BehindMover, fmt::format("It is behind {}, which moves, and so never counts as hiding.", name),
              line};
    return {Reason::BehindCutOut,
            fmt::format("It is behind leaves or other cut-outs of {}, which {}.", name,
                        explanation_.exact ? "never count as hiding" : "count only as an estimated opacity"),
            line};
  }

  /// The first line from one of the eyes to one of the points that no opaque surface blocks.
  template <class NextEye>
  std::optional<SightLine> openLine(TargetPoints points, const NextEye& nextEye) const {
    for (int ray = 0; ray < kRaysForReason && !points.empty(); ++ray) {
      const std::optional<DVec3> point = points.next();
      if (!point) continue;
      if (const SightLine line = probe_.lookPastWalls(nextEye(), *point); line.isWitness()) return line;
    }
    return {};
  }

  std::optional<SightLine> openLine(TargetPoints points) const {
    return openLine(std::move(points), [&] { return view_.camera.eye; });
  }

  std::optional<SightLine> openLineFrom(const Transform& cell, TargetPoints points) const {
    Random random(1);
    return openLine(std::move(points), [&] { return DVec3(transformPoint(cell, randomEyeInCube(random))); });
  }

  std::optional<Finding> fromCell() const {
    const std::optional<Transform>& cell = leeway().cell;
    if (!cell) return {};
    const TargetPoints points = TargetPoints::onObject(scene_, object_, view_, Within::AnyDirection);
    if (const auto line = openLine(points); line && !isInView(line->to))
      return Finding{Reason::OutsideView,
                     "No wall hides a part of it that is outside the view, and a cell's set holds for every direction.",
                     line};
    const auto line = openLineFrom(*cell, points);
    if (!line) return {};
    return Finding{
        Reason::CellSize,
        fmt::format(
            "It is kept for the cell's size: no wall hides it from another point of the cell, {:.1f} m from the eye.",
            glm::distance(line->from, view_.camera.eye)),
        line};
  }

  std::optional<Finding> toBox() const {
    const auto& [fallback, cell, box, name] = leeway();
    if (!box) return {};
    if (box->contains(view_.camera.eye))
      return Finding{Reason::BoxPokesOut, fmt::format("The culler tests {}, and the eye is inside that.", name)};
    const auto line = cell ? openLineFrom(*cell, TargetPoints::onBox(*box, view_.camera, Within::AnyDirection))
                           : openLine(TargetPoints::onBox(*box, view_.camera, Within::Frustum));
    if (!line) return {};
    return Finding{Reason::BoxPokesOut,
                   fmt::format("The culler tests {}, which pokes out from behind the walls.", name), line};
  }

  bool isInView(const Vec3& point) const { return Frustum(view_.camera).mayShow({point, point}); }

  const Scene& scene_;
  const View& view_;
  ObjectId object_;
  const Explanation& explanation_;
  SightProbe probe_;
};

Finding findingOfWitness(const Scene& scene, const SightLine& line) {
  if (line.obstacle == Obstacle::None)
    return {Reason::Seen, fmt::format("It can be seen: a free line of sight reaches it after {:.1f} m.", line.length()),
            line};
  return {Reason::SeenThroughGlass,
          fmt::format("It can be seen through {}, {:.1f} m away. Glass hides nothing.", shortNameOf(scene, line.owner),
                      line.length()),
          line};
}

Finding whyDrawn(const World& world, const View& view, ObjectId object, const Explanation& explanation,
                 const WitnessSearch& search) {
  if (search.best && search.found()) return findingOfWitness(world.scene(), *search.best);
  Finding finding = Inquest(world, view, object, explanation).reason(search.best);
  finding.sentence.insert(0,
                          search.best ? "No free line of sight was found. " : "No surface of it shows in the view. ");
  return finding;
}

}  // namespace

std::string_view nameOf(Reason reason) {
  constexpr std::array kNames{"seen",  "glass",   "culling-off",  "fallback",  "frustum-only", "box-in-view",
                              "mover", "cut-out", "outside-view", "cell-size", "box",          "unproven"};
  return kNames.at(static_cast<std::size_t>(reason));
}

Inspection inspect(const World& world, Culler& culler, const View& view, ObjectId object) {
  Inspection inspection{.explanation = culler.explain(object)};
  const Explanation& explanation = inspection.explanation;
  if (explanation.verdict == Verdict::OutsideFrustum) {
    inspection.summary = "It lies outside the field of view.";
  } else if (explanation.verdict == Verdict::Occluded) {
    inspection.summary = fmt::format("Hidden by {}.", listOf(world.scene(), explanation.occluders));
  } else {
    const WitnessSearch search = findWitness(world, view, object);
    Finding finding = whyDrawn(world, view, object, explanation, search);
    inspection.summary = std::move(finding.sentence);
    inspection.reason = finding.reason;
    inspection.line = finding.line;
    inspection.rays = search.rays;
  }
  return inspection;
}

}  // namespace sightline

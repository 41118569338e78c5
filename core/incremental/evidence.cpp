#include "core/incremental/evidence.h"

#include <fmt/core.h>

#include <algorithm>

namespace sightline::incremental {
namespace {

/// Each square of the diagram asks each of these faces.
constexpr std::size_t kMostPaintedFaces = 48;

/// A picture from the eye, in slopes.
class Lens {
 public:
  Lens(const DVec3& eye, const DVec3& target) : eye_(eye), axes_(Camera{eye, target}.axes()) {}

  bool shows(const DVec3& point) const { return depthOf(point) >= kNearest; }
  Vec2 imageOf(const DVec3& point) const {
    return DVec2(glm::dot(point - eye_, axes_.right), glm::dot(point - eye_, axes_.up)) / depthOf(point);
  }
  DVec3 pointAt(const Vec2& image) const {
    return eye_ + axes_.ahead + axes_.right * double{image.x} + axes_.up * double{image.y};
  }

  void addLine(Diagram& diagram, DVec3 from, DVec3 to, Role role) const {
    if (!shows(from)) std::swap(from, to);
    if (!shows(from)) return;
    if (!shows(to)) to = glm::mix(from, to, (depthOf(from) - kNearest) / (depthOf(from) - depthOf(to)));
    diagram.lines.push_back({imageOf(from), imageOf(to), role});
  }

 private:
  static constexpr double kNearest = 0.05;

  double depthOf(const DVec3& point) const { return glm::dot(point - eye_, axes_.ahead); }

  DVec3 eye_;
  Camera::Axes axes_;
};

void frameParts(Diagram& diagram, const Lens& lens, std::span<const Occlusion> parts) {
  constexpr float kWidestSlope = 1.5;
  Vec2 least(0);
  Vec2 most(0);
  for (const Occlusion& part : parts) {
    part.occludee().forEachVertex([&](const DVec3& vertex) {
      if (!lens.shows(vertex)) return;
      least = glm::min(least, lens.imageOf(vertex));
      most = glm::max(most, lens.imageOf(vertex));
    });
  }
  diagram.frameRound(glm::max(least, -kWidestSlope), glm::min(most, kWidestSlope), 0.25F);
}

void paintOccluders(Diagram& diagram, const Lens& lens, std::span<const Occlusion> parts, const DVec3& eye) {
  std::vector<OccluderFace> faces;
  for (const Occlusion& part : parts) {
    for (const OccluderFace& face : part.silhouette().faces()) {
      const auto isSame = [&](const OccluderFace& other) {
        return other.panel == face.panel && other.object == face.object;
      };
      if (faces.size() < kMostPaintedFaces && std::ranges::none_of(faces, isSame)) faces.push_back(face);
    }
  }
  Sight sight(eye);
  diagram.paint([&](const Vec2& image) {
    const Sight::Spot spot = sight.spotOf(lens.pointAt(image));
    const auto covers = [&](const OccluderFace& face) { return face.windingAbout(sight, spot) != 0; };
    return std::ranges::any_of(faces, covers) ? std::optional(Role::Occluder) : std::nullopt;
  });
}

void drawFaces(Diagram& diagram, const Lens& lens, const Occludee& occludee, FaceSet faces, Role role) {
  forEachFace(faces, [&](std::size_t index) {
    const Occludee::Face& face = occludee.faces()[index];
    for (std::size_t i = 0; i < face.size; ++i)
      lens.addLine(diagram, occludee.vertex(face.corner(i)), occludee.vertex(face.corner(i + 1)), role);
  });
}

Diagram diagramOf(const Subject& subject, std::span<const Occlusion> parts, const DVec3& eye) {
  if (parts.empty() || DVec3(subject.bounds.center()) == eye) return {};
  const Lens lens(eye, subject.bounds.center());
  Diagram diagram{.keys = {{Role::Occluder, "occluders"},
                           {Role::Selected, parts.front().occludee().isBox() ? "box" : "triangles"},
                           {Role::Culled, "belt"},
                           {Role::Active, "outline"}},
                  .caption = "What is watched, seen from the eye"};
  frameParts(diagram, lens, parts);
  paintOccluders(diagram, lens, parts, eye);
  for (const Occlusion& part : parts)
    drawFaces(diagram, lens, part.occludee(), part.occludee().allFaces() & ~part.belt(), Role::Selected);
  for (const Occlusion& part : parts) drawFaces(diagram, lens, part.occludee(), part.belt(), Role::Culled);
  for (const Occlusion& part : parts)
    for (const auto& [from, to] : part.outline(eye)) lens.addLine(diagram, from, to, Role::Active);
  return diagram;
}

std::string_view kindName(PlaneKind kind) { return kPlaneKindNames.at(static_cast<std::size_t>(kind)); }

std::string nearestPlane(std::span<const Occlusion> parts, const DVec3& eye) {
  std::vector<RelevantPlane> planes;
  for (const Occlusion& part : parts) part.appendRelevantPlanes(planes);
  const auto distance = [&](const RelevantPlane& plane) { return std::abs(plane.heightOf(eye)); };
  const auto nearest = std::ranges::min_element(planes, {}, distance);
  if (nearest == planes.end() || distance(*nearest) >= kNever) return "none";
  return fmt::format("{}, {:.2f} m off", kindName(nearest->kind), distance(*nearest));
}

}  // namespace

Evidence evidenceOf(const Subject& subject, std::span<const Occlusion> parts, const Walk& walk) {
  std::size_t pieces = 0;
  int faces = 0;
  int onBelt = 0;
  int covered = 0;
  for (const Occlusion& part : parts) {
    pieces += part.outline(walk.eye).size();
    faces += std::popcount(part.occludee().allFaces());
    onBelt += std::popcount(part.belt());
    covered += std::popcount(part.coveredFaces());
  }
  const Frontier::Node& node = subject.node;
  const std::string crossed =
      node.hiddenBy ? fmt::format("{}, {:.1f} m back", kindName(*node.hiddenBy), walk.travelled - node.since)
                    : "none that changed it";
  return {.facts = {{"Covered", fmt::format("{} of {} faces", covered, faces)},
                    {"Outline", pieces == 0 ? "clear of it" : fmt::format("{} over it", pieces)},
                    {"Belt", onBelt == 0 ? "empty" : fmt::format("{} of {} faces", onBelt, faces)},
                    {"Last plane", crossed},
                    {"Nearest plane", nearestPlane(node.cover.parts(), walk.eye)}},
          .diagram = diagramOf(subject, parts, walk.eye)};
}

}  // namespace sightline::incremental

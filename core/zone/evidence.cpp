#include "core/zone/evidence.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/zone/sighting.h"

namespace sightline::zone {
namespace {

/// Spans may reach straight up or down, which a diagram of slopes cannot.
constexpr double kSteepestShown = 2;

/// Cut to the diagram's bearings. Elevations without limit end a frame's height outside it.
std::array<Vec2, 4> cornersIn(const Diagram& diagram, const Span& span) {
  const double left = std::max<double>(span.left, diagram.min.x);
  const double right = std::min<double>(span.right, diagram.max.x);
  const double room = diagram.max.y - diagram.min.y;
  const auto corner = [&](double bearing, const Line& line) {
    return Vec2(bearing, std::clamp(line.at(bearing), diagram.min.y - room, diagram.max.y + room));
  };
  return {corner(left, span.low), corner(right, span.low), corner(right, span.high), corner(left, span.high)};
}

void paintFoliage(Diagram& diagram, const Canopy& canopy, const Sector& sector, const Camera& camera, double depth) {
  const Frustum frustum(camera);
  diagram.keys.emplace_back(Role::Active, "closed by foliage");
  diagram.paint([&](const Vec2& slopes) {
    const Vec3 point(sector.toScene(DVec3(slopes, 1) * depth));
    const bool closed = frustum.mayShow({point, point}) && canopy.hides({point, point});
    return closed ? std::optional(Role::Active) : std::nullopt;
  });
}

/// Returns how many covers meet the subject's own span.
int addCovers(Diagram& diagram, const Horizon& horizon, const Span& subject, double depth) {
  int meeting = 0;
  for (const Cover& cover : horizon.covers()) {
    const Span& span = cover.span;
    if (span.right < diagram.min.x || span.left > diagram.max.x || span.greatest(span.nearness) * depth < 1) continue;
    diagram.patches.push_back({cornersIn(diagram, span), Role::Occluder});
    if (span.right >= subject.left && span.left <= subject.right && span.greatest(span.high) >= subject.low.ahead &&
        span.least(span.low) <= subject.high.ahead)
      ++meeting;
  }
  return meeting;
}

}  // namespace

Evidence evidenceOf(Sweep& sweep, const Camera& camera, const Box& box) {
  const auto [horizon, span, width, low, high] = sightingOf(sweep.occlusion(), box);
  const Sector& sector = horizon.sector();
  if (span.empty()) return {};
  const double depth = std::max(sector.depthsOf(box)[0], 0.0);
  const Vec2 least(span.left, std::clamp(span.low.ahead, -kSteepestShown, kSteepestShown));
  const Vec2 most(span.right, std::clamp(span.high.ahead, -kSteepestShown, kSteepestShown));

  Diagram diagram{.keys = {{Role::Occluder, "covered"}, {Role::Selected, "its span"}},
                  .caption = "Spans, by bearing and elevation"};
  diagram.frameRound(least, most, 0.4F);
  // Nothing is known beyond the sector's sides.
  diagram.min.x = std::max(diagram.min.x, static_cast<float>(-sector.halfWidth));
  diagram.max.x = std::min(diagram.max.x, static_cast<float>(sector.halfWidth));
  Canopy* canopy = sweep.canopy();
  if (canopy != nullptr) paintFoliage(diagram, *canopy, sector, camera, depth);
  const int covers = addCovers(diagram, horizon, span, depth);
  diagram.outline(rectangleOf(least, most), Role::Selected);

  Evidence evidence{.facts = {{"Its span", fmt::format("{:.1f}° wide, {:.1f}° high", width, high - low)},
                              {"Spans before it", std::to_string(covers)},
                              {"Opaque cover", sweep.occlusion().hides(box) ? "all of its span" : "leaves an opening"}},
                    .diagram = std::move(diagram)};
  if (canopy != nullptr)
    evidence.facts.push_back({"Foliage opacity", fmt::format("{:.1f}%", 100 * canopy->coverOf(box).opacity)});
  return evidence;
}

}  // namespace sightline::zone

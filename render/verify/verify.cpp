#include "render/verify/verify.h"

#include <algorithm>
#include <set>

#include "core/support/parallel.h"
#include "render/verify/reference.h"

namespace sightline {
namespace {

/// In pixels. Rounding opens cracks between surfaces that meet, and they are far narrower than this.
constexpr double kNarrowestGap = 0.02;

/// Settles with rays what a suspect sample of one frame really shows.
struct Inquiry {
  const SightLines& lines;
  const Camera& camera;
  const KeptObjects& kept;
  const Resolution& resolution;

  std::vector<RayHit> culledAt(const DVec2& point) const {
    const SightLine line = SightLine::through(camera, point);
    std::vector<RayHit> hits;
    lines.followExactly(line, hits);
    std::erase_if(hits, [&](const RayHit& hit) {
      return kept.byObject[indexOf(hit.object)] || lines.coincides(line, hit, kept.byObject);
    });
    return hits;
  }

  /// Three points that are not in line cannot all lie in a crack. The other two lie towards the picture's middle.
  std::vector<RayHit> lostAt(const DVec2& point) const {
    const double across = std::copysign(2 * kNarrowestGap / resolution.width, -point.x);
    const double up = std::copysign(2 * kNarrowestGap / resolution.height, -point.y);
    if (culledAt({point.x + across, point.y}).empty() || culledAt({point.x, point.y + up}).empty()) return {};
    return culledAt(point);
  }
};

struct FrameLosses {
  std::set<ObjectId> objects;
  std::vector<WrongPixel> pixels;
};

FrameLosses confirm(const Inquiry& inquiry, std::span<const DVec2> suspects) {
  std::vector<std::vector<RayHit>> findings(suspects.size());
  parallelFor(suspects.size(), [&](std::size_t i) { findings[i] = inquiry.lostAt(suspects[i]); });
  FrameLosses losses;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    if (findings[i].empty()) continue;
    for (const RayHit& hit : findings[i]) losses.objects.insert(hit.object);
    const RayHit& hit = findings[i].front();
    const DVec3 way = inquiry.camera.rayThrough(suspects[i].x, suspects[i].y);
    losses.pixels.push_back({hit.object, inquiry.camera.eye + way * double{hit.distance}});
  }
  return losses;
}

std::unique_ptr<Reference> makeReference(VerifyMethod method, const Scene& scene, const SightLines& lines,
                                         const Resolution& resolution, const Progress& progress = {}) {
  return method == VerifyMethod::Draw ? makeDrawnReference(scene, resolution)
                                      : makeRayReference(lines, resolution, progress);
}

KeptObjects keptIn(const CullResult& result, const Scene& scene) {
  KeptObjects kept{result.visible, std::vector<bool>(scene.objects.size())};
  for (const ObjectId object : kept.list) kept.byObject[indexOf(object)] = true;
  return kept;
}

void noteLoss(std::vector<Loss>& losses, ObjectId object, std::size_t frame) {
  const auto known = std::ranges::find(losses, object, &Loss::object);
  if (known == losses.end())
    losses.push_back({object, frame, 1});
  else
    ++known->frames;
}

}  // namespace

Marks marksOf(const FrameCheck& check, const ObjectSet& drawn) {
  Marks marks{.size = 1.0F / static_cast<float>(check.resolution.height)};
  for (const WrongPixel& pixel : check.pixels)
    if (!drawn(pixel.object)) marks.points.push_back(pixel.point);
  return marks;
}

VerifyMethod methodFor(const Scene& scene, const CullResult& result) {
  return scene.triangleCount <= kMostTrianglesToDrawUnculled && !result.approximate ? VerifyMethod::Draw
                                                                                    : VerifyMethod::Rays;
}

std::string describeMethod(VerifyMethod method, const Resolution& resolution) {
  const std::string size = std::to_string(resolution.width) + " x " + std::to_string(resolution.height);
  return method == VerifyMethod::Draw ? "the unculled picture at " + size : size + " rays";
}

FrameCheck checkFrame(const World& world, const View& view, const CullResult& result, VerifyMethod method,
                      const Resolution& resolution, const Progress& progress) {
  SightLines lines(world);
  lines.setTime(view.time);
  lines.setAlphaTested(result.approximate);
  const KeptObjects kept = keptIn(result, world.scene());
  const std::unique_ptr<Reference> reference = makeReference(method, world.scene(), lines, resolution, progress);
  FrameLosses losses = confirm({lines, view.camera, kept, resolution}, reference->survey(view, kept).suspects);
  return {method, resolution, {losses.objects.begin(), losses.objects.end()}, std::move(losses.pixels)};
}

Verification verify(const World& world, Culler& culler, std::span<const View> views, VerifyMethod method,
                    const Resolution& resolution, const Progress& progress) {
  SightLines lines(world);
  const std::unique_ptr<Reference> reference = makeReference(method, world.scene(), lines, resolution);
  const auto shareOf = [](std::size_t part, std::size_t whole) {
    return static_cast<double>(part) / static_cast<double>(whole);
  };
  Verification verification;
  for (std::size_t frame = 0; frame < views.size(); ++frame) {
    progress.report("Verifying", shareOf(frame, views.size()));
    View view = views[frame];
    view.camera.aspect = resolution.aspect();
    lines.setTime(view.time);

    const CullResult& result = culler.cull(view);
    if (result.fallback && verification.fallbacks.frames++ == 0) verification.fallbacks = {1, frame, culler.status()};
    lines.setAlphaTested(result.approximate);
    const KeptObjects kept = keptIn(result, world.scene());
    const Survey survey = reference->survey(view, kept);
    const FrameLosses losses = confirm({lines, view.camera, kept, resolution}, survey.suspects);

    for (const ObjectId object : losses.objects) noteLoss(verification.losses, object, frame);
    verification.lost += losses.objects.size();
    verification.wrongPixels += shareOf(losses.pixels.size(), resolution.pixels() * views.size());
    verification.kept += shareOf(kept.list.size(), views.size());
    // A culled object counts as seen only if its loss was confirmed, so that the three figures agree.
    const auto keptAndSeen = std::ranges::count_if(kept.list, [&](ObjectId id) { return survey.seen[indexOf(id)]; });
    verification.seen += shareOf(keptAndSeen + losses.objects.size(), views.size());
  }
  return verification;
}

}  // namespace sightline

#include "render/timing/benchmark.h"

#include <algorithm>

#include "render/draw_order.h"
#include "render/timing/back_off.h"

namespace sightline {
namespace {

template <class Field>
double sumOf(std::span<const FrameCost> frames, const Field& field) {
  double sum = 0;
  for (const FrameCost& frame : frames) sum += static_cast<double>(std::invoke(field, frame));
  return sum;
}

template <class Field>
double meanOf(std::span<const FrameCost> frames, const Field& field) {
  return sumOf(frames, field) / static_cast<double>(frames.size());
}

std::size_t countOf(std::span<const FrameCost> frames, bool FrameCost::* field) {
  return static_cast<std::size_t>(std::ranges::count(frames, true, field));
}

/// The shortest time that at least 99% of the frames stay within.
template <class Field>
double p99Of(std::span<const FrameCost> frames, const Field& field) {
  std::vector<double> times(frames.size());
  std::ranges::transform(frames, times.begin(), field);
  std::ranges::sort(times);
  return times[times.size() - 1 - times.size() / 100];
}

}  // namespace

std::vector<FrameCost> measureFrames(const Scene& scene, Culler& culler, std::span<const View> views,
                                     const MeasureOptions& options, const Progress& progress) {
  FrustumCuller frustum(scene);
  BackOff backOff(scene);
  std::vector<FrameCost> frames;
  for (const View& view : views) {
    progress.report("Measuring", static_cast<double>(frames.size()) / static_cast<double>(views.size()));
    FrameCost& frame = frames.emplace_back(FrameCost{.backedOff = backOff.active()});
    const double start = options.clock();
    const CullResult& result = frame.backedOff ? frustum.cull(view) : culler.cull(view);
    const auto cullingSoFar = [&] { return std::max(options.clock() - start - result.bakeMilliseconds, 0.0); };
    frame.cull = cullingSoFar();
    frame.bake = result.bakeMilliseconds;
    frame.fallback = result.fallback || frame.backedOff;
    frame.objects = result.visible.size();
    frame.triangles = trianglesIn(scene, result.visible);
    if (!options.draw) continue;

    if (options.backsOff && !frame.backedOff) backOff.noteCulling(view, frame.triangles, frame.cull);
    frame.cull = cullingSoFar();
    const double culled = options.clock();
    frame.drawn = options.draw(view, result.visible);
    frame.draw = options.clock() - culled;
    backOff.noteDrawing({frame.triangles, frame.draw, frame.drawn});
  }
  return frames;
}

RunCost summarize(std::span<const FrameCost> frames) {
  const std::span<const FrameCost> steady = frames.subspan(frames.size() > 1 ? 1 : 0);
  const auto wholeTime = [](const FrameCost& frame) { return frame.cull + frame.draw; };
  const auto error = [](const FrameCost& frame) { return frame.drawn.error; };
  return {.objects = meanOf(frames, &FrameCost::objects),
          .triangles = meanOf(frames, &FrameCost::triangles),
          .cull = meanOf(steady, &FrameCost::cull),
          .cullP99 = p99Of(steady, &FrameCost::cull),
          .frame = meanOf(steady, wholeTime),
          .frameP99 = p99Of(steady, wholeTime),
          .drawnTriangles = meanOf(frames, [](const FrameCost& frame) { return frame.drawn.triangles; }),
          .drawnSurfels = meanOf(frames, [](const FrameCost& frame) { return frame.drawn.surfels; }),
          .error = error(std::ranges::max(frames, {}, error)),
          .setup = frames.front().cull,
          .bake = sumOf(frames, &FrameCost::bake),
          .fallbacks = countOf(frames, &FrameCost::fallback),
          .backedOff = countOf(frames, &FrameCost::backedOff)};
}

}  // namespace sightline

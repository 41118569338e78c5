#include "render/benchmark.h"

#include <algorithm>

#include "core/support/stopwatch.h"
#include "render/draw_order.h"

namespace sightline {
namespace {

template <class Value>
double sumOf(std::span<const FrameCost> frames, Value FrameCost::* field) {
  double sum = 0;
  for (const FrameCost& frame : frames) sum += static_cast<double>(frame.*field);
  return sum;
}

template <class Value>
double meanOf(std::span<const FrameCost> frames, Value FrameCost::* field) {
  return sumOf(frames, field) / static_cast<double>(frames.size());
}

/// The shortest time that at least 99% of the frames stay within.
double cullP99Of(std::span<const FrameCost> frames) {
  std::vector<double> times(frames.size());
  std::ranges::transform(frames, times.begin(), &FrameCost::cull);
  std::ranges::sort(times);
  return times[times.size() - 1 - times.size() / 100];
}

}  // namespace

std::vector<FrameCost> measureFrames(const Scene& scene, Culler& culler, std::span<const View> views,
                                     const DrawFunction& draw, const Progress& progress) {
  std::vector<FrameCost> frames;
  for (const View& view : views) {
    progress.report("Measuring", static_cast<double>(frames.size()) / static_cast<double>(views.size()));
    const Stopwatch culling;
    const CullResult& result = culler.cull(view);
    FrameCost frame{.objects = result.visible.size(),
                    .fallback = result.fallback,
                    .cull = std::max(culling.milliseconds() - result.bakeMilliseconds, 0.0),
                    .bake = result.bakeMilliseconds};
    if (draw) {
      const Stopwatch drawing;
      draw(view, result.visible);
      frame.draw = drawing.milliseconds();
    }
    frame.triangles = trianglesIn(scene, result.visible);
    frames.push_back(frame);
  }
  return frames;
}

RunCost summarize(std::span<const FrameCost> frames) {
  const std::span<const FrameCost> steady = frames.subspan(frames.size() > 1 ? 1 : 0);
  return {.objects = meanOf(frames, &FrameCost::objects),
          .triangles = meanOf(frames, &FrameCost::triangles),
          .cull = meanOf(steady, &FrameCost::cull),
          .cullP99 = cullP99Of(steady),
          .frame = meanOf(steady, &FrameCost::cull) + meanOf(steady, &FrameCost::draw),
          .setup = frames.front().cull,
          .bake = sumOf(frames, &FrameCost::bake),
          .fallbacks = static_cast<std::size_t>(std::ranges::count(frames, true, &FrameCost::fallback))};
}

}  // namespace sightline

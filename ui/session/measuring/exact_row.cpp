#include "ui/session/measuring/exact_row.h"

#include <fmt/core.h>

#include "core/exact/view_count.h"

namespace sightline {

ComparisonRow measureExactRow(const World& world, std::span<const View> views, const Progress& progress) {
  constexpr Work kWorkForAllFrames = 100 * kWorkForOneAnswer;
  const Work budget = std::min(kWorkForOneAnswer, kWorkForAllFrames / std::ssize(views));
  const auto frameCount = static_cast<double>(views.size());
  const std::unique_ptr<Culler> firstPass = cullerKinds()[cullerIndex("incremental")].make(world, {});

  ComparisonRow row{.culler = std::string(kExactRowName)};
  std::vector<FrameCost> frames;
  for (const View& view : views) {
    progress.report(kExactRowName, static_cast<double>(frames.size()) / frameCount);
    const Stopwatch stopwatch;
    const ViewCount count = countVisible(world, view, firstPass->cull(view).visible, budget);
    frames.push_back({.objects = count.objects, .triangles = count.triangles, .cull = stopwatch.milliseconds()});
    row.undecided += static_cast<double>(count.undecided) / frameCount;
  }
  row.cost = summarize(frames);
  if (row.undecided > 0)
    row.remark = fmt::format("The exact count includes {:.2f} undecided objects a frame.", row.undecided);
  return row;
}

}  // namespace sightline

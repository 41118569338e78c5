#include "ui/session/culling/exact_check.h"

#include <fmt/core.h>

#include <utility>

#include "core/culling/object_list.h"
#include "core/pvs/runtime/cell_explanation.h"
#include "ui/session/camera/navigation.h"

namespace sightline {

Camera ExactFinding::cameraOnLine(Camera camera) const {
  const auto [from, to] = line().value_or(witness);
  camera = movedTo(camera, from);
  if (from != to) camera.target = to;
  return camera;
}

std::string ExactFinding::sentence(const Scene& scene) const {
  const std::string where = fmt::format("the outlined {} cell", describeSize(cell));
  const char* const what = scene.object(object).moves ? "it, where it stood" : "it";
  if (sight == Sight::Visible)
    return fmt::format("A line from {} reaches {}: {:.1f} m with no opaque wall in the way.", where, what,
                       glm::distance(witness[0], witness[1]));
  if (sight == Sight::Hidden)
    return fmt::format("No point of {} sees {}. By {}, it is hidden by {}.", where, what, methodName(),
                       listOf(scene, occluders));
  if (lineToBox)
    return fmt::format("A line from {} reaches a box round a part of {}, but none was found to its surface.", where,
                       what);
  return fmt::format("Neither a line from {} nor a proof was found with the work allowed.", where);
}

Trace ExactFinding::shapes() const {
  Trace trace{.cuboids = {{cell.cuboid(), Role::Active}}};
  if (const auto ends = line()) {
    const auto [from, to] = *ends;
    const Role role = sight == Sight::Visible ? Role::Active : Role::Context;
    trace.segments.push_back({from, to, role});
    // From its start, the line itself is only a point.
    const double arm = glm::distance(from, to) / 50;
    for (const DVec3& step : {DVec3(arm, 0, 0), DVec3(0, arm, 0), DVec3(0, 0, arm)})
      trace.segments.push_back({to - step, to + step, role});
  }
  for (std::size_t i = 0; i < loop.size(); ++i)
    trace.segments.push_back({loop[i], loop[(i + 1) % loop.size()], Role::Active});
  return trace;
}

void ExactCheck::start(ObjectId object, const ViewCell& cell, double time) {
  if (busy()) return;
  finding_.reset();
  const auto work = [&world = world_, object, cell, time](const Progress&) {
    const SightTarget target = SightTarget::ofObject(world.scene(), object, time);
    return ExactFinding{sightOf(world, boxOfCell(cell), target, kWorkForOneAnswer), object, cell};
  };
  job_ = std::make_unique<Job<ExactFinding>>(work, wake_);
}

void ExactCheck::update(std::optional<ObjectId> selected, Notices& notices) {
  try {
    if (job_ && job_->task().finished()) finding_ = std::exchange(job_, nullptr)->take();
  } catch (const std::exception& error) {
    notices.push_back({std::string("The exact check stopped. ") + error.what(), true});
  }
  if (finding_ && finding_->object != selected) finding_.reset();
}

}  // namespace sightline

#include <fmt/core.h>

#include "ui/panels/sections.h"
#include "ui/panels/views_section.h"
#include "ui/panels/widgets.h"

namespace sightline {

void showCamera(Session& session) {
  ViewerState& state = session.state;
  if (toggle("Walk on the ground", state.walking, "G")) session.toggleWalking();
  if (!session.current()->scene().traffic.movers().empty() && toggle("Let the traffic drive", state.trafficRuns, "T"))
    state.trafficRuns = !state.trafficRuns;
  if (toggle("Freeze the culling camera", state.frozen.has_value(), "F")) state.toggleFrozen();
  if (toggle("X-ray: show what is culled", state.xray, "X")) state.xray = !state.xray;
  if (toggle("Check for wrong pixels", state.checking, "C")) state.checking = !state.checking;
  const double speed = travelSpeed(state);
  phrase(speed < 100 ? fmt::format("Speed {:.3g} m/s", speed) : fmt::format("Speed {:.0f} m/s", speed), kDimColor);
  atRight("Wheel");
  showViews(session);
}

}  // namespace sightline

#include <fmt/core.h>

#include <algorithm>

#include "render/legend.h"
#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"

namespace sightline {
namespace {

/// The culler picks a telling step until the slider is touched.
void showStepSlider(std::optional<int>& step, int count) {
  int number = std::clamp(step.value_or(-1) + 1, 0, count);
  const std::string label =
      number == 0 ? fmt::format("Drag to step through {} planes", count) : fmt::format("Plane {} of {}", number, count);
  ImGui::SetNextItemWidth(-1);
  if (ImGui::SliderInt("##step", &number, 0, count, label.c_str(), ImGuiSliderFlags_NoInput))
    step = number == 0 ? std::nullopt : std::optional(number - 1);
}

void showTraceNotes(Session& session, Overlay overlay) {
  const LiveCulling& culling = session.current()->culling;
  const Answer* answer = culling.answerOn(overlay);
  if (answer == nullptr) {
    paragraph("Working it out…", kDimColor);
    return;
  }
  const Trace& trace = answer->trace;
  if (overlay == Overlay::DepthMap && trace.stepCount > 1) showStepSlider(session.state.step, trace.stepCount);
  const bool empty = trace.segments.empty() && trace.faces.empty() && trace.cuboids.empty() && trace.pictures.empty();
  if (!trace.caption.empty())
    paragraph(trace.caption, kDimColor);
  else if (empty)
    paragraph("This culler has none to show here.", kDimColor);
  if (answer->isSlow() && answer->situation.camera != culling.frame().view.camera)
    paragraph("It catches up when you stop.", kWarningColor);
}

void showLegend() {
  const float right = ImGui::GetWindowPos().x + ImGui::GetWindowContentRegionMax().x;
  for (const RoleStyle& style : roleStyles()) {
    const float width = ImGui::CalcTextSize(std::string(style.meaning).c_str()).x + 2 * ImGui::GetTextLineHeight();
    if (&style != roleStyles().data() && ImGui::GetItemRectMax().x + width < right) ImGui::SameLine(0, kMargin);
    swatch(style.role);
    phrase(style.meaning, kDimColor);
  }
}

}  // namespace

void showCamera(Session& session) {
  ViewerState& state = session.state;
  if (toggle("Walk on the ground", state.walking, "G")) session.toggleWalking();
  if (toggle("Play the tour", state.touring, "Space")) state.touring = !state.touring;
  if (!session.current()->scene().traffic.movers().empty() && toggle("Let the traffic drive", state.trafficRuns, "T"))
    state.trafficRuns = !state.trafficRuns;
  if (toggle("Freeze the culling camera", state.frozen.has_value(), "F")) state.toggleFrozen();
  if (toggle("X-ray: show what is culled", state.xray, "X")) state.xray = !state.xray;
  phrase(fmt::format("Speed {:.3g} m/s", travelSpeed(state)), kDimColor);
  atRight("Wheel");
}

void showOverlays(Session& session, const DrawnFrame& drawn) {
  std::vector<Overlay>& chosen = session.state.overlays;
  for (const OverlayKind& kind : overlayKinds()) {
    const bool on = std::ranges::count(chosen, kind.overlay) > 0;
    if (toggle(std::string(kind.name).c_str(), on) && std::erase(chosen, kind.overlay) == 0)
      chosen.push_back(kind.overlay);
    tooltip(kind.summary);
    if (on && kind.overlay == Overlay::CulledBoxes) paragraph(drawn.boxesCaption, kDimColor);
    if (on && kind.overlay != Overlay::CulledBoxes) showTraceNotes(session, kind.overlay);
  }
  if (!chosen.empty() || session.state.xray) showLegend();
}

}  // namespace sightline

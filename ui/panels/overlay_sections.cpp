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
      number == 0 ? fmt::format("Drag to step through {} planes", count) : fmt::format("Step {}", number - 1);
  ImGui::SetNextItemWidth(-1);
  if (ImGui::SliderInt("##step", &number, 0, count, label.c_str(), ImGuiSliderFlags_NoInput))
    step = number == 0 ? std::nullopt : std::optional(number - 1);
}

/// The card grows upwards, so the slider comes last: a longer caption must not move it from under the pointer.
void showTraceNotes(Session& session, Overlay overlay) {
  const LiveCulling& culling = session.current()->culling;
  const Answer* answer = culling.answerOn(overlay);
  if (answer == nullptr) {
    atRight("working it out…");
    return;
  }
  if (answer->isSlow() && answer->situation.camera != culling.frame().view.camera)
    atRight("catches up when you stop", kWarningColor);
  const Trace& trace = answer->trace;
  paragraph(trace.caption.empty() ? "This culler has none to show." : trace.caption, kDimColor);
  if (overlay == Overlay::DepthMap && trace.stepCount > 1) showStepSlider(session.state.step, trace.stepCount);
}

void showColors(Role first, Role last) {
  for (const RoleStyle& style : roleStyles()) {
    if (style.role < first || style.role > last) continue;
    if (style.role != first) ImGui::SameLine(0, kMargin);
    swatch(style.role);
    phrase(style.meaning, kDimColor);
  }
}

}  // namespace

void showOverlaySwitches(std::vector<Overlay>& chosen) {
  for (const OverlayKind& kind : overlayKinds()) {
    if ((&kind - overlayKinds().data()) % 2 != 0) ImGui::SameLine(ImGui::GetWindowWidth() / 2);
    const bool on = std::ranges::count(chosen, kind.overlay) > 0;
    if (toggle(std::string(kind.name).c_str(), on) && std::erase(chosen, kind.overlay) == 0)
      chosen.push_back(kind.overlay);
    tooltip(kind.summary);
  }
}

void showLegend(Session& session, const DrawnFrame& drawn) {
  for (const OverlayKind& kind : overlayKinds()) {
    if (std::ranges::count(session.state.overlays, kind.overlay) == 0) continue;
    phrase(kind.name, kTextColor, boldFont());
    if (kind.overlay == Overlay::CulledBoxes)
      paragraph(drawn.boxesCaption, kDimColor);
    else
      showTraceNotes(session, kind.overlay);
    if (kind.overlay == Overlay::Planes) showColors(Role::Splitting, Role::Touch);
  }
  ImGui::Separator();
  showColors(Role::Context, Role::Selected);
}

}  // namespace sightline

#include <fmt/core.h>

#include <algorithm>

#include "render/overlays/legend.h"
#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"

namespace sightline {
namespace {

/// A longer one is left to a tooltip.
constexpr std::size_t kLongestCaptionShown = 130;

/// The culler picks a telling step until the slider is touched.
void showStepSlider(std::optional<int>& step, int count) {
  int number = std::clamp(step.value_or(-1) + 1, 0, count);
  const std::string label =
      number == 0 ? fmt::format("Drag to step through {} planes", count) : fmt::format("Step {}", number - 1);
  ImGui::SetNextItemWidth(-1);
  if (ImGui::SliderInt("##step", &number, 0, count, label.c_str(), ImGuiSliderFlags_NoInput))
    step = number == 0 ? std::nullopt : std::optional(number - 1);
}

/// Swatches with their meanings, as many to a line as fit.
void showColors(std::span<const LegendEntry> entries) {
  const float right = ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x;
  for (const LegendEntry& entry : entries) {
    const float width = ImGui::CalcTextSize(std::string(entry.meaning).c_str()).x + ImGui::GetFrameHeight();
    if (&entry != entries.data() && ImGui::GetItemRectMax().x + kMargin + width <= right) ImGui::SameLine(0, kMargin);
    swatch(entry.role);
    phrase(entry.meaning);
  }
}

/// The slider comes before the caption, so that a longer caption does not move it from under the pointer.
void showTraceNotes(Session& session, const OverlayKind& kind) {
  const LiveCulling& culling = session.current()->culling;
  const Answer* answer = culling.answerOn(kind.overlay);
  if (answer == nullptr) {
    atRight("working it out…");
    return;
  }
  const Trace& trace = answer->trace;
  if (trace.caption.empty()) {
    paragraph(fmt::format("Needs the {} culler.", kind.cullers), kWarningColor);
    return;
  }
  const bool lags = answer->isSlow() || culling.frame().result.fallback;
  if (lags && answer->situation.camera != culling.frame().view.camera)
    atRight("catches up when you stop", kWarningColor);
  if (kind.overlay == Overlay::DepthMap && trace.stepCount > 1) showStepSlider(session.state.step, trace.stepCount);
  const std::vector<LegendEntry> entries = legendOf(kind.overlay, trace);
  ImGui::BeginGroup();
  showColors(entries);
  ImGui::EndGroup();
  if (trace.caption.size() > kLongestCaptionShown && !entries.empty())
    tooltip(trace.caption);
  else
    paragraph(trace.caption, kDimColor);
}

}  // namespace

void showOverlaySwitches(ViewerState& state) {
  for (const OverlayKind& kind : overlayKinds()) {
    if ((&kind - overlayKinds().data()) % 2 != 0) ImGui::SameLine(ImGui::GetWindowWidth() / 2);
    if (toggle(std::string(kind.name).c_str(), state.shows(kind.overlay))) state.toggle(kind.overlay);
    tooltip(kind.cullers.empty() ? std::string(kind.summary)
                                 : fmt::format("{}. For the {} culler.", kind.summary, kind.cullers));
  }
}

void showLegend(Session& session, const DrawnFrame& drawn) {
  for (const OverlayKind& kind : overlayKinds()) {
    if (!session.state.shows(kind.overlay)) continue;
    phrase(kind.name, kTextColor, boldFont());
    if (kind.overlay == Overlay::CulledBoxes) {
      showColors(legendOf(kind.overlay));
      paragraph(drawn.boxesCaption, kDimColor);
    } else {
      showTraceNotes(session, kind);
    }
  }
}

}  // namespace sightline

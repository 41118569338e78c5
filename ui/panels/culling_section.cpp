#include <fmt/core.h>

#include <array>
#include <cmath>

#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

/// The two baselines share a row. The others share the next, by the length of their names.
void showCullerButtons(std::size_t& chosen) {
  const std::span<const CullerKind> kinds = cullerKinds();
  const auto labelOf = [&](std::size_t i) { return fmt::format("{}  {}", i + 1, kinds[i].name); };
  const auto widthOf = [&](std::size_t i) { return ImGui::CalcTextSize(labelOf(i).c_str()).x; };
  for (const auto [first, end] :
       {std::array{std::size_t{0}, kFirstOcclusionCuller}, std::array{kFirstOcclusionCuller, kinds.size()}}) {
    float spare = ImGui::GetContentRegionAvail().x + ImGui::GetStyle().ItemSpacing.x;
    for (std::size_t i = first; i < end; ++i) spare -= widthOf(i) + ImGui::GetStyle().ItemSpacing.x;
    for (std::size_t i = first; i < end; ++i) {
      if (i > first) ImGui::SameLine();
      if (litButton(labelOf(i).c_str(), widthOf(i) + spare / static_cast<float>(end - first), i == chosen)) chosen = i;
      tooltip(kinds[i].summary);
    }
  }
}

/// The slider counts the nines of the opacity, since each of them costs about as many trees.
void showFoliage(ViewerState& state) {
  constexpr float kFewestNines = 0.3F;
  constexpr float kMostNines = 4;
  if (toggle("Count foliage (approximate)", state.countsFoliage)) state.countsFoliage = !state.countsFoliage;
  tooltip("Stops where leaves have reached this opacity. What lies behind may be missing from the gaps.");
  if (!state.countsFoliage) return;
  float nines = std::min(-std::log10(1 - state.foliageOpacity), kMostNines);
  const std::string label = "Opacity " + opacityText(state.foliageOpacity) + '%';  // a format, so the sign is doubled
  ImGui::SetNextItemWidth(-1);
  if (ImGui::SliderFloat("##foliage", &nines, kFewestNines, kMostNines, label.c_str(),
                         ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat))
    state.foliageOpacity = 1 - std::pow(10.0F, -nines);
}

void showShare(std::string_view name, std::uint64_t part, std::uint64_t whole) {
  figure(name, fmt::format("{}  ({})", withCommas(part), shareText(part, whole)));
}

}  // namespace

void showCulling(Session& session, const DrawnFrame& drawn) {
  const Scene& scene = session.current()->scene();
  const CulledFrame& frame = session.current()->culling.frame();
  showCullerButtons(session.state.culler);
  showDetailChoice(session.state.detail);
  if (cullerKinds()[session.state.culler].name == "zone") showFoliage(session.state);
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {6, 2});
  showShare("Objects kept", frame.result.visible.size(), scene.objects.size());
  showShare("Triangles kept", frame.triangles, scene.triangleCount);
  showDrawing(drawn);
  figure("Cull time", fmt::format("{:.2f} ms", frame.milliseconds));
  ImGui::PopStyleVar();
  figure("Frame time", fmt::format("{:.1f} ms", drawn.milliseconds));

  // The status changes on the move, and would push the switches below it about.
  const float below = ImGui::GetCursorPosY() + 2 * ImGui::GetTextLineHeight() + ImGui::GetStyle().ItemSpacing.y;
  paragraph(frame.status.empty() ? cullerKinds()[frame.culler].summary : frame.status,
            frame.result.fallback ? kWarningColor : kDimColor);
  ImGui::SetCursorPosY(std::max(below, ImGui::GetCursorPosY()));
}

}  // namespace sightline

#include <fmt/core.h>

#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

std::string xrayAdvice(const DrawnFrame& drawn) {
  if (drawn.ghostsWanted == 0) return "Nothing in this view is culled.";
  if (drawn.ghosts >= drawn.ghostsWanted) return "Click a ghost to see what hides it.";
  return fmt::format("Only the nearest {} of {} ghosts show.", withCommas(drawn.ghosts),
                     withCommas(drawn.ghostsWanted));
}

void showSign(const char* id, std::string_view heading, const std::string& detail, ImU32 color, float& drop) {
  const Card card(id, {.anchor = {0.5F, 0}, .lift = -drop}, ImGuiWindowFlags_NoInputs);
  phrase(heading, color, boldFont());
  ImGui::SameLine(0, kMargin);
  phrase(detail);
  drop += ImGui::GetTextLineHeight() + 2 * ImGui::GetStyle().WindowPadding.y + kMargin / 2;
}

}  // namespace

void showSigns(const Session& session, const DrawnFrame& drawn) {
  const CulledFrame& frame = session.current()->culling.frame();
  const CullResult& result = frame.result;
  float drop = 0;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {12, 5});
  if (session.state.frozen) showSign("frozen", "Frozen", "Fly out and look back. F lets go.", kAccentColor, drop);
  if (session.state.xray) showSign("xray", "X-ray", xrayAdvice(drawn), kAccentColor, drop);
  if (session.current()->pilot.recording()) showSign("recording", "Recording", "R stops.", kProblemColor, drop);
  if (result.approximate) {
    const std::string detail =
        fmt::format("Foliage counts as closed at {}.", opacityText(session.state.foliageOpacity));
    showSign("approximate", "Approximate picture", detail, kWarningColor, drop);
  }
  if (frame.backedOff)
    showSign("fallback", "Backed off", "Little is hidden here, so only the frustum culls.", kWarningColor, drop);
  else if (result.fallback)
    showSign("fallback", "Frustum fallback", "No occlusion culling in this frame.", kWarningColor, drop);
  if (drawn.awaitsScreenshot)
    showSign("screenshot", "Screenshot", "Finishing the picture. Esc saves it as it is.", kAccentColor, drop);
  ImGui::PopStyleVar();
}

}  // namespace sightline

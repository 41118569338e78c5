#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"

namespace sightline {

void showInset(Session& session, SceneView& view, Vec2 size) {
  const float pixelRatio = ImGui::GetIO().DisplayFramebufferScale.x;
  const glm::ivec2 pixels(glm::round(size * pixelRatio));
  if (view.scene() != session.current() || pixels.x < 1 || pixels.y < 1) return;
  if (!ImGui::IsRectVisible({size.x, size.y})) {
    ImGui::Dummy({size.x, size.y});
    return;
  }
  const Inset inset = view.drawInset({pixels.x, pixels.y}, pixelRatio);
  ImGui::Image(inset.texture, {size.x, size.y}, {0, 1}, {1, 0});
  if (inset.complete) return;

  const char* note = "Only the nearest fit in the time";
  const ImVec2 corner = ImGui::GetItemRectMin();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(corner, {corner.x + size.x, corner.y + ImGui::GetTextLineHeight() + 4}, IM_COL32(0, 0, 0, 170));
  list.AddText({corner.x + 5, corner.y + 2}, kWarningColor, note);
}

}  // namespace sightline

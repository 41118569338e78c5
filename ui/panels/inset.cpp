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
  ImGui::Image(view.drawInset({pixels.x, pixels.y}, pixelRatio), {size.x, size.y}, {0, 1}, {1, 0});
}

}  // namespace sightline

#include "ui/panels/evidence_view.h"

#include <imgui.h>

#include <algorithm>

#include "render/overlays/legend.h"
#include "ui/panels/widgets.h"

namespace sightline {
namespace {

constexpr float kTallestDiagram = 132;
constexpr ImU32 kDiagramGround = IM_COL32(12, 15, 20, 255);
/// Of each kind. A panel's vertices are numbered in 16 bits.
constexpr std::size_t kMostShapes = 3000;

ImU32 inkOf(Role role, float strength = 1) {
  const Vec3 color = colorOf(role) * strength;
  return ImColor(color.r, color.g, color.b);
}

/// The last shapes, which lie on top.
template <class Shape>
std::span<const Shape> topmost(const std::vector<Shape>& shapes) {
  return std::span(shapes).last(std::min(shapes.size(), kMostShapes));
}

void drawDiagram(const Diagram& diagram) {
  const Vec2 extent = diagram.max - diagram.min;
  const float room = ImGui::GetContentRegionAvail().x;
  const float scale = std::min(room / extent.x, kTallestDiagram / extent.y);
  const ImVec2 at = ImGui::GetCursorScreenPos();
  const Vec2 size = extent * scale;
  const ImVec2 topLeft(at.x + (room - size.x) / 2, at.y);
  const ImVec2 bottomRight(topLeft.x + size.x, topLeft.y + size.y);
  const auto placed = [&](const Vec2& point) {
    return ImVec2(topLeft.x + (point.x - diagram.min.x) * scale, topLeft.y + (diagram.max.y - point.y) * scale);
  };

  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PushClipRect(topLeft, bottomRight, true);
  list.AddRectFilled(topLeft, bottomRight, kDiagramGround);
  // Smoothed edges would show as seams between patches.
  const ImDrawListFlags flags = list.Flags;
  list.Flags &= ~ImDrawListFlags_AntiAliasedFill;
  for (const auto& [corners, role] : topmost(diagram.patches))
    list.AddQuadFilled(placed(corners[0]), placed(corners[1]), placed(corners[2]), placed(corners[3]),
                       inkOf(role, 0.7F));
  list.Flags = flags;
  for (const auto& [from, to, role] : topmost(diagram.lines))
    list.AddLine(placed(from), placed(to), inkOf(role), role == Role::Active ? 3 : 1);
  list.PopClipRect();
  ImGui::Dummy({room, size.y});
}

void showKeys(const std::vector<Diagram::Key>& keys) {
  const float right = ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x;
  const float aroundText = ImGui::GetTextLineHeight() + 2 * ImGui::GetStyle().ItemSpacing.x;
  for (const Diagram::Key& key : keys) {
    const float end = ImGui::GetItemRectMax().x + aroundText + ImGui::CalcTextSize(key.meaning.c_str()).x;
    if (&key != keys.data() && end < right) ImGui::SameLine();
    swatch(key.role);
    phrase(key.meaning, kDimColor);
  }
}

}  // namespace

void showEvidence(const Evidence& evidence) {
  const Diagram& diagram = evidence.diagram;
  if (!diagram.empty() && glm::all(glm::lessThan(diagram.min, diagram.max))) {
    paragraph(diagram.caption, kDimColor);
    drawDiagram(diagram);
    showKeys(diagram.keys);
  }
  for (const auto& [label, value] : evidence.facts) {
    phrase(label, kDimColor);
    atRight(value, kTextColor);
  }
}

}  // namespace sightline

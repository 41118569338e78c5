#include "ui/panels/inspector.h"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <utility>

#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"
#include "ui/session/name_search.h"

namespace sightline {
namespace {

constexpr std::size_t kRowsInList = 8;

std::string labelOf(const Scene& scene, ObjectId object) {
  const std::string label = scene.object(object).label();
  return label.empty() ? fmt::format("Object {}", indexOf(object)) : onOneLine(label);
}

/// Lays out only the rows that are in sight. Returns the object that was clicked.
std::optional<ObjectId> objectList(const char* id, const OpenScene& open, std::span<const ObjectId> objects,
                                   std::optional<Role> role) {
  if (objects.empty()) return std::nullopt;
  const auto rows = static_cast<float>(std::min(objects.size(), kRowsInList));
  ImGui::BeginChild(id, {0, rows * ImGui::GetTextLineHeightWithSpacing()});
  std::optional<ObjectId> clicked;
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(objects.size()), ImGui::GetTextLineHeightWithSpacing());
  while (clipper.Step()) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
      const ObjectId object = objects[row];
      if (role) swatch(*role);
      const char* const fate = open.culling.verdictOn(object) == Verdict::Drawn ? "drawn" : "culled";
      const std::string note = role ? fmt::format("id {}", indexOf(object)) : fate;
      if (listRow(row, labelOf(open.scene(), object), note)) clicked = object;
    }
  }
  ImGui::EndChild();
  return clicked;
}

void showVerdict(Verdict verdict) {
  if (verdict == Verdict::Drawn) paragraph("Drawn", kGoodColor, titleFont());
  if (verdict == Verdict::Occluded) paragraph("Culled: occluded", kWarningColor, titleFont());
  if (verdict == Verdict::OutsideFrustum) paragraph("Culled: outside the frustum", kWarningColor, titleFont());
}

void showReasons(Session& session, Verdict verdict) {
  const OpenScene& open = *session.current();
  const Answer* answer = open.culling.answerOn(std::nullopt);
  const char* const wait = open.culling.lent() ? "Working out why…" : "The reason catches up when you stop.";
  if (answer == nullptr || answer->situation.verdict != verdict) {
    paragraph(wait, kDimColor);
    return;
  }
  const Explanation& explanation = answer->explanation;
  const bool current = open.culling.isCurrent(*answer);
  paragraph(explanation.text, current ? kTextColor : kDimColor);
  if (!explanation.occluders.empty())
    paragraph("Hidden by " + counted(explanation.occluders.size(), "object"), kTextColor, boldFont());
  if (const auto clicked = objectList("occluders", open, explanation.occluders, Role::Occluder))
    session.state.selected = clicked;
  paragraph(current ? "Method: " + explanation.method + (explanation.exact ? "" : " (approximate)") : wait, kDimColor);
}

void showSelection(Session& session, ObjectId object) {
  const Scene& scene = session.current()->scene();
  const float distance = scene.boundsAt(object, session.state.time).distanceTo(session.state.cullingView().camera.eye);
  swatch(Role::Selected);
  paragraph(labelOf(scene, object), kTextColor, boldFont());
  paragraph(fmt::format("id {} · {} · {:.0f} m away", indexOf(object), counted(scene.trianglesOf(object), "triangle"),
                        distance),
            kDimColor);

  const Verdict verdict = session.current()->culling.verdictOn(object);
  showVerdict(verdict);
  showReasons(session, verdict);
  if (rowButton("Fly to it", 2)) session.flyToSelected();
  ImGui::SameLine();
  if (rowButton("Deselect", 2)) session.state.selected.reset();
}

}  // namespace

void Inspector::show(Session& session, PanelState& panels) {
  showSearch(session, panels);
  showMatches(session);
  ImGui::Separator();
  if (const std::optional<ObjectId> selected = session.state.selected) {
    showSelection(session, *selected);
    return;
  }
  paragraph("Why is it drawn, or not?", kTextColor, boldFont());
  paragraph("Click an object to find out. Press X to see culled objects through the walls, and click one of those.",
            kDimColor);
  paragraph("Move with W A S D, and drag to look. H lists all the keys.", kDimColor);
}

void Inspector::showSearch(Session& session, PanelState& panels) {
  if (searched_.lock() != session.current()) *this = {};
  searched_ = session.current();

  if (std::exchange(panels.focusSearch, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-1);
  const std::string before = query_;
  const bool entered =
      ImGui::InputTextWithHint("##search", "Find by name or id (Ctrl+F)", &query_,
                               ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  if (query_ != before) matches_ = objectsMatching(session.current()->scene(), query_);
  if (!entered || matches_.empty()) return;
  session.state.selected = matches_.front();
  *this = {};
}

void Inspector::showMatches(Session& session) {
  if (query_.empty()) return;
  phrase(matches_.empty() ? "No name holds that." : counted(matches_.size(), "object"), kDimColor);
  if (const auto clicked = objectList("matches", *session.current(), matches_, std::nullopt))
    session.state.selected = clicked;
}

}  // namespace sightline

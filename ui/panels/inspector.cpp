#include "ui/panels/inspector.h"

#include <fmt/core.h>
#include <imgui.h>

#include "core/culling/object_list.h"
#include "ui/panels/evidence_view.h"
#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr std::size_t kRowsOfOccluders = 4;

void showHeading(const Session& session, ObjectId object) {
  const Scene& scene = session.current()->scene();
  const float distance = scene.boundsAt(object, session.state.time).distanceTo(session.state.cullingView().camera.eye);
  swatch(Role::Selected);
  paragraph(shortNameOf(scene, object), kTextColor, boldFont());
  tooltip(shownNameOf(scene, object));
  paragraph(fmt::format("id {} · {} · {:.0f} m away", indexOf(object), counted(scene.trianglesOf(object), "triangle"),
                        distance),
            kDimColor);
}

/// Things to do with the selected object.
void showActions(Session& session) {
  if (rowButton("Fly to it", 2)) session.flyToSelected();
  ImGui::SameLine();
  if (rowButton("Deselect", 2)) session.state.selected.reset();
  ImGui::BeginDisabled(session.current()->exactCheck.busy());
  if (rowButton("Check exactly", 1)) session.checkSelectedExactly();
  ImGui::EndDisabled();
  showExactFinding(session);
}

void showVerdict(Verdict verdict) {
  if (verdict == Verdict::Drawn) paragraph("Drawn", kGoodColor, titleFont());
  if (verdict == Verdict::Occluded) paragraph("Culled: occluded", kWarningColor, titleFont());
  if (verdict == Verdict::OutsideFrustum) paragraph("Culled: outside the frustum", kWarningColor, titleFont());
}

void showOpinion(const std::optional<Opinion>& opinion) {
  if (!opinion) {
    phrase("…", kDimColor);
  } else if (opinion->verdict == Verdict::OutsideFrustum) {
    phrase("outside", kWarningColor);
  } else if (opinion->fallback) {
    phrase("falls back", kDimColor);
  } else {
    const bool drawn = opinion->verdict == Verdict::Drawn;
    phrase(fmt::format("{}{}", nameOf(opinion->verdict), opinion->approximate && !drawn ? " ~" : ""),
           drawn ? kGoodColor : kWarningColor);
  }
}

/// The three cullers side by side. A click on a name switches to it.
void showOpinions(Session& session) {
  const auto count = static_cast<int>(cullerKinds().size() - kFirstOcclusionCuller);
  if (!ImGui::BeginTable("opinions", count, ImGuiTableFlags_SizingStretchSame)) return;
  for (std::size_t culler = kFirstOcclusionCuller; culler < cullerKinds().size(); ++culler) {
    ImGui::TableNextColumn();
    const std::optional<Opinion> opinion = session.current()->culling.opinionOf(culler);
    ImGui::BeginGroup();
    ImGui::PushStyleColor(ImGuiCol_Text, culler == session.state.culler ? kAccentColor : kDimColor);
    if (ImGui::Selectable(std::string(cullerKinds()[culler].name).c_str())) session.state.culler = culler;
    ImGui::PopStyleColor();
    showOpinion(opinion);
    ImGui::EndGroup();
    if (opinion && opinion->fallback) tooltip(opinion->status);
    if (opinion && opinion->approximate) tooltip("Approximate: foliage was counted.");
  }
  ImGui::EndTable();
}

void showOccluders(Session& session, std::span<const ObjectId> occluders) {
  if (occluders.size() > kRowsOfOccluders) phrase(counted(occluders.size(), "occluder"), kDimColor);
  scrollingRows("occluders", occluders.size(), kRowsOfOccluders, [&](int row) {
    swatch(Role::Occluder);
    if (listRow(row, shownNameOf(session.current()->scene(), occluders[row]),
                fmt::format("id {}", indexOf(occluders[row]))))
      session.state.selected = occluders[row];
  });
}

/// An answer from an earlier place stays, dimmed, for as long as its verdict holds.
void showAnswer(Session& session, const Answer& answer, bool current) {
  paragraph(answer.summary, current ? kTextColor : kDimColor);
  showOccluders(session, answer.explanation.occluders);
  if (answer.hasWitness() && toggle("Show the line of sight", session.state.shows(Overlay::Witness)))
    session.state.toggle(Overlay::Witness);
}

void showMethod(const Explanation& explanation) {
  if (explanation.evidence.facts.empty()) return;
  const std::string heading =
      fmt::format("Evidence of {}{}###evidence", explanation.method, explanation.exact ? "" : " (approximate)");
  if (!section(heading.c_str())) return;
  showEvidence(explanation.evidence);
  paragraph(explanation.text, kDimColor);
}

void showSelection(Session& session, ObjectId object) {
  const LiveCulling& culling = session.current()->culling;
  const Verdict verdict = culling.verdictOn(object);
  const Answer* answer = culling.answerOn(std::nullopt);
  if (answer != nullptr && (answer->question.selected != object || answer->situation.verdict != verdict))
    answer = nullptr;
  const bool current = answer != nullptr && culling.isCurrent(*answer);

  showHeading(session, object);
  showOpinions(session);
  showVerdict(current ? answer->explanation.verdict : verdict);
  if (answer != nullptr) showAnswer(session, *answer, current);
  if (!current) paragraph(culling.lent() ? "Working out why…" : "The reason catches up when you stop.", kDimColor);
  showActions(session);
  if (answer != nullptr) showMethod(answer->explanation);
}

}  // namespace

void Inspector::show(Session& session, PanelState& panels) {
  finder_.showField(session, panels);
  const std::optional<ObjectId> selected = session.state.selected;
  if (!selected && !finder_.inUse()) {
    paragraph("Why is it drawn, or not?", kTextColor, boldFont());
    paragraph("Click an object, or its name below. Press X to see and click culled objects through the walls.",
              kDimColor);
  }
  if (!selected || finder_.inUse()) finder_.showList(session);
  if (!selected) return;
  ImGui::Separator();
  showSelection(session, *selected);
}

}  // namespace sightline

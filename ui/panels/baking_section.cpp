#include <imgui.h>
#include <imgui_stdlib.h>

#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr float kQuestionWidth = 400;

void showOrders(Baking& baking, bool anyBaked) {
  ImGui::SetNextItemWidth(-1);
  ImGui::InputTextWithHint("##file", "File to write", &baking.file);
  tooltip("The file that the two buttons below write. One named after the scene, beside it, is found next time.");

  ImGui::BeginDisabled(baking.file.empty() || !anyBaked);
  if (rowButton("Save baked cells", 2)) baking.order(BakeOrder::SaveCells);
  ImGui::EndDisabled();
  ImGui::SameLine();
  ImGui::BeginDisabled(baking.file.empty());
  if (rowButton("Bake whole scene", 2)) baking.order(BakeOrder::BakeScene);
  ImGui::EndDisabled();

  if (baking.options().cellSize) return;
  if (toggle("Quick bake", baking.quick)) baking.quick = !baking.quick;
  tooltip("Bakes the whole scene with fewer and larger cells, in far less time. They hide less.");
}

}  // namespace

void showBaking(Baking& baking) {
  if (Task* task = baking.task()) {
    progressOf(task->status());
    if (rowButton("Cancel", 2)) task->cancel();
    return;
  }
  const BakingProgress progress = baking.culler()->progress();
  phrase(counted(progress.cellsDone, "cell") + " baked nearby", kDimColor);
  if (progress.cellsQueued > 0) atRight(withCommas(progress.cellsQueued) + " to go", kAccentColor);
  ImGui::BeginDisabled(baking.unconfirmed().has_value());
  showOrders(baking, progress.cellsDone > 0);
  ImGui::EndDisabled();
  if (const std::string& loaded = baking.options().pvsFile; !loaded.empty())
    paragraph("Cells come from " + onOneLine(loaded) + ". Coarse ones are refined nearby.", kDimColor);
  if (!baking.appraisal().empty()) paragraph(baking.appraisal(), kDimColor);
}

void showConfirmation(Baking& baking) {
  if (!baking.unconfirmed()) return;
  const Card card("confirmation", {.anchor = {0.5F, 0.4F}, .width = kQuestionWidth});
  paragraph("Replace the file?", kTextColor, titleFont());
  paragraph(onOneLine(baking.file) + " exists already.");
  if (rowButton("Replace", 3)) baking.replaceFile();
  ImGui::SameLine();
  if (rowButton("Keep both", 3)) baking.keepBothFiles();
  ImGui::SameLine();
  if (rowButton("Cancel", 3)) baking.withdraw();
}

}  // namespace sightline

#include "ui/panels/comparison_panel.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "core/support/files.h"
#include "core/support/output_guard.h"
#include "core/support/wording.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"
#include "ui/session/file_names.h"
#include "ui/session/measuring/comparison_csv.h"
#include "ui/session/measuring/exact_row.h"

namespace sightline {
namespace {

constexpr float kCancelWidth = 70;

struct ComparisonColumn {
  const char* heading;
  float share;  ///< of the width
  const char* meaning;
};

constexpr std::array kComparisonColumns{
    ComparisonColumn{"Culler", 0.18F, "Each is a fresh one, apart from the one that the viewer uses."},
    ComparisonColumn{"Objects", 0.11F, "Kept in a mean frame."},
    ComparisonColumn{"Triangles", 0.19F, "Kept in a mean frame."},
    ComparisonColumn{"Drawn", 0.14F, "The triangles that a mean frame would draw, at one detail for all cullers."},
    ComparisonColumn{"Surfels", 0.15F, "The small squares that it would draw for the rest."},
    ComparisonColumn{"Cull ms", 0.11F, "The mean of the frames after the first, without baking."},
    ComparisonColumn{"Fallbacks", 0.12F, "The share of the frames in which only the frustum was used."}};

/// The first column is set to the left, and the figures to the right.
void comparisonCell(const std::string& text, ImU32 color, std::string_view hint) {
  ImGui::TableNextColumn();
  if (ImGui::TableGetColumnIndex() > 0)
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x -
                         ImGui::CalcTextSize(text.c_str()).x);
  phrase(text, color);
  if (!hint.empty()) tooltip(hint);
}

std::string meanText(double mean) { return withCommas(static_cast<std::uint64_t>(std::llround(mean))); }

void showComparisonRow(const ComparisonRow& row, const ComparisonTable& table) {
  const RunCost& cost = row.cost;
  if (row.approximate)
    comparisonCell(row.culler + " (approx.)", kWarningColor,
                   fmt::format("Foliage counts as closed at an opacity of {:.3g}, so something may be missing.",
                               table.foliage.value_or(1)));
  else
    comparisonCell(row.culler, kTextColor,
                   row.culler == kExactRowName ? "No culler, but what the eye really sees." : "");
  if (row.undecided > 0)
    comparisonCell(meanText(cost.objects), kWarningColor, row.remark);
  else
    comparisonCell(meanText(cost.objects), kTextColor, {});
  comparisonCell(meanText(cost.triangles), kTextColor, {});
  for (const double drawn : {cost.drawnTriangles, cost.drawnSurfels})
    comparisonCell(row.culler == kExactRowName ? "" : meanText(drawn), kTextColor, {});
  comparisonCell(
      fmt::format("{:.3f}", cost.cull), kTextColor,
      fmt::format("99% of the frames: within {:.3f} ms\nSet-up and first frame: {:.1f} ms\nBaking: {:.0f} ms",
                  cost.cullP99, cost.setup, cost.bake));
  comparisonCell(shareText(cost.fallbacks, table.frames), cost.fallbacks > 0 ? kWarningColor : kDimColor, row.remark);
}

void showComparisonTable(const ComparisonTable& table) {
  const std::string caption =
      fmt::format("{}, {}, {}, in {}", table.views, counted(table.frames, "frame"),
                  table.detail > 0 ? fmt::format("{:.3g} px of error", table.detail) : "full detail", table.scene);
  phrase(onOneLine(caption), kDimColor);
  tooltip(caption);
  if (!ImGui::BeginTable("comparison", kComparisonColumns.size(), ImGuiTableFlags_NoClip | ImGuiTableFlags_RowBg))
    return;
  for (const ComparisonColumn& column : kComparisonColumns)
    ImGui::TableSetupColumn(column.heading, ImGuiTableColumnFlags_WidthStretch, column.share);
  for (const ComparisonColumn& column : kComparisonColumns) comparisonCell(column.heading, kDimColor, column.meaning);
  for (const ComparisonRow& row : table.rows) showComparisonRow(row, table);
  ImGui::EndTable();
  if (!table.rows.empty() && table.rows.back().undecided > 0) paragraph(table.rows.back().remark, kWarningColor);
}

}  // namespace

void ComparisonPanel::show() {
  if (const Task* task = comparison_.task())
    showProgress(task->status());
  else
    showButtons();

  if (comparison_.table().frames > 0)
    showComparisonTable(comparison_.table());
  else
    paragraph("Runs every culler on the same views, in the background, and lists what each keeps and what it costs.",
              kDimColor);
}

void ComparisonPanel::showButtons() {
  const std::shared_ptr<OpenScene>& scene = session_.current();
  const ImGuiIO& io = ImGui::GetIO();
  const Resolution picture{static_cast<int>(io.DisplaySize.x * io.DisplayFramebufferScale.x),
                           static_cast<int>(io.DisplaySize.y * io.DisplayFramebufferScale.y)};
  ImGui::BeginDisabled(!scene);
  if (rowButton("On this view", 3)) comparison_.start(Comparison::Scope::View, picture);
  ImGui::SameLine();
  if (rowButton(!scene || scene->pilot.track().isTour() ? "Along the tour" : "Along the path", 3))
    comparison_.start(Comparison::Scope::Path, picture);
  ImGui::EndDisabled();
  ImGui::SameLine();
  ImGui::BeginDisabled(comparison_.table().rows.empty());
  if (rowButton("Export CSV…", 3)) exportCsv();
  ImGui::EndDisabled();
}

void ComparisonPanel::showProgress(const JobStatus& status) {
  std::string text = status.stage.empty() ? "Starting" : "Measuring " + status.stage;
  if (status.secondsLeft) text += ", " + describeDuration(*status.secondsLeft) + " left";
  const float width = ImGui::GetContentRegionAvail().x - kCancelWidth - ImGui::GetStyle().ItemSpacing.x;
  ImGui::ProgressBar(static_cast<float>(status.fraction), {width, 0}, text.c_str());
  ImGui::SameLine();
  if (ImGui::Button("Cancel", {kCancelWidth, 0})) comparison_.cancel();
}

void ComparisonPanel::exportCsv() {
  const auto write = [&notices = session_.notices, csv = csvOf(comparison_.table())](const std::string& file) {
    try {
      if (const auto warning = guardOutput(file, FileKind::Table)) notices.push_back({*warning, true});
      writeFileAtomically(file, csv);
      notices.push_back({"Saved the table to " + file});
    } catch (const InputError& error) {
      notices.push_back({error.what(), true});
    }
  };
  desktop_.chooseFile({"Export the table", "CSV tables (*.csv)", freeName("cullers.csv"), write});
}

}  // namespace sightline

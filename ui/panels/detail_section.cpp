#include <fmt/core.h>

#include <array>

#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

std::string errorText(const LiveReport& picture) {
  std::string error = picture.tally.error > 0 ? fmt::format("{:.1f} px", picture.tally.error) : "none";
  if (picture.finished || picture.refinedShare == 0) return error;
  return fmt::format("{}, refining {:.0f}%", error, 100 * picture.refinedShare);
}

}  // namespace

void showDrawing(const DrawnFrame& drawn) {
  figure("Triangles drawn", withCommas(drawn.picture.tally.triangles));
  figure("Surfels drawn", withCommas(drawn.picture.tally.surfels));
  tooltip("Small squares that stand in for far surfaces and foliage.");
  figure("Detail error", errorText(drawn.picture));
  tooltip(
      "The most by which anything is out of place. Running traffic keeps up to a pixel, and so does a view of over 300 "
      "million triangles.");
}

void showDetailChoice(DetailSetting& detail) {
  struct Choice {
    const char* label;
    DetailSetting::Mode mode;
    const char* meaning;
  };
  constexpr std::array kChoices{
      Choice{"Auto detail", DetailSetting::Mode::Automatic,
             "As fine as the time allows on the move, and full detail at rest."},
      Choice{"Fixed", DetailSetting::Mode::Fixed, "The same greatest error in every frame, however long that takes."},
      Choice{"Full", DetailSetting::Mode::Full,
             "Every triangle that was kept, up to 300 million, however long that takes."}};
  for (const Choice& choice : kChoices) {
    if (&choice != kChoices.data()) ImGui::SameLine();
    if (rowButton(choice.label, kChoices.size(), detail.mode == choice.mode)) detail.mode = choice.mode;
    tooltip(choice.meaning);
  }
  if (detail.mode != DetailSetting::Mode::Fixed) return;
  constexpr double kFinest = 0.5;
  ImGui::SetNextItemWidth(-1);
  ImGui::SliderScalar("##detail", ImGuiDataType_Double, &detail.fixedPixels, &kFinest, &kCoarsestDetail,
                      "At most %.1f px", ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoInput);
}

void showLevelProgress(const Session& session, float& stacked) {
  constexpr float kWidth = 300;
  const Task* task = session.current()->levels.task();
  if (task == nullptr) return;
  const Card card("levels", {.anchor = {0.5F, 1}, .width = kWidth, .lift = stacked}, ImGuiWindowFlags_NoInputs);
  progressOf(task->status());
  stacked += Card::takenHeight();
}

}  // namespace sightline

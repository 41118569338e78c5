#include "ui/panels/panels.h"

#include <algorithm>

#include "core/demo/demos.h"
#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr double kNewsSeconds = 5;
constexpr std::size_t kMostNotices = 4;
constexpr float kMessageWidth = 400;

void showWarnings(const std::vector<std::string>& warnings) {
  if (warnings.empty()) return;
  ImGui::PushStyleColor(ImGuiCol_Text, kWarningColor);
  const bool open = section((counted(warnings.size(), "import warning") + "###warnings").c_str(), false);
  ImGui::PopStyleColor();
  if (!open) return;
  for (const std::string& warning : warnings) paragraph(warning);
}

void showCredit(const std::string& credit) {
  if (credit.empty()) return;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {8, 4});
  {
    const Card card("credit", {1, 1}, 0, ImGuiWindowFlags_NoInputs);
    ImGui::PushTextWrapPos(std::max(ImGui::GetIO().DisplaySize.x - kPanelWidth - 5 * kMargin, kPanelWidth));
    phrase(onOneLine(credit), kDimColor);
    ImGui::PopTextWrapPos();
  }
  ImGui::PopStyleVar();
}

}  // namespace

void Panels::layOut(const DrawnFrame& drawn) {
  if (const auto& open = session_.current()) {
    if (state_.shown) {
      showMainPanel(drawn);
      if (const Card card("inspector", {1, 0}, kPanelWidth); true) inspector_.show(session_, state_);
      if (!session_.state.overlays.empty()) {
        const Card card("legend", {0.5F, 1}, kMessageWidth);
        showLegend(session_, drawn);
      }
    }
    showCredit(open->scene().notes.credit);
    showSigns(session_, drawn);
    showConfirmation(open->baking);
  } else if (session_.loading() == nullptr) {
    const Card card("empty", {0.5F, 0.5F}, kPanelWidth);
    paragraph("Drop a model file here, or open one.");
    showOpenButtons();
  }
  showLoading();
  showNotices();
  if (state_.help) showHelp(state_.help);
}

void Panels::showMainPanel(const DrawnFrame& drawn) {
  const Card card("main", {0, 0}, kPanelWidth);
  const Scene& scene = session_.current()->scene();
  paragraph(onOneLine(scene.notes.name), kTextColor, titleFont());
  paragraph(counted(scene.objects.size(), "object") + ", " + counted(scene.triangleCount, "triangle"), kDimColor);
  showOpenButtons();
  showWarnings(scene.notes.warnings);
  if (section("Culling")) showCulling(session_, drawn);
  if (section("Camera")) showCamera(session_);
  if (section("Overlays")) showOverlaySwitches(session_.state.overlays);
  if (section("Baking")) showBaking(session_.current()->baking);
}

void Panels::showOpenButtons() {
  if (rowButton("Open…", 3)) chooseScene(session_, desktop_);
  ImGui::SameLine();
  if (rowButton("Demos", 3)) ImGui::OpenPopup("demos");
  ImGui::SameLine();
  if (rowButton("Help", 3, state_.help)) state_.help = !state_.help;

  if (!ImGui::BeginPopup("demos")) return;
  for (const Demo& demo : demos()) {
    const std::string name(demo.name);
    if (ImGui::Selectable(name.c_str())) session_.openFile(name);
    tooltip(demo.summary);
  }
  if (ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

void Panels::showLoading() {
  if (session_.loading() == nullptr) return;
  const Card card("loading", {0.5F, 0.4F}, kMessageWidth);
  paragraph("Opening " + onOneLine(session_.loadingName()), kTextColor, titleFont());
  progressOf(session_.loading()->status());
  if (ImGui::Button("Cancel")) session_.cancelLoading();
}

void Panels::showNotices() {
  Notices& notices = session_.notices;
  std::erase_if(notices, [](const Notice& notice) { return !notice.problem && notice.age.seconds() >= kNewsSeconds; });
  if (notices.size() > kMostNotices) notices.erase(notices.begin(), notices.end() - kMostNotices);
  if (notices.empty()) return;

  const bool problems = std::ranges::any_of(notices, &Notice::problem);
  const Card card("notices", {0.5F, 1}, kMessageWidth, problems ? 0 : ImGuiWindowFlags_NoInputs, kRoomForCredit);
  for (const Notice& notice : notices) paragraph(notice.text, notice.problem ? kProblemColor : kTextColor);
  if (problems && ImGui::Button("Dismiss")) notices.clear();
}

std::optional<double> Panels::secondsUntilFade() const {
  const auto oldest = std::ranges::find(session_.notices, false, &Notice::problem);
  if (oldest == session_.notices.end()) return std::nullopt;
  return std::max(kNewsSeconds - oldest->age.seconds(), 0.0);
}

}  // namespace sightline

#include "ui/panels/panels.h"

#include <algorithm>
#include <array>

#include "ui/panels/menu.h"
#include "ui/panels/messages.h"
#include "ui/panels/path_section.h"
#include "ui/panels/sections.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr float kWidestDrawer = 700;
constexpr float kLegendWidth = 420;
constexpr float kMapHeight = 200;
constexpr float kInsetHeight = 150;

void showWarnings(const std::vector<std::string>& warnings) {
  if (warnings.empty()) return;
  ImGui::PushStyleColor(ImGuiCol_Text, kWarningColor);
  const bool open = section((counted(warnings.size(), "import warning") + "###warnings").c_str(), false);
  ImGui::PopStyleColor();
  if (!open) return;
  for (const std::string& warning : warnings) paragraph(warning);
}

/// A card at the bottom of a side column that is filled by a picture. Returns the height that it takes.
template <class Fill>
float showPictureCard(const char* id, float side, float height, const Fill& fill) {
  const Card card(id, {.anchor = {side, 1}, .width = kPanelWidth}, ImGuiWindowFlags_NoScrollWithMouse);
  fill(Vec2(ImGui::GetContentRegionAvail().x, height));
  return Card::takenHeight();
}

}  // namespace

std::optional<Screenshot> Panels::layOut(const DrawnFrame& drawn, SceneView* view) {
  const std::optional<Screenshot> screenshot = showMenuBar(session_, state_, desktop_);
  comparison_.update();
  float stacked = 0;
  if (const auto& open = session_.current()) {
    showLeftColumn(drawn, view);
    showRightColumn(view);
    stacked = showMiddleStack(drawn, view);
    if (state_.panels) showLevelProgress(session_, stacked);
    showSigns(session_, drawn);
    showConfirmation(open->baking);
    if (!open->misfit) showHint(state_.hint);
    if (session_.loading() == nullptr) showMisfit(open->misfit, Errands(session_, desktop_));
  } else if (session_.loading() == nullptr) {
    const Card card("empty", {.anchor = {0.5F, 0.5F}});
    phrase("Drop a model file here, or choose one from the File menu.");
  }
  showLoading(session_);
  showNotices(session_.notices, stacked);
  showPathQuestion(session_, desktop_);
  if (state_.help) showHelp(state_.help);
  return screenshot;
}

void Panels::recordFrame(const DrawnFrame& drawn) {
  if (plotted_.lock() != session_.current()) plots_.clear();
  plotted_ = session_.current();
  const CulledFrame& frame = session_.current()->culling.frame();
  plots_.record(frame, drawn.milliseconds);
}

void Panels::showLeftColumn(const DrawnFrame& drawn, SceneView* view) {
  float below = 0;
  if (view != nullptr && state_.map && !state_.largeMap)
    below = showPictureCard("map", 0, kMapHeight, [&](const Vec2& size) { map_.show(session_, *view, size); });
  if (!state_.panels) return;

  const Card card("main", {.anchor = {0, 0}, .width = kPanelWidth, .spared = below});
  const Scene& scene = session_.current()->scene();
  paragraph(onOneLine(scene.notes.name), kTextColor, titleFont());
  showWarnings(scene.notes.warnings);
  showCulling(session_, drawn);
  showPages();
}

void Panels::showPages() {
  constexpr std::array kNames{"Camera", "Overlays", "Path", "Bake"};
  state_.page = static_cast<Page>(tabRow(kNames, static_cast<std::size_t>(state_.page)));
  if (state_.page == Page::Camera) showCamera(session_);
  if (state_.page == Page::Overlays) showOverlaySwitches(session_.state);
  if (state_.page == Page::Path) showPath(session_, desktop_);
  if (state_.page == Page::Bake) showBaking(session_.current()->baking);
}

void Panels::showRightColumn(SceneView* view) {
  float below = 0;
  if (view != nullptr && state_.inset)
    below = showPictureCard("inset", 1, kInsetHeight, [&](const Vec2& size) { showInset(session_, *view, size); });
  if (!state_.panels) return;
  const Card card("inspector", {.anchor = {1, 0}, .width = kPanelWidth, .spared = below});
  inspector_.show(session_, state_);
}

float Panels::showMiddleStack(const DrawnFrame& drawn, SceneView* view) {
  float stacked = showCredit(session_.current()->scene().notes.credit);
  const auto stack = [&](const char* id, float width, ImGuiWindowFlags flags, const auto& fill) {
    const Card card(id, {.anchor = {0.5F, 1}, .width = std::min(width, middleWidth()), .lift = stacked}, flags);
    fill();
    stacked += Card::takenHeight();
  };
  if (state_.drawer != Drawer::Closed) stack("drawer", kWidestDrawer, 0, [&] { showDrawer(); });
  if (state_.panels && !session_.state.overlays.empty())
    stack("legend", kLegendWidth, 0, [&] { showLegend(session_, drawn); });
  if (session_.state.checking) stack("check", kLegendWidth, 0, [&] { showCheck(session_, drawn); });
  if (view != nullptr && state_.map && state_.largeMap) {
    const float height = std::max(roomForCards().y - stacked - 2 * ImGui::GetStyle().WindowPadding.y, kMapHeight);
    stack("large map", middleWidth(), ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoScrollbar,
          [&] { map_.show(session_, *view, {ImGui::GetContentRegionAvail().x, height}); });
    return 0;
  }
  return stacked;
}

void Panels::showDrawer() {
  constexpr std::array kNames{"Plots", "Compare the cullers", "Close"};
  constexpr std::array kDrawers{Drawer::Plots, Drawer::Comparison, Drawer::Closed};
  state_.drawer = kDrawers[tabRow(kNames, state_.drawer == Drawer::Plots ? 0 : 1)];
  if (state_.drawer == Drawer::Plots) plots_.show();
  if (state_.drawer == Drawer::Comparison) comparison_.show();
}

}  // namespace sightline

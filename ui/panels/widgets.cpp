#include "ui/panels/widgets.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/wording.h"
#include "render/overlays/legend.h"
#include "ui/panels/wording.h"

namespace sightline {
namespace {

constexpr float kTooltipWidth = 300;

float widthOf(std::string_view text) { return ImGui::CalcTextSize(text.data(), text.data() + text.size()).x; }

}  // namespace

ImVec2 roomForCards() {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  return {screen.x - 2 * kMargin, screen.y - 2 * kMargin - kMenuHeight};
}

float middleWidth() { return std::max(roomForCards().x - 2 * (kPanelWidth + kMargin), kPanelWidth); }

Card::Card(const char* id, const CardPlace& place, ImGuiWindowFlags flags) {
  const ImVec2 room = roomForCards();
  const ImVec2 at(kMargin + room.x * place.anchor.x, kMenuHeight + kMargin + room.y * place.anchor.y - place.lift);
  ImGui::SetNextWindowPos(at, ImGuiCond_Always, place.anchor);
  ImGui::SetNextWindowSizeConstraints({place.width, 0},
                                      {place.width > 0 ? place.width : room.x, std::max(room.y - place.spared, 1.0F)});
  // A sign that comes up must not take the focus from a text field or a slider.
  if ((flags & ImGuiWindowFlags_NoInputs) != 0) flags |= ImGuiWindowFlags_NoFocusOnAppearing;
  ImGui::Begin(id, nullptr,
               flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_AlwaysAutoResize);
}

void phrase(std::string_view text, ImU32 color, ImFont* font) {
  ImGui::PushFont(font);
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextUnformatted(text.empty() ? "" : text.data(), text.empty() ? nullptr : text.data() + text.size());
  ImGui::PopStyleColor();
  ImGui::PopFont();
}

void paragraph(std::string_view text, ImU32 color, ImFont* font) {
  ImGui::PushTextWrapPos(0);
  phrase(text, color, font);
  ImGui::PopTextWrapPos();
}

void atRight(std::string_view text, ImU32 color) {
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - widthOf(text));
  phrase(text, color);
}

void figure(std::string_view name, std::string_view value) {
  phrase(name, kDimColor);
  atRight(value, kTextColor);
}

void tooltip(std::string_view text) {
  if (!ImGui::IsItemHovered()) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(kTooltipWidth);
  phrase(text);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void keyLine(std::string_view input, std::string_view effect, float column) {
  phrase(input, kAccentColor, boldFont());
  ImGui::SameLine(column);
  paragraph(effect);
}

bool section(const char* heading, bool openAtFirst) {
  ImGui::Dummy({0, 0});
  ImGui::PushFont(boldFont());
  const bool open = ImGui::CollapsingHeader(heading, openAtFirst ? ImGuiTreeNodeFlags_DefaultOpen : 0);
  ImGui::PopFont();
  return open;
}

bool toggle(const char* label, bool on, std::string_view key) {
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {1, 1});
  const bool clicked = ImGui::Checkbox(label, &on);
  ImGui::PopStyleVar();
  if (!key.empty()) atRight(key);
  return clicked;
}

bool rowButton(const char* label, int count, bool lit) {
  const ImGuiStyle& style = ImGui::GetStyle();
  const float row = ImGui::GetWindowContentRegionMax().x - ImGui::GetWindowContentRegionMin().x;
  return litButton(label, (row + style.ItemSpacing.x) / static_cast<float>(count) - style.ItemSpacing.x, lit);
}

bool litButton(const char* label, float width, bool lit) {
  const ImGuiStyle& style = ImGui::GetStyle();
  ImGui::PushStyleColor(ImGuiCol_Button, style.Colors[lit ? ImGuiCol_ButtonActive : ImGuiCol_Button]);
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, style.Colors[lit ? ImGuiCol_ButtonActive : ImGuiCol_ButtonHovered]);
  const bool clicked = ImGui::Button(label, {width, 0});
  ImGui::PopStyleColor(2);
  return clicked;
}

std::size_t tabRow(std::span<const char* const> labels, std::size_t chosen) {
  constexpr float kTabPadding = 7;
  constexpr float kUnderline = 2;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float bottom = start.y + ImGui::GetFrameHeight();
  list.AddRectFilled({start.x, bottom - 1}, {start.x + ImGui::GetContentRegionAvail().x, bottom},
                     ImGui::GetColorU32(ImGuiCol_Separator));
  std::size_t clicked = chosen;
  for (std::size_t tab = 0; tab < labels.size(); ++tab) {
    if (tab > 0) ImGui::SameLine(0, 0);
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float width = widthOf(labels[tab]) + 2 * kTabPadding;
    if (ImGui::InvisibleButton(labels[tab], {width, bottom - start.y})) clicked = tab;
    list.AddText({at.x + kTabPadding, at.y}, tab == chosen || ImGui::IsItemHovered() ? kTextColor : kDimColor,
                 labels[tab]);
    if (tab == chosen) list.AddRectFilled({at.x, bottom - kUnderline}, {at.x + width, bottom}, kAccentColor);
  }
  return clicked;
}

bool listRow(int id, std::string_view text, std::string_view note) {
  const ImVec2 at = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  ImGui::PushID(id);
  const bool clicked = ImGui::Selectable("", false, 0, {width, 0});
  ImGui::PopID();

  const std::string line = onOneLine(std::string(text));
  const float noteStart = at.x + width - widthOf(note);
  const ImVec4 clip(at.x, at.y, noteStart - kMargin, at.y + ImGui::GetTextLineHeightWithSpacing());
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddText(nullptr, 0, at, kTextColor, line.c_str(), nullptr, 0, &clip);
  list.AddText({noteStart, at.y}, kDimColor, std::string(note).c_str());
  if (at.x + widthOf(line) > clip.z) tooltip(line);
  return clicked;
}

void swatch(Role role) {
  const Vec3 color = colorOf(role);
  const ImVec2 at = ImGui::GetCursorScreenPos();
  const float side = ImGui::GetTextLineHeight() - 4;
  ImGui::GetWindowDrawList()->AddRectFilled({at.x, at.y + 2}, {at.x + side, at.y + 2 + side},
                                            ImColor(color.r, color.g, color.b), 2);
  ImGui::Dummy({side, side});
  ImGui::SameLine();
}

void progressOf(const JobStatus& status) {
  phrase(status.stage.empty() ? "Starting" : status.stage, kDimColor);
  std::string text = fmt::format("{:.0f}%", status.fraction * 100);
  if (status.secondsLeft) text += ", " + describeDuration(*status.secondsLeft) + " left";
  ImGui::ProgressBar(static_cast<float>(status.fraction), {-1, 0}, text.c_str());
}

}  // namespace sightline

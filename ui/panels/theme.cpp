#include "ui/panels/theme.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <initializer_list>

// The assembler copies each font file between two labels.
asm(".pushsection .rodata\n"
    "kRegularFontStart: .incbin \"" SIGHTLINE_REGULAR_FONT
    "\"\n"
    "kRegularFontEnd:\n"
    "kBoldFontStart: .incbin \"" SIGHTLINE_BOLD_FONT
    "\"\n"
    "kBoldFontEnd:\n"
    ".popsection");
extern "C" [[gnu::visibility("hidden")]] const char kRegularFontStart, kRegularFontEnd, kBoldFontStart, kBoldFontEnd;

namespace sightline {
namespace {

constexpr float kTextSize = 16;
constexpr float kTitleSize = 20;

constexpr std::array<ImWchar, 17> kGlyphRanges{0x0020, 0x024F,  // Latin
                                               0x0370, 0x052F,  // Greek and Cyrillic
                                               0x1E00, 0x1FFF,  // more Latin and Greek
                                               0x2010, 0x203A,  // punctuation
                                               0x20AC, 0x20AC,  // the euro sign
                                               0x2116, 0x2122,  // numero to trade mark
                                               0x2190, 0x2193,  // arrows
                                               0xFFFD, 0xFFFD, 0};

void addFont(const char* start, const char* end, float pixels) {
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;  // so the atlas copies the bytes, and never writes to ours
  config.OversampleH = 2;
  const auto size = static_cast<int>(reinterpret_cast<std::uintptr_t>(end) - reinterpret_cast<std::uintptr_t>(start));
  ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(start), size, std::round(pixels), &config,
                                             kGlyphRanges.data());
}

void applyColors(ImGuiStyle& style) {
  const auto paint = [&](std::initializer_list<ImGuiCol> parts, ImU32 color) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImColor(color);
  };
  paint({ImGuiCol_Text}, kTextColor);
  paint({ImGuiCol_TextDisabled}, kDimColor);
  paint({ImGuiCol_WindowBg}, IM_COL32(22, 26, 33, 244));
  paint({ImGuiCol_PopupBg, ImGuiCol_MenuBarBg}, IM_COL32(30, 35, 44, 255));
  paint({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator}, IM_COL32(52, 60, 74, 255));
  paint({ImGuiCol_Header}, IM_COL32(38, 44, 55, 255));
  paint({ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered}, IM_COL32(68, 80, 100, 255));
  paint({ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive, ImGuiCol_PlotHistogram},
        IM_COL32(40, 108, 176, 255));
  paint({ImGuiCol_CheckMark, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, kAccentColor);
  paint({ImGuiCol_ScrollbarBg}, 0);
  paint({ImGuiCol_ModalWindowDimBg}, 0);  // it fades in over many frames
}

}  // namespace

void applyStyle() {
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowRounding = style.PopupRounding = 7;
  style.FrameRounding = style.GrabRounding = 4;
  style.WindowBorderSize = 0;
  style.WindowMinSize = {1, 1};
  style.WindowPadding = {12, 10};
  style.FramePadding = {5, 3};
  style.ItemSpacing = {6, 5};
  style.ItemInnerSpacing = {7, 4};
  style.CellPadding = {0, 1};
  style.ScrollbarSize = 10;
  applyColors(style);
}

void loadFonts(float pixelRatio) {
  ImGuiIO& io = ImGui::GetIO();
  io.Fonts->Clear();
  addFont(&kRegularFontStart, &kRegularFontEnd, kTextSize * pixelRatio);
  addFont(&kBoldFontStart, &kBoldFontEnd, kTextSize * pixelRatio);
  addFont(&kBoldFontStart, &kBoldFontEnd, kTitleSize * pixelRatio);
  io.Fonts->Build();
  io.FontGlobalScale = 1 / pixelRatio;
}

ImFont* boldFont() { return ImGui::GetIO().Fonts->Fonts[1]; }
ImFont* titleFont() { return ImGui::GetIO().Fonts->Fonts[2]; }

}  // namespace sightline

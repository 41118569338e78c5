#pragma once

#include <imgui.h>

/// The panels' fonts, colours and sizes, for the current Dear ImGui context. Sizes are in logical pixels.
namespace sightline {

inline constexpr float kMargin = 10;
inline constexpr float kPanelWidth = 280;
inline constexpr float kMenuHeight = 22;

inline constexpr ImU32 kTextColor = IM_COL32(236, 239, 244, 255);
inline constexpr ImU32 kDimColor = IM_COL32(160, 169, 182, 255);
inline constexpr ImU32 kGoodColor = IM_COL32(110, 214, 170, 255);
inline constexpr ImU32 kWarningColor = IM_COL32(255, 190, 80, 255);
inline constexpr ImU32 kProblemColor = IM_COL32(255, 150, 130, 255);
inline constexpr ImU32 kAccentColor = IM_COL32(120, 190, 250, 255);

void applyStyle();
/// Rasterises the fonts for a screen with this many device pixels to a logical one.
void loadFonts(float pixelRatio);

ImFont* boldFont();
ImFont* titleFont();

}  // namespace sightline

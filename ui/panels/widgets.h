#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/culling/trace.h"
#include "ui/panels/theme.h"
#include "ui/session/job.h"

/// The pieces that panels are made of. Dear ImGui reads `%` in a text and `##` in a label as instructions, so anything
/// that comes from a file goes through a `std::string_view` here, which is shown as it is.
namespace sightline {

/// The screen less the menu bar and the margins, and the width of that between the side columns.
ImVec2 roomForCards();
float middleWidth();

struct CardPlace {
  ImVec2 anchor;     ///< the point of the card, from (0, 0) to (1, 1), that lies at the same point of the room
  float width = 0;   ///< 0 fits the content
  float lift = 0;    ///< moves it up from there
  float spared = 0;  ///< the height that it leaves to other cards, scrolling if need be
};

/// A window without decoration, as tall as its content, that lasts as long as this object.
class Card {
 public:
  Card(const char* id, const CardPlace& place, ImGuiWindowFlags flags = 0);
  ~Card() { ImGui::End(); }
  Card(const Card&) = delete;
  Card& operator=(const Card&) = delete;

  /// Of the innermost card, with the gap to the next.
  static float takenHeight() { return ImGui::GetWindowHeight() + kMargin / 2; }
};

/// Wraps at the edge of the card.
void paragraph(std::string_view text, ImU32 color = kTextColor, ImFont* font = nullptr);
/// Does not wrap.
void phrase(std::string_view text, ImU32 color = kTextColor, ImFont* font = nullptr);
/// Puts the text at the right end of the line of the last widget.
void atRight(std::string_view text, ImU32 color = kDimColor);
/// A line with a name, and its value at the right.
void figure(std::string_view name, std::string_view value);
void tooltip(std::string_view text);
/// A key or a gesture, and from `column` on what it does.
void keyLine(std::string_view input, std::string_view effect, float column);

/// A heading that folds its section away. Returns whether the section is open.
bool section(const char* heading, bool openAtFirst = true);
/// A checkbox with its key at the right. Returns whether it was clicked.
bool toggle(const char* label, bool on, std::string_view key = {});
bool litButton(const char* label, float width, bool lit);
/// One of a row of `count` equal buttons.
bool rowButton(const char* label, int count, bool lit = false);
/// Tabs across the card, of which the caller keeps the chosen one. Returns that, or the one that was clicked.
std::size_t tabRow(std::span<const char* const> labels, std::size_t chosen);
/// A clickable line with a note at its right. `id` tells it from its neighbours.
bool listRow(int id, std::string_view text, std::string_view note);
/// A square in the colour of the role, which the next widget follows on the same line.
void swatch(Role role);
/// The stage, a bar and the time left.
void progressOf(const JobStatus& status);

}  // namespace sightline

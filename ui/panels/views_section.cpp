#include "ui/panels/views_section.h"

#include <imgui.h>
#include <imgui_stdlib.h>

#include <utility>

#include "ui/panels/object_finder.h"
#include "ui/panels/widgets.h"

namespace sightline {
namespace {

constexpr float kBookmarkEditorWidth = 220;
constexpr std::size_t kMostViewRows = 6;

float buttonWidthFor(const char* label) { return ImGui::CalcTextSize(label).x + 2 * ImGui::GetStyle().FramePadding.x; }

void showFramingButtons(Session& session) {
  if (rowButton("Home", 3)) session.goHome();
  tooltip("Go back to the opening view (Home)");
  ImGui::SameLine();
  if (rowButton("Everything", 3)) session.frameEverything();
  tooltip("Frame the whole scene (O)");
  ImGui::SameLine();
  ImGui::BeginDisabled(!session.state.selected);
  if (rowButton("Selection", 3)) session.flyToSelected();
  ImGui::EndDisabled();
  tooltip("Frame the selected object (Z)");
}

void showBookmarkField(Session& session) {
  std::string& name = session.state.bookmarkName;
  ImGui::SetNextItemWidth(-buttonWidthFor("Add") - ImGui::GetStyle().ItemSpacing.x);
  const bool entered =
      ImGui::InputTextWithHint("##bookmark", "Bookmark this view (B)", &name, ImGuiInputTextFlags_EnterReturnsTrue);
  ImGui::SameLine();
  if (ImGui::Button("Add") || entered) session.addBookmark(std::exchange(name, {}));
}

/// Fills its popup. Returns whether the bookmark is to be deleted.
bool showBookmarkEditor(Session& session, std::size_t index) {
  std::string name = session.bookmarks[index].name;
  if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(kBookmarkEditorWidth);
  const bool renames =
      ImGui::InputText("##name", &name, ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  phrase("Enter renames it.", kDimColor);
  if (renames && !session.bookmarks.rename(index, name))
    session.notices.push_back({"A bookmark needs a name that no other has."});
  if (renames || ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) ImGui::CloseCurrentPopup();
  ImGui::Separator();
  if (ImGui::MenuItem("Replace with this view")) session.addBookmark(session.bookmarks[index].name);
  return ImGui::MenuItem("Delete");
}

/// Fills a row of the table. Returns whether the bookmark is to be deleted.
bool showBookmarkRow(Session& session, std::size_t index) {
  ImGui::PushID(static_cast<int>(index));
  ImGui::TableNextColumn();
  if (listRow(0, session.bookmarks[index].name, "")) session.visitView(index);
  ImGui::TableNextColumn();
  if (ImGui::SmallButton("Edit")) ImGui::OpenPopup("editor");
  bool deletes = false;
  if (ImGui::BeginPopup("editor")) {
    deletes = showBookmarkEditor(session, index);
    ImGui::EndPopup();
  }
  ImGui::PopID();
  return deletes;
}

void showBookmarkList(Session& session) {
  if (session.bookmarks.size() == 0 || !ImGui::BeginTable("bookmarks", 2)) return;
  ImGui::TableSetupColumn("name", ImGuiTableColumnFlags_WidthStretch);
  ImGui::TableSetupColumn("edit", ImGuiTableColumnFlags_WidthFixed, buttonWidthFor("Edit"));
  std::optional<std::size_t> deleted;
  for (std::size_t index = 0; index < session.bookmarks.size(); ++index)
    if (showBookmarkRow(session, index)) deleted = index;
  ImGui::EndTable();
  if (deleted) session.bookmarks.remove(*deleted);
}

void showFileCameras(Session& session) {
  const std::vector<FileCamera>& cameras = session.current()->scene().notes.cameras;
  if (cameras.empty() || !section("The file's cameras")) return;
  scrollingRows("cameras", cameras.size(), kMostViewRows, [&](int row) {
    if (listRow(row, cameras[row].name, cameras[row].halfHeight > 0 ? "orthographic" : ""))
      session.visitView(session.bookmarks.size() + row);
  });
}

}  // namespace

void showViews(Session& session) {
  showFramingButtons(session);
  showBookmarkField(session);
  showBookmarkList(session);
  showFileCameras(session);
}

}  // namespace sightline

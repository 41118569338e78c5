#include "ui/panels/object_finder.h"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <utility>

#include "core/support/text.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"
#include "ui/session/name_search.h"

namespace sightline {
namespace {

/// Long enough for most scenes to answer in the frame that asked.
constexpr double kMillisecondsForSearch = 10;
constexpr std::size_t kRowsAboveSelection = 5;
constexpr std::size_t kRowsAlone = 14;

}  // namespace

std::string shownNameOf(const Scene& scene, ObjectId object) {
  const bool unnamed = trimmed(scene.object(object).name).empty();
  return unnamed ? fmt::format("Object {}", indexOf(object)) : onOneLine(scene.object(object).label());
}

void scrollingRows(const char* id, std::size_t count, std::size_t mostRows, const std::function<void(int)>& showRow) {
  if (count == 0) return;
  const float height = ImGui::GetTextLineHeightWithSpacing();
  ImGui::BeginChild(id, {0, static_cast<float>(std::min(count, mostRows)) * height});
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(count), height);
  while (clipper.Step())
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) showRow(row);
  ImGui::EndChild();
}

void ObjectFinder::showField(Session& session, PanelState& panels) {
  if (searched_.lock() != session.current()) *this = {};
  searched_ = session.current();

  const ImGuiStyle& style = ImGui::GetStyle();
  if (std::exchange(panels.focusSearch, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(
      session.state.selected ? -(ImGui::CalcTextSize("Close").x + 2 * style.FramePadding.x + style.ItemSpacing.x) : -1);
  const std::string before = query_;
  const bool entered =
      ImGui::InputTextWithHint("##search", "Find by name or id (Ctrl+F)", &query_,
                               ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  if (query_ != before) search(session);
  entered_ = (entered_ || entered) && !query_.empty();
  if (session.state.selected) {
    ImGui::SameLine();
    if (ImGui::Button(inUse() ? "Close###list" : "List###list", {-1, 0})) {
      browsing_ = !inUse();
      query_.clear();
      search(session);
    }
  }

  if (search_ && search_->task().finished()) matches_ = std::exchange(search_, nullptr)->take();
  if (search_ || !std::exchange(entered_, false) || matches_.empty()) return;
  session.state.selected = matches_.front();
  *this = {};
}

void ObjectFinder::search(const Session& session) {
  search_.reset();
  entered_ = false;
  if (query_.empty()) {
    matches_.clear();
    return;
  }
  search_ = std::make_unique<Job<std::vector<ObjectId>>>(
      [open = session.current(), query = query_](const Progress& progress) {
        return objectsMatching(open->scene(), query, progress);
      },
      session.wake());
  search_->task().finished(kMillisecondsForSearch);
}

void ObjectFinder::showList(Session& session) const {
  const OpenScene& open = *session.current();
  const std::size_t count = query_.empty() ? open.scene().objects.size() : matches_.size();
  if (search_)
    phrase("Searching…", kDimColor);
  else
    phrase(count == 0 ? "No name holds that." : counted(count, "object"), kDimColor);

  // Each query's list starts at its top.
  ImGui::PushID(static_cast<int>(query_.size()));
  scrollingRows("matches", count, session.state.selected ? kRowsAboveSelection : kRowsAlone, [&](int row) {
    const ObjectId object = query_.empty() ? idAt<ObjectId>(row) : matches_[row];
    const char* const fate = open.culling.verdictOn(object) == Verdict::Drawn ? "drawn" : "culled";
    if (listRow(row, shownNameOf(open.scene(), object), fmt::format("{} · {}", indexOf(object), fate)))
      session.state.selected = object;
  });
  ImGui::PopID();
}

}  // namespace sightline

#include "ui/settings/memory.h"

#include <utility>

#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/output_guard.h"

namespace sightline {

Memory::Memory(std::optional<std::string> file) : file_(std::move(file)) {
  if (file_) protectInput(*file_, FileKind::Settings);
  try {
    if (file_) settings_ = readSettings(*file_);
    storedBookmarks_ = settings_.bookmarks;
  } catch (const InputError& error) {
    trouble_ = error.what();
    file_.reset();
  }
}

void Memory::recall(Session& session, PanelState& panels, bool keepsCuller) const {
  static_cast<Arrangement&>(panels) = settings_.arrangement;
  panels.hint = file_ && !settings_.hintSeen;
  if (!keepsCuller && !settings_.culler.empty()) session.state.culler = cullerIndex(settings_.culler);
  session.state.overlays = settings_.overlays;
  session.state.foliageOpacity = settings_.foliageOpacity;
  session.state.trafficRuns = settings_.trafficRuns;
  session.recent = settings_.recent;
  session.bookmarks.setAll(settings_.bookmarks);
}

void Memory::keep(Session& session, const PanelState& panels, const WindowPlace& window) {
  if (!session.current()) return;
  settings_.window = window;
  settings_.arrangement = static_cast<const Arrangement&>(panels);
  settings_.hintSeen = !panels.hint;
  settings_.culler = cullerKinds()[session.state.culler].name;
  settings_.overlays = session.state.overlays;
  settings_.foliageOpacity = session.state.foliageOpacity;
  settings_.trafficRuns = session.state.trafficRuns;
  settings_.recent = session.recent;
  settings_.bookmarks = session.bookmarks.all();
  try {
    if (file_ && formatSettings(settings_) != written_) {
      const std::optional<std::string> warning = guardOutput(*file_, FileKind::Settings);
      if (warning && written_.empty()) session.notices.push_back({*warning, true});
      write(session.bookmarks, *file_);
    }
  } catch (const InputError& error) {
    trouble_ = error.what();
    file_.reset();
  }
  if (!trouble_.empty())
    session.notices.push_back({"Settings will not be remembered. " + std::exchange(trouble_, ""), true});
}

/// Another viewer may have written the file meanwhile. Its switches give way, but its bookmarks are somebody's work.
void Memory::write(Bookmarks& bookmarks, const std::string& file) {
  if (regularFileSize(file) > 0) {
    settings_.bookmarks = mergedBookmarks(storedBookmarks_, bookmarks.all(), readSettings(file).bookmarks);
    bookmarks.setAll(settings_.bookmarks);
  }
  writeSettings(file, settings_);
  storedBookmarks_ = settings_.bookmarks;
  written_ = formatSettings(settings_);
}

}  // namespace sightline

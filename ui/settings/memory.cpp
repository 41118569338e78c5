#include "ui/settings/memory.h"

#include <utility>

#include "core/support/errors.h"

namespace sightline {

Memory::Memory(std::optional<std::string> file) : file_(std::move(file)) {
  try {
    if (file_) settings_ = readSettings(*file_);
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
}

void Memory::keep(Session& session, const PanelState& panels, const WindowPlace& window) {
  if (!session.current()) return;
  settings_.window = window;
  settings_.arrangement = static_cast<const Arrangement&>(panels);
  settings_.hintSeen = !panels.hint;
  // A culler that the scene has chosen says nothing about the next scene.
  if (!session.current()->opensWithZone) settings_.culler = cullerKinds()[session.state.culler].name;
  settings_.overlays = session.state.overlays;
  settings_.foliageOpacity = session.state.foliageOpacity;
  settings_.trafficRuns = session.state.trafficRuns;
  settings_.recent = session.recent;
  try {
    const std::string text = formatSettings(settings_);
    if (file_ && std::exchange(written_, text) != text) writeSettings(*file_, settings_);
  } catch (const InputError& error) {
    trouble_ = error.what();
    file_.reset();
  }
  if (!trouble_.empty())
    session.notices.push_back({"Settings will not be remembered. " + std::exchange(trouble_, ""), true});
}

}  // namespace sightline

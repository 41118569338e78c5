#include "ui/panels/path_section.h"

#include <fmt/core.h>

#include "core/support/output_guard.h"
#include "core/support/path_names.h"
#include "ui/panels/widgets.h"
#include "ui/panels/wording.h"
#include "ui/session/file_names.h"

namespace sightline {
namespace {

constexpr const char* kPathFilter = "Camera paths (*.path)";
constexpr float kPathQuestionWidth = 400;

double secondsAlong(std::size_t cameras) { return static_cast<double>(cameras) / kFramesPerSecond; }

std::string nameOfTrack(const Track& track) {
  if (track.recording()) return "Recording…";
  if (track.unsaved()) return "A recording, not saved";
  if (track.isFlight()) return "The scene's flight";
  if (track.isTour()) return "The scene's tour";
  return track.file().empty() ? "The path given at the start" : onOneLine(fileNameOf(track.file()));
}

void showScrubber(Pilot& pilot, ViewerState& state) {
  const std::size_t last = pilot.pathLength() - 1;
  const std::string label = fmt::format("{:.1f} of {:.1f} s", secondsAlong(pilot.pathPosition()), secondsAlong(last));
  int position = static_cast<int>(pilot.pathPosition());
  ImGui::BeginDisabled(pilot.recording());
  ImGui::SetNextItemWidth(-1);
  ImGui::PushStyleVar(ImGuiStyleVar_GrabMinSize, 6);
  if (ImGui::SliderInt("##position", &position, 0, static_cast<int>(last), label.c_str(), ImGuiSliderFlags_NoInput))
    pilot.scrubTo(state, static_cast<std::size_t>(position));
  ImGui::PopStyleVar();
  ImGui::EndDisabled();
  tooltip(fmt::format("Frame {} of 0 to {}. Drag to move along the path.", pilot.pathPosition(), last));
}

void showPathFiles(Session& session, Desktop& desktop, Pilot& pilot) {
  if (rowButton("Load…", 4)) loadPath(session, desktop);
  ImGui::SameLine();
  if (rowButton("Save…", 4)) savePath(session, desktop);
  ImGui::SameLine();
  if (rowButton("Tour", 4)) pilot.returnToTour(session.state);
  tooltip("Go to the start of the scene's own tour.");
  ImGui::SameLine();
  if (rowButton("Flight", 4)) pilot.returnToTour(session.state, true);
  tooltip("Go to the start of the scene's own flight.");
}

/// Asks for a file and hands it to `use`, unless another scene has opened meanwhile. A failure becomes a notice.
void askForPathFile(Session& session, Desktop& desktop, FileQuestion question,
                    std::function<void(Pilot&, const std::string&)> use) {
  question.onChosen = [&session, asked = std::weak_ptr(session.current()), use = std::move(use)](const auto& file) {
    try {
      if (asked.lock() != session.current()) throw InputError(file, "not used, for another scene has opened since");
      use(session.current()->pilot, file);
    } catch (const InputError& error) {
      session.notices.push_back({error.what(), true});
    }
  };
  desktop.chooseFile(std::move(question));
}

}  // namespace

void showPath(Session& session, Desktop& desktop) {
  if (!session.current()) return;
  Pilot& pilot = session.current()->pilot;
  ViewerState& state = session.state;
  paragraph(nameOfTrack(pilot.track()), pilot.hasUnsavedRecording() ? kWarningColor : kDimColor);
  showScrubber(pilot, state);
  if (rowButton(state.touring ? "Pause###play" : "Play###play", 2, state.touring)) state.touring = !state.touring;
  tooltip("Space");
  ImGui::SameLine();
  if (rowButton(pilot.recording() ? "Stop###record" : "Record###record", 2, pilot.recording()))
    pilot.toggleRecording(state);
  tooltip("R");
  showPathFiles(session, desktop, pilot);
}

void showPathQuestion(Session& session, Desktop& desktop) {
  if (!session.current() || !session.current()->pilot.track().awaitsConsent()) return;
  Track& track = session.current()->pilot.track();
  const Card card("unsaved recording", {.anchor = {0.5F, 0.4F}, .width = kPathQuestionWidth});
  paragraph("Save the recording first?", kTextColor, titleFont());
  paragraph(fmt::format("The {:.1f} s that you recorded would be lost.", secondsAlong(track.length() - 1)));
  if (rowButton("Save…", 3)) savePath(session, desktop);
  ImGui::SameLine();
  if (rowButton("Discard", 3)) track.consent();
  ImGui::SameLine();
  if (rowButton("Cancel", 3)) track.withdraw();
}

void savePath(Session& session, Desktop& desktop) {
  if (!session.current()) return;
  Track& track = session.current()->pilot.track();
  track.stopRecording();
  const std::string name = track.file().empty() ? freeName("camera.path") : track.file();
  askForPathFile(session, desktop, {"Save the camera path", kPathFilter, name},
                 [&session](Pilot& pilot, const std::string& file) {
                   if (const auto warning = guardOutput(file, FileKind::CameraPath))
                     session.notices.push_back({*warning, true});
                   pilot.track().save(file);
                   session.notices.push_back({"Saved " + counted(pilot.pathLength(), "camera") + " to " + file});
                   pilot.track().consent();
                 });
}

void loadPath(Session& session, Desktop& desktop) {
  if (!session.current()) return;
  askForPathFile(session, desktop, {"Load a camera path", kPathFilter},
                 [&session](Pilot& pilot, const std::string& file) { pilot.loadPath(session.state, file); });
}

}  // namespace sightline
